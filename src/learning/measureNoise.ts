import { StackedFit } from "./fit/StackedFit.ts";
import type { NoiseRecord } from "./noise.ts";
import type { Study } from "./study.ts";

/** Less of its noise than this shows in a residual too faintly to be told from its neighbours'. */
const LEAST_REDUNDANCY = 0.2;

/** Holds an unknown at zero. */
const HELD = 1e-7;

/**
 * Each sensor's white noise in the batch. A snapshot follows each reading part of the way, so that only the share ρ of
 * its variance, its redundancy, is left in the residual. A fit with the snapshots' own weights gives ρ.
 */
export function measureNoise(study: Study): NoiseRecord {
  const { channels, unknowns, batch, mean, round } = study;
  const { stdDev, units, counts } = channels;
  const used = round.previous?.corrections;
  const prior = new Float64Array(unknowns.count).fill(HELD);
  for (let sensor = 0; sensor < counts.sensors; sensor++) {
    prior[unknowns.offset(sensor)] = (used?.sensors.stdDev.at(sensor) ?? NaN) / units[sensor] || stdDev[sensor];
  }
  // The snapshots left these out, so they follow them no part of the way.
  const faulty = new Set(used?.faulty);
  if (used) {
    const { resistanceStdDev, reactanceStdDev, chargingStdDev, ratioStdDev } = used.branches;
    [resistanceStdDev, reactanceStdDev, chargingStdDev, ratioStdDev].forEach((stdDevs, parameter) => {
      stdDevs.forEach((own, branch) => (prior[unknowns.deviation(branch, parameter)] = Math.max(own, HELD)));
    });
  }
  const { variance } = new StackedFit(study, [mean], new Float64Array(stdDev.length), study.deviations).step(prior);

  const ratio = new Float64Array(counts.sensors);
  const freedom = new Float64Array(counts.sensors);
  for (let sensor = 0; sensor < counts.sensors; sensor++) {
    const redundancy = 1 - variance[unknowns.offset(sensor)] / prior[unknowns.offset(sensor)] ** 2;
    if (!(redundancy > LEAST_REDUNDANCY) || faulty.has(sensor)) continue;
    ratio[sensor] = batch.variance[sensor] / redundancy / stdDev[sensor] ** 2;
    freedom[sensor] = Math.max(0, mean.weights[sensor] - 1);
  }
  return { ratio, freedom };
}
