import type { Corrections } from "../estimation/calibration.ts";
import type { Posterior } from "./fit/StackedFit.ts";
import type { SensorCondition, SensorFault } from "./lesson.ts";
import { Quantity } from "./model/Channels.ts";
import { Input, PARAMETERS } from "./model/equations.ts";
import type { Study } from "./study.ts";

/** No correction passes these: a share of the value, and a number of the sensor's stated standard deviations. */
const MOST = { gain: 0.03, offset: 2 };

/** The estimator leaves a meter in such a condition out from the start of each scan. */
const GROSS: readonly SensorCondition[] = ["REVERSED", "WRONG_RATIO", "OFFSET", "STUCK"];

/** Corrections that change nothing. */
export function noCorrections(): Corrections {
  const none = new Float64Array(0);
  const factors = { resistance: none, reactance: none, charging: none, ratio: none };
  return {
    sensors: { gain: none, offset: none, stdDev: none },
    branches: { ...factors, resistanceStdDev: none, reactanceStdDev: none, chargingStdDev: none, ratioStdDev: none },
    buses: { magnitudeStdDev: none, angleStdDev: none },
  };
}

/** What the estimator is to use. A faulty meter is not corrected, so that it goes on being seen. */
export function correctionsOf(
  { channels, unknowns, values }: Study,
  posterior: Posterior,
  deviations: Float64Array,
  noise: Float64Array,
  faults: readonly SensorFault[],
): Corrections {
  const { mean, variance, biasVariance } = posterior;
  const { counts, units, quantity } = channels;
  const gain = new Float64Array(counts.sensors).fill(1);
  const offset = new Float64Array(counts.sensors);
  const stdDev = new Float64Array(counts.sensors).fill(NaN);
  const faulty = new Set(faults.map(({ sensor }) => sensor));
  for (let sensor = 0; sensor < counts.sensors; sensor++) {
    if (quantity[sensor] === Quantity.NONE || faulty.has(sensor)) continue;
    const [learnedGain, learnedOffset] = [mean[unknowns.gain(sensor)], mean[unknowns.offset(sensor)]];
    const gainError = within(learnedGain, MOST.gain);
    const shift = within(learnedOffset, MOST.offset * channels.stdDev[sensor]);
    const uncorrected = (learnedGain - gainError) * values[sensor] + learnedOffset - shift;
    gain[sensor] += gainError;
    offset[sensor] = shift * units[sensor];
    stdDev[sensor] =
      Math.sqrt(noise[sensor] ** 2 + Math.max(0, biasVariance[sensor]) + uncorrected ** 2) * units[sensor];
  }
  for (const { sensor, cure } of faults) if ("stdDev" in cure) stdDev[sensor] = cure.stdDev;

  const perBranch = (value: (branch: number) => number): Float64Array =>
    new Float64Array(counts.branches).map((_, branch) => value(branch));
  const factors = (parameter: number): Float64Array =>
    perBranch((at) => 1 + deviations[PARAMETERS.length * at + parameter]);
  const stdDevs = (parameter: number): Float64Array =>
    perBranch((at) => root(variance[unknowns.deviation(at, parameter)]));
  return {
    sensors: { gain, offset, stdDev },
    branches: {
      resistance: factors(Input.RESISTANCE),
      reactance: factors(Input.REACTANCE),
      charging: factors(Input.CHARGING),
      ratio: factors(Input.RATIO),
      resistanceStdDev: stdDevs(Input.RESISTANCE),
      reactanceStdDev: stdDevs(Input.REACTANCE),
      chargingStdDev: stdDevs(Input.CHARGING),
      ratioStdDev: stdDevs(Input.RATIO),
    },
    faulty: faults.flatMap(({ sensor, condition }) => (GROSS.includes(condition) ? [sensor] : [])),
    inDoubt: faults.flatMap(({ sensor, rivals }) => (rivals.length > 0 ? [sensor, ...rivals] : [])),
    buses: { magnitudeStdDev: posterior.magnitudeVariance.map(root), angleStdDev: posterior.angleVariance.map(root) },
  };
}

function within(value: number, most: number): number {
  return Math.min(Math.max(value, -most), most);
}

/** Rounding can leave a tiny variance below zero. */
function root(variance: number): number {
  return Math.sqrt(Math.max(0, variance));
}
