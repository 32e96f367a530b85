import type { AttackTest } from "./assessment.ts";
import { errorQuantile, SHARE_OF_ALARMS } from "./checks/falseAlarms.ts";
import { checkLocalChange } from "./checks/localChange.ts";
import { checkScatteredChange } from "./checks/scatteredChange.ts";
import { checkSharedChange, type SharedVerdict } from "./checks/sharedChange.ts";
import { PLAIN } from "./load/averages.ts";
import { type BusPart, filterBuses, learnBuses, startBuses, withNewBuses } from "./load/busPart.ts";
import { type CommonRatio, type Expectation, loadRatio, logOf } from "./load/commonRatio.ts";
import { learnDays, NEW_DAYS, type PastInjections } from "./load/dailyCurve.ts";
import { type Forecast, forecast } from "./load/forecast.ts";
import type { LoadMap } from "./load/loadMap.ts";
import type { LoadModel } from "./load/loadModel.ts";
import type { Observation } from "./load/observeInjections.ts";
import { meanShare, type Residuals, residualsOf } from "./load/residuals.ts";
import { learnShared, type SharedPart, sharedSpread, startShared, withReference } from "./load/sharedPart.ts";

/** No test of the load runs until the model has learned from this many scans. */
const WARM_UP_SCANS = 20;

export interface Subject {
  readonly map: LoadMap;
  readonly time: number;
  readonly seen: Observation;
  /** Oldest first. */
  readonly past: readonly PastInjections[];
  readonly falseAlarmRate: number;
  /** What is tested. Single loads are not where the readings disagree, or an operator has vouched for them. */
  readonly tests: "ALL" | "SHARED" | "NONE";
  /** Reported over real load, where secured sensors show it. */
  readonly securedRatio?: CommonRatio | null;
}

/** Injections, with the standard deviation of the relative error that all of them share. */
export interface Injections extends Expectation {
  readonly sharedError: number;
}

export interface Followed {
  readonly model: LoadModel;
  readonly forecast: Injections;
  /** The scan's less a shared offset where that is believed, and the forecast elsewhere. */
  readonly real: () => Injections;
  /** Null while no test can run. */
  readonly evidence: number | null;
  readonly alarm: Alarm | null;
}

export interface Alarm {
  readonly test: Exclude<AttackTest, "SLACK_RISE">;
  /** Those that stand out by themselves, worst first. */
  readonly buses: readonly number[];
}

export function startModel(time: number, seen: Observation): LoadModel {
  return { shared: startShared(time), buses: startBuses(seen, time), days: NEW_DAYS };
}

/** For a scan that says nothing of the present: the model moves on by its own forecast. */
export function skipScan(model: LoadModel, { map, time, seen, past }: Subject): Followed {
  const { mean, stdDev, variance, shared } = forecast(map, model, time, seen.noise, past);
  const real = { mean, stdDev, sharedError: sharedSpread(shared, shared.references[0]) };
  const moved = { ...model, buses: { ...model.buses, level: mean, variance }, shared: { ...shared, trend: 0 } };
  return { model: moved, forecast: real, real: () => real, evidence: null, alarm: null };
}

/** Forecasts a scan, tests it against the forecast, and learns from as much of it as is believed. */
export function followScan(model: LoadModel, subject: Subject): Followed {
  const { map, time, seen } = subject;
  const tests = model.buses.samples >= WARM_UP_SCANS ? subject.tests : "NONE";
  const expected = forecast(map, model, time, seen.noise, subject.past);

  const common = loadRatio(map, seen, expected);
  const before = model.shared.offset?.size ?? 0;
  const step = common ? logOf(common) - before : 0;
  const moved = { ...expected.shared, error: expected.shared.error + step };
  const shared = checkAllLoads(moved, common?.stdDev ?? 0, { ...subject, tests });
  const offset = shared.part.offset?.size ?? 0;

  const residuals = residualsOf(map, model.buses, expected, seen, {
    realChange: before + step - offset,
    falseOffset: offset,
  });
  const loads =
    tests === "ALL" ? checkEachLoad(model.buses, subject, expected, residuals) : { evidence: 0, alarm: null };
  const isScattered = loads.alarm?.test === "SCATTERED_CHANGE";
  const test = offset && !isScattered ? "SHARED_CHANGE" : loads.alarm?.test;
  const deviations = (bus: number): number => Math.abs(residuals.error[bus] / residuals.stdDev[bus]);
  // A load that only takes back a recent jump is no part of an attack that happens to come with it.
  const isUnexplained = (bus: number): boolean => Math.abs(residuals.own[bus] / residuals.stdDev[bus]) > PLAIN;
  const jumped = test ? map.loads.filter((bus) => deviations(bus) > PLAIN && isUnexplained(bus)) : [];
  const named = new Set([...(loads.alarm?.buses ?? []), ...jumped.sort((a, b) => deviations(b) - deviations(a))]);
  const isBelieved = new Uint8Array(seen.value.length);
  for (let bus = 0; bus < isBelieved.length && !isScattered; bus++) {
    isBelieved[bus] = Number(deviations(bus) <= (offset ? PLAIN : Infinity));
  }
  for (const bus of named) isBelieved[bus] = 0;

  const filtered = filterBuses(model.buses, expected, residuals, isBelieved);
  const buses = test ? filtered : withNewBuses(learnBuses(filtered, expected, residuals), seen);
  // The sum of errors follows the levels, so that no bias of the ratio can add up over many quick scans.
  const part = { ...shared.part, error: moved.error + meanShare(residuals, buses.level) };
  const isOrdinary = part.references.length > 0;
  const { curve, elapsed, drift } = expected;
  return {
    model: {
      shared: withReference(isOrdinary ? learnShared(part, drift) : part),
      buses: loads.alarm ? buses : { ...buses, trustedAt: time },
      days: isOrdinary && curve ? learnDays(model.days, curve, elapsed, drift + step) : model.days,
    },
    forecast: { mean: expected.mean, stdDev: expected.stdDev, sharedError: sharedSpread(moved, moved.references[0]) },
    real: () => ({
      mean: residuals.expected.map((mean, bus) => (isBelieved[bus] ? mean + residuals.error[bus] : mean)),
      stdDev: residuals.stdDev.map((whole, bus) =>
        isBelieved[bus] && !map.isDispatched[bus] ? seen.noise[bus] : whole,
      ),
      sharedError: part.offset?.spread ?? 0,
    }),
    evidence: test || (tests !== "NONE" && common) ? Math.max(shared.evidence, loads.evidence) : null,
    alarm: test ? { test, buses: [...named] } : null,
  };
}

function checkAllLoads(
  part: SharedPart,
  noise: number,
  { securedRatio, tests, falseAlarmRate }: Subject,
): SharedVerdict {
  const threshold = errorQuantile(falseAlarmRate * SHARE_OF_ALARMS.shared);
  if (!securedRatio) return checkSharedChange(part, noise, threshold, tests !== "NONE");
  // This offset is known without history, and may have crept into all of it.
  const [size, spread] = [logOf(securedRatio), securedRatio.stdDev];
  const since = { ...part.references[0], error: part.error - size };
  const offset = { size, spread, evidence: Math.abs(size) / (threshold * spread), since };
  return { evidence: 1, part: { ...part, offset, references: [] } };
}

function checkEachLoad(
  buses: BusPart,
  { map, falseAlarmRate }: Subject,
  expected: Forecast,
  residuals: Residuals,
): { evidence: number; alarm: Alarm | null } {
  const scatter = checkScatteredChange(residuals);
  if (scatter >= 1) return { evidence: scatter, alarm: { test: "SCATTERED_CHANGE", buses: [] } };
  const local = checkLocalChange(map, buses, expected, residuals, falseAlarmRate * SHARE_OF_ALARMS.local);
  const alarm = local.evidence >= 1 ? { test: "LOCAL_CHANGE" as const, buses: local.buses } : null;
  return { evidence: Math.max(scatter, local.evidence), alarm };
}
