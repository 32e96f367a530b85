import { correctionsOf, noCorrections } from "./corrections.ts";
import { modelErrors } from "./faults/modelErrors.ts";
import { onsetsIn } from "./faults/onsets.ts";
import { screenMeters } from "./faults/screenMeters.ts";
import { fitWithOutliers } from "./fit/fitWithOutliers.ts";
import { Priors } from "./fit/Priors.ts";
import { StackedFit } from "./fit/StackedFit.ts";
import type { Lesson, Round } from "./lesson.ts";
import { measureNoise } from "./measureNoise.ts";
import { fitsInto, NO_MEMORY, pack, unpack } from "./memory.ts";
import { countsOf } from "./model/Channels.ts";
import { mergeAlike, type Period } from "./model/period.ts";
import { updatedNoise, whiteNoise } from "./noise.ts";
import { roundSize } from "./schedule.ts";
import { prepareStudy, type Study } from "./study.ts";

/** Fewer scans cannot tell a lasting error from a passing one. */
const LEAST_SAMPLES = 8;

/** The fit over all periods is dear, and what it leaves undone the next round takes up. */
const MOST_STEPS = 2;

/** A scan's weight falls to 1/e in this time, since resistances follow the season and meters drift. */
const TIME_CONSTANT_MS = 7 * 86_400_000;

/** What misled snapshots count for: enough to go on with, and soon outweighed by better ones. */
const MISLED_WEIGHT = 0.02;

/** In stated standard deviations: a broken meter's error may be this large, or as large as its value. */
const LEAST_GROSS_ERROR = 10;

/** One round of learning. The same round always gives the same lesson. */
export function learn(round: Round): Lesson {
  const { grid, sensors, time } = round;
  const stamp = { time, round: (round.previous?.round ?? 0) + 1 };
  const previous = round.previous && fitsInto(round.previous.memory, countsOf(grid, sensors)) ? round.previous : null;
  const unchanged = {
    corrections: noCorrections(),
    sensorFaults: [],
    modelErrors: [],
    memory: NO_MEMORY,
    ...previous,
    ...stamp,
  };
  const samples = round.samples.filter(({ snapshot }) => snapshot.estimate !== null);
  if (samples.length < LEAST_SAMPLES) return unchanged;

  const study = prepareStudy({ ...round, previous }, samples);
  const { channels, unknowns, batch } = study;
  const memory = unpack(unchanged.memory, channels.counts);
  const grossBefore = memory.grossDeviations.map((at) => unknowns.firstDeviation + at);
  const priors = new Priors(channels, unknowns, grossErrors(study), memory.spreads, grossBefore);
  const freshNoise = measureNoise(study);
  const onsets = onsetsIn(study, memory.onsets);
  const { faults, unfit, deviations, misled, disturbed } = screenMeters(study, priors, freshNoise, onsets);
  for (const channel of misled) for (const { weights } of batch.periods) weights[channel] *= MISLED_WEIGHT;
  for (const channel of [...misled, ...disturbed]) freshNoise.freedom.fill(0, channel, channel + 1);

  const kept = Math.exp(((previous?.time ?? time) - time) / TIME_CONSTANT_MS);
  const periods = mergeAlike(
    channels,
    [...memory.periods.map((period) => aged(period, kept)), ...batch.periods],
    roundSize(grid).periods,
  );
  for (const sensor of unfit) {
    for (const { weights } of periods) weights[sensor] = 0;
    freshNoise.freedom[sensor] = memory.noise.freedom[sensor] = 0;
    priors.outliers.delete(unknowns.offset(sensor));
  }
  const record = updatedNoise(memory.noise, freshNoise);
  const noise = whiteNoise(channels, record);

  if (memory.periods.length > 0) priors.spreads = memory.spreads;
  const fit = new StackedFit(study, periods, noise, deviations);
  const posterior = fitWithOutliers(fit, priors, MOST_STEPS);
  if (!posterior.mean.every(Number.isFinite) || !posterior.variance.every(Number.isFinite)) return unchanged;

  const grossDeviations = [...priors.outliers]
    .map((unknown) => unknown - unknowns.firstDeviation)
    .filter((at) => at >= 0);
  return {
    ...stamp,
    corrections: correctionsOf(study, posterior, fit.deviations, noise, faults),
    sensorFaults: faults,
    modelErrors: modelErrors(study, posterior, fit.deviations),
    memory: pack({ counts: channels.counts, periods, noise: record, spreads: priors.spreads, grossDeviations, onsets }),
  };
}

function grossErrors({ channels, values, residuals }: Study): Float64Array {
  return channels.stdDev.map((stdDev, channel) => {
    const least = LEAST_GROSS_ERROR * (channel < channels.counts.sensors ? stdDev : channels.typicalNoise);
    return Math.max(least, Math.abs(values[channel]), Math.abs(values[channel] + residuals[channel])) || 0;
  });
}

function aged(period: Period, kept: number): Period {
  // A weight of exactly 0 could not be averaged.
  const share = Math.max(kept, 1e-3);
  return { ...period, weight: share * period.weight, weights: period.weights.map((weight) => share * weight) };
}
