import type { AttackTest } from "./assessment.ts";
import { SHARE_OF_ALARMS } from "./checks/falseAlarms.ts";
import { checkLocalChange } from "./checks/localChange.ts";
import { checkScatteredChange } from "./checks/scatteredChange.ts";
import { checkSharedChange, offsetBy } from "./checks/sharedChange.ts";
import { filterBuses, learnBuses, startBuses, withNewBuses } from "./load/busPart.ts";
import { type CommonRatio, type Expectation, loadRatio, logOf, PLAIN } from "./load/commonRatio.ts";
import { learnDays, NEW_DAYS, type PastInjections } from "./load/dailyCurve.ts";
import { type Forecast, forecast } from "./load/forecast.ts";
import type { LoadMap } from "./load/loadMap.ts";
import type { LoadModel, Reference } from "./load/loadModel.ts";
import type { Observation } from "./load/observeInjections.ts";
import { meanShare, type Residuals, residualsOf } from "./load/residuals.ts";
import { learnShared, sharedSpread, startShared, withReference } from "./load/sharedPart.ts";

/** No test of the load runs until the model has learned from this many scans. */
export const WARM_UP_SCANS = 20;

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

export interface Followed {
  readonly model: LoadModel;
  readonly forecast: Forecast;
  /** The real injections: the scan's less a shared offset where that is believed, and the forecast elsewhere. */
  readonly real: Expectation;
  /** The standard deviation of the relative error that all of the forecast shares, and all of `real`. */
  readonly sharedError: { readonly forecast: number; readonly real: number };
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
  const buses = withNewBuses(startBuses(seen.value.length, time), seen);
  return { time, samples: 1, shared: startShared(time), buses, days: NEW_DAYS };
}

/** For a scan that says nothing of the present: the model moves on by its own forecast. */
export function skipScan(model: LoadModel, { map, time, seen, past }: Subject): Followed {
  const expected = forecast(map, model, time, seen, past);
  const buses = { ...model.buses, level: expected.mean, variance: expected.variance };
  const error = sharedSpread(expected.shared, expected.shared.references[0], time);
  return {
    model: { ...model, time, buses, shared: { ...expected.shared, trend: 0 } },
    forecast: expected,
    real: expected,
    sharedError: { forecast: error, real: error },
    evidence: null,
    alarm: null,
  };
}

/** Forecasts a scan, tests it against the forecast, and learns from as much of it as is believed. */
export function followScan(model: LoadModel, subject: Subject): Followed {
  const { map, time, seen, securedRatio, falseAlarmRate } = subject;
  const tests = model.samples >= WARM_UP_SCANS ? subject.tests : "NONE";
  const expected = forecast(map, model, time, seen, subject.past);

  const common = loadRatio(map, seen, expected);
  const change = common ? logOf(common) : (model.shared.offset?.size ?? 0);
  const spread = (from: Reference): number => Math.max(sharedSpread(expected.shared, from, time), common?.stdDev ?? 0);
  const scan = { time, change, spread, falseAlarmRate: tests === "NONE" ? 0 : falseAlarmRate * SHARE_OF_ALARMS.shared };
  const shared = securedRatio
    ? offsetBy(securedRatio, expected.shared, scan)
    : checkSharedChange(expected.shared, scan);
  const { offset } = shared.part;

  const realChange = change - (offset?.size ?? 0);
  const residuals = residualsOf(map, model.buses, expected, seen, { realChange, falseOffset: offset?.size ?? 0 });
  const loads = tests === "ALL" ? checkLoads(model, subject, expected, residuals) : { evidence: 0, alarm: null };
  const test = offset && loads.alarm?.test !== "SCATTERED_CHANGE" ? "SHARED_CHANGE" : loads.alarm?.test;
  const deviations = (bus: number): number => Math.abs(residuals.error[bus] / residuals.stdDev[bus]);
  const jumped = map.loads
    .filter((bus) => test && deviations(bus) > PLAIN)
    .sort((a, b) => deviations(b) - deviations(a));
  const named = new Set([...(loads.alarm?.buses ?? []), ...jumped]);
  const isBelieved = (bus: number): boolean =>
    !Number.isNaN(residuals.error[bus]) &&
    test !== "SCATTERED_CHANGE" &&
    !named.has(bus) &&
    !(offset && deviations(bus) > PLAIN);

  const filtered = filterBuses(model.buses, time, expected, residuals, isBelieved);
  const buses = test ? filtered : withNewBuses(learnBuses(filtered, model.samples, expected, residuals), seen);
  // The index follows the levels, so that no bias of the ratio can add up over many quick scans.
  const index = expected.shared.index + realChange + meanShare(residuals, buses.level, residuals.expected);
  const errorOfDay = (step: Float64Array): number => meanShare(residuals, buses.level, model.buses.level, step);
  return {
    model: {
      time,
      samples: model.samples + Number(!test),
      shared: withReference(shared.ordinary ? learnShared(shared.part, time, index) : shared.part, time, index),
      buses: loads.alarm ? buses : { ...buses, trustedAt: time },
      days: shared.ordinary ? learnDays(model.days, expected.curve, expected.elapsed, errorOfDay) : model.days,
    },
    forecast: expected,
    real: {
      mean: residuals.expected.map((mean, bus) => (isBelieved(bus) ? mean + residuals.error[bus] : mean)),
      stdDev: residuals.stdDev.map((whole, bus) =>
        isBelieved(bus) && !map.isDispatched[bus] ? seen.noise[bus] : whole,
      ),
    },
    sharedError: { forecast: spread(expected.shared.references[0]), real: securedRatio?.stdDev ?? offset?.spread ?? 0 },
    evidence: test || (tests !== "NONE" && common) ? Math.max(shared.evidence, loads.evidence) : null,
    alarm: test ? { test, buses: [...named] } : null,
  };
}

function checkLoads(
  { buses }: LoadModel,
  { map, time, falseAlarmRate }: Subject,
  expected: Forecast,
  residuals: Residuals,
): { evidence: number; alarm: Alarm | null } {
  const scatter = checkScatteredChange(buses, residuals, falseAlarmRate * SHARE_OF_ALARMS.scatter);
  if (scatter >= 1) return { evidence: scatter, alarm: { test: "SCATTERED_CHANGE", buses: [] } };
  const local = checkLocalChange(map, buses, expected, residuals, time, falseAlarmRate * SHARE_OF_ALARMS.local);
  const alarm = local.evidence >= 1 ? { test: "LOCAL_CHANGE" as const, buses: local.buses } : null;
  return { evidence: Math.max(scatter, local.evidence), alarm };
}
