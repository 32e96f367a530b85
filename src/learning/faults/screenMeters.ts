import { fitWithOutliers } from "../fit/fitWithOutliers.ts";
import type { Priors } from "../fit/Priors.ts";
import { StackedFit } from "../fit/StackedFit.ts";
import type { SensorFault } from "../lesson.ts";
import { predict } from "../model/equations.ts";
import { misledChannels, residualsAt } from "../model/period.ts";
import { type NoiseRecord, usualRatios, whiteNoise } from "../noise.ts";
import type { Study } from "../study.ts";
import { couldShow, diagnose, type Diagnosis, isStuck, stuck, TOLERATED } from "./diagnose.ts";
import { frozenMeters } from "./frozenMeters.ts";
import { backdated, type Onsets } from "./onsets.ts";
import { sensorFault } from "./sensorFault.ts";
import { silentSensors } from "./silentSensors.ts";

export interface Screening {
  /** Worst first. */
  readonly faults: readonly SensorFault[];
  /** The sensors that were wrong in this batch, whether or not they still are. */
  readonly unfit: ReadonlySet<number>;
  /** The branches' deviations, as this batch alone has them. */
  readonly deviations: Float64Array;
  /** The channels near which the snapshots were far off. */
  readonly misled: ReadonlySet<number>;
  /** Those near a model error that the snapshots did not know of. Their scatter is its doing, and not their noise. */
  readonly disturbed: ReadonlySet<number>;
}

/** Enough for several broken meters at one bus, and then for the spreads to settle. */
const MOST_STEPS = 15;

/**
 * A bias of over so many times the ordinary spread is a fault even if it is no outlier yet. Left to grow until it was
 * one, it could be taken for an error in a branch instead.
 */
const MOST_ORDINARY = 3.5;

/** If the fit leaves less than this share of what the snapshots held against a meter, it is they that were wrong. */
const CLEARED_SHARE = 0.25;

/** In stated standard deviations: a mean residual below this was not rejected. */
const BELIEVED = 4;

/** A deadband often holds a value for half as many scans, and one snapshot in error then looks like movement. */
const LEAST_UNCHANGED = 12;

/** An error of over this many times the value, and its noise besides, is no measurement and stays out of the fit. */
const ABSURD = { values: 10, stdDevs: 1000 };

/**
 * Finds the faulty meters from the latest batch alone, against the model's values and not against what has been
 * learned, so that no error can creep in by small steps. The snapshots' rejections only decide near
 * ties: a gross error in a branch makes good meters look bad, and is tested for here on equal terms with them.
 */
export function screenMeters(study: Study, priors: Priors, noise: NoiseRecord, onsets: Onsets): Screening {
  const { channels, unknowns, mean, values, residuals, round } = study;
  const { sensors, stdDev, units, quantity } = channels;
  const { times } = study.batch;
  const before = new Map(round.previous?.sensorFaults.map((fault) => [fault.sensor, fault]));
  const heard = [...sensors.keys()].filter((sensor) => mean.weights[sensor] > 0);
  const usual = usualRatios(channels, noise);
  const usualRatio = (sensor: number): number => Math.max(1, usual.get(quantity[sensor]) ?? 1);
  const tolerance = (sensor: number): number => stdDev[sensor] * units[sensor] * Math.sqrt(usualRatio(sensor));
  const evidenceOf = (sensor: number, shift: number): SensorFault["evidence"] => [
    ...(before.get(sensor)?.evidence ?? []),
    ...batchEvidence(study, sensor, shift),
  ];

  const isAbsurd = (sensor: number): boolean =>
    !(Math.abs(residuals[sensor]) < ABSURD.values * Math.abs(values[sensor]) + ABSURD.stdDevs * stdDev[sensor]);
  const hasStopped = (sensor: number): boolean =>
    study.batch.unchangedFor(sensor) >= LEAST_UNCHANGED && isStuck(evidenceOf(sensor, 0), tolerance(sensor));
  const frozen = frozenMeters(study, noise);
  const leftOut = new Set([...frozen, ...heard.filter((sensor) => isAbsurd(sensor) || hasStopped(sensor))]);
  const weights = mean.weights.map((weight, channel) => (leftOut.has(channel) ? 0 : weight));
  for (const sensor of before.keys()) if (weights[sensor] > 0) priors.outliers.add(unknowns.offset(sensor));
  const fit = new StackedFit(study, [{ ...mean, weights }], whiteNoise(channels, noise), study.deviations);
  const known = new Set(priors.outliers);
  const { outliers, bias, rivals } = fitWithOutliers(fit, priors, MOST_STEPS, believedOffsets(study));
  const misled = misledChannels(channels, mean, fit.points[0]);
  const disturbed = channelsNear(
    study,
    [...outliers].filter((unknown) => !known.has(unknown)),
  );

  const fitted = residualsAt(channels, mean, predict(channels, fit.points[0], fit.deviations).values);
  const isCleared = (sensor: number): boolean =>
    Math.abs(residuals[sensor]) * units[sensor] > TOLERATED.bias * tolerance(sensor) &&
    Math.abs(fitted[sensor]) < CLEARED_SHARE * Math.abs(residuals[sensor]);

  const faults = new Map<number, SensorFault>();
  const unfit = new Set<number>();
  const report = (sensor: number, diagnosis: Diagnosis | null, evidence: SensorFault["evidence"]): void => {
    if (!diagnosis) return;
    const dated = backdated(diagnosis, sensor, onsets);
    const alike = rivals.get(unknowns.offset(sensor))?.filter((rival) => !outliers.has(rival));
    const others = alike?.map((rival) => unknowns.channelOf(rival)) ?? before.get(sensor)?.rivals ?? [];
    const suspects = { sensor, rivals: others.filter((other) => other < sensors.length) };
    faults.set(sensor, sensorFault(sensors, suspects, dated, evidence, before.get(sensor)));
  };
  const wereLeftOut = new Set(round.previous?.corrections.faulty);
  for (const sensor of heard) {
    const ordinary = Math.hypot(
      priors.usual(unknowns.gain(sensor)) * values[sensor],
      priors.usual(unknowns.offset(sensor)),
    );
    const isBiased =
      (outliers.has(unknowns.offset(sensor)) || Math.abs(bias[sensor]) > MOST_ORDINARY * ordinary) &&
      Math.abs(bias[sensor]) * units[sensor] > TOLERATED.bias * tolerance(sensor);
    const isNoisy = !disturbed.has(sensor) && noise.ratio[sensor] > TOLERATED.noise ** 2 * usualRatio(sensor);
    if (!isBiased && !isNoisy && !leftOut.has(sensor) && !before.has(sensor)) continue;
    if ((misled.has(sensor) || isCleared(sensor)) && !isBiased && !before.has(sensor)) continue;
    // A meter that the snapshots believed has pulled them towards it, and the fit says by how much.
    const isBelieved = !leftOut.has(sensor) && !(isBiased && wereLeftOut.has(sensor));
    const evidence = evidenceOf(sensor, isBelieved ? residuals[sensor] - bias[sensor] : 0);
    const diagnosis = frozen.has(sensor) ? stuck(evidence) : diagnose(evidence, times[0], tolerance(sensor));
    // Scatter alone may be the snapshots', so it proves no other fault.
    const isOnlyNoisy = !isBiased && !leftOut.has(sensor) && !before.has(sensor);
    if (!isOnlyNoisy || diagnosis?.condition === "NOISY") report(sensor, diagnosis, evidence);
    if (isBiased || isNoisy || leftOut.has(sensor)) unfit.add(sensor);
  }
  for (const sensor of silentSensors(study, before)) {
    const since = times[times.length - study.batch.missingFor(sensor)];
    report(sensor, { condition: "SILENT", since, typicalError: 0 }, []);
  }
  for (const [sensor, fault] of before) {
    if (!faults.has(sensor) && !isDisproved(study, fault, tolerance(sensor))) faults.set(sensor, fault);
    if (faults.has(sensor) && fault.condition !== "SILENT") unfit.add(sensor);
  }
  // Were a rival's readings learned from, the model would be bent to bear out the choice between them.
  for (const fault of faults.values()) for (const rival of fault.rivals) unfit.add(rival);
  return {
    faults: [...faults.values()].sort((a, b) => b.severity - a.severity),
    unfit,
    deviations: fit.deviations,
    misled,
    disturbed,
  };
}

/** Those of the meters and the empty buses with which the snapshots agreed. */
function believedOffsets({ channels, unknowns, residuals }: Study): Set<number> {
  const believed = new Set<number>();
  for (let channel = 0; channel < channels.firstLaw; channel++) {
    if (Math.abs(residuals[channel]) < BELIEVED * channels.stdDev[channel]) believed.add(unknowns.offset(channel));
  }
  return believed;
}

/** The channels at both ends of the branches that some unknowns belong to, and on all branches that meet them. */
function channelsNear({ channels: { grid, atSite }, unknowns }: Study, some: readonly number[]): Set<number> {
  const branches = some.flatMap((unknown) =>
    unknown < unknowns.firstDeviation ? [] : grid.branches[unknowns.branchOf(unknown)],
  );
  const ends = new Set(branches.flatMap(({ from, to }) => [from, to]));
  const meeting = grid.branches.flatMap(({ from, to }, at) =>
    ends.has(from) || ends.has(to) ? grid.buses.length + at : [],
  );
  return new Set([...ends, ...meeting].flatMap((site) => atSite[site]));
}

/** For an earlier fault that this batch does not show: whether it would have. */
function isDisproved(study: Study, { sensor, condition, cure, evidence }: SensorFault, stdDev: number): boolean {
  if (condition === "SILENT") return true;
  if (condition === "STUCK") {
    return study.batch
      .readingsOf(sensor)
      .some((reading) => Math.abs(reading - evidence[evidence.length - 1].reading) > 0);
  }
  const gain = "scale" in cure ? study.channels.sensors[sensor].scale / cure.scale : NaN;
  return couldShow(gain, batchEvidence(study, sensor, 0), stdDev);
}

/** In the sensor's own unit. `shift` is by how much the snapshots' values were too low, per unit. */
function batchEvidence({ batch, channels }: Study, sensor: number, shift: number): SensorFault["evidence"] {
  const residuals = batch.residualsOf(sensor);
  return batch.readingsOf(sensor).flatMap((reading, at) => {
    const expected = reading - (residuals[at] - shift) * channels.units[sensor];
    return Number.isFinite(expected) ? [{ time: batch.times[at], reading, expected }] : [];
  });
}
