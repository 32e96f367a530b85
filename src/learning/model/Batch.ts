import { reportedOpen } from "../../grid/scan.ts";
import { median } from "../../numeric/median.ts";
import type { Sample } from "../lesson.ts";
import { type Channels, isAngle } from "./Channels.ts";
import { Input, PARAMETERS, predict } from "./equations.ts";
import { Branch, Bus, clockAngles, type Estimated, fillUnknowns, operatingPoint, wrapped } from "./operatingPoint.ts";
import { withReportedTaps } from "./withReportedTaps.ts";
import { groupAlike } from "./groupAlike.ts";
import { flowPattern, type Period, residualsAt } from "./period.ts";

/** A residual this many stated standard deviations from its channel's median is a passing fault, if it is so rare. */
const PASSING = { stdDevs: 4, mostShare: 0.15 };

/** The scans are split by their flows into so many periods. */
const MOST_GROUPS = 4;

/** So many readings in a row show that a meter has stopped, or that it is right again. */
export const RUN = 6;

/** One round's scans, each set against its snapshot. */
export class Batch {
  readonly times: readonly number[];
  readonly periods: readonly Period[];
  /** For each channel, the variance of its residual from scan to scan. */
  readonly variance: Float64Array;
  private readonly channels: Channels;
  private readonly samples: readonly Sample[];
  /** For each channel, the residual in each scan. */
  private readonly residuals: Float32Array;

  /** Each sample must have an estimate. `deviations` are the branches' as far as they are known. */
  constructor(channels: Channels, samples: readonly Sample[], deviations: Float64Array) {
    this.channels = channels;
    this.samples = samples;
    this.times = samples.map(({ scan }) => scan.time);
    this.residuals = new Float32Array(channels.count * samples.length);
    this.variance = new Float64Array(channels.count);

    const estimates = withReportedTaps(channels, samples);
    const groups = splitByFlows(channels, estimates);
    const periods = groups.map((group): Period => {
      const period = emptyPeriod(channels, group.length);
      for (const at of group) this.addSample(period, at, estimates[at], deviations);
      return period;
    });
    for (let channel = 0; channel < channels.count; channel++) this.average(channel, groups, periods);
    this.periods = periods.map((period) => {
      // With the residuals r under these parameters, `residualsAt` gives r − d, and those under the model's are r + d.
      const less = residualsAt(channels, period, predict(channels, period, deviations).values);
      return { ...period, residuals: period.residuals.map((own, at) => 2 * own - less[at] || 0) };
    });
  }

  /** After `scale`, in each scan. NaN where there is none. */
  readingsOf(sensor: number): number[] {
    const { scale } = this.channels.sensors[sensor];
    return this.samples.map(({ scan }) => scan.values[sensor] * scale);
  }

  /** For how many scans at the end a sensor has sent no other value than its very last. */
  unchangedFor(sensor: number): number {
    const { samples } = this;
    const last = samples[samples.length - 1].scan.values[sensor];
    return samples.length - 1 - samples.findLastIndex(({ scan }) => Math.abs(scan.values[sensor] - last) > 0);
  }

  /** For how many scans at the end a sensor has sent nothing. */
  missingFor(sensor: number): number {
    return this.samples.length - 1 - this.samples.findLastIndex(({ scan }) => !Number.isNaN(scan.values[sensor]));
  }

  /** The reading less the snapshot's value, in each scan. */
  residualsOf(channel: number): Float32Array {
    const { length } = this.samples;
    return this.residuals.subarray(channel * length, (channel + 1) * length);
  }

  private addSample(period: Period, index: number, estimate: Estimated, deviations: Float64Array): void {
    const { channels, residuals, samples } = this;
    const { grid, sensors, units, quantity } = channels;
    const { scan, snapshot } = samples[index];
    const charging = (branch: number): number => 1 + deviations[PARAMETERS.length * branch + Input.CHARGING];
    const point = operatingPoint(grid, estimate, clockAngles(grid, snapshot), charging);
    const { values } = predict(channels, point, deviations);
    for (let sensor = 0; sensor < sensors.length; sensor++) {
      const residual = (scan.values[sensor] * sensors[sensor].scale) / units[sensor] - values[sensor];
      residuals[sensor * samples.length + index] = isAngle(quantity[sensor]) ? wrapped(residual) : residual;
    }
    for (let channel = sensors.length; channel < values.length; channel++) {
      residuals[channel * samples.length + index] = -values[channel];
    }
    // The meters of a branch whose status is in dispute, and of its buses, teach nothing. Otherwise their biases would
    // be learned to fit the snapshot's finding, and it could never be taken back.
    for (const branch of differingStatuses(reportedOpen(grid, sensors, scan), estimate.openBranches)) {
      const sites = [grid.branches[branch].from, grid.branches[branch].to, grid.buses.length + branch];
      for (const channel of sites.flatMap((site) => channels.atSite[site]))
        residuals[channel * samples.length + index] = NaN;
    }
    fillUnknowns(point);
    for (let at = 0; at < point.buses.length; at++) period.buses[at] += point.buses[at] / period.weight;
    for (let at = 0; at < point.branches.length; at++) period.branches[at] += point.branches[at] / period.weight;
  }

  private average(channel: number, groups: readonly (readonly number[])[], periods: readonly Period[]): void {
    const { residuals, channels } = this;
    const first = channel * this.samples.length;
    const reach = channel < channels.firstLaw ? PASSING.stdDevs * channels.stdDev[channel] : Infinity;
    let [low, high] = [-Number.MAX_VALUE, Number.MAX_VALUE];
    for (let at = first; at < first + this.samples.length; at++) {
      if (!(Math.abs(residuals[at]) > reach)) continue;
      [low, high] = lastingRange(this.residualsOf(channel), reach);
      break;
    }

    let [count, sum, squares] = [0, 0, 0];
    for (let period = 0; period < groups.length; period++) {
      const [countBefore, sumBefore] = [count, sum];
      for (const index of groups[period]) {
        const residual = residuals[first + index];
        if (!(residual >= low && residual <= high)) continue;
        count++;
        sum += residual;
        squares += residual * residual;
      }
      periods[period].weights[channel] = count - countBefore;
      periods[period].residuals[channel] = count > countBefore ? (sum - sumBefore) / (count - countBefore) : 0;
    }
    this.variance[channel] = count > 1 ? Math.max(0, squares - (sum * sum) / count) / (count - 1) : 0;
  }
}

function differingStatuses(open: readonly number[], otherOpen: readonly number[]): number[] {
  const [one, other] = [new Set(open), new Set(otherOpen)];
  return [...open, ...otherOpen].filter((branch) => one.has(branch) !== other.has(branch));
}

/** The range of the residuals that are to be averaged. */
function lastingRange(residuals: Float32Array, reach: number): [low: number, high: number] {
  const present = Array.from(residuals).filter((residual) => !Number.isNaN(residual));
  const middle = median(present);
  const far = present.filter((residual) => Math.abs(residual - middle) > reach).length;
  const arePassing = far <= PASSING.mostShare * present.length;
  return arePassing ? [middle - reach, middle + reach] : [-Number.MAX_VALUE, Number.MAX_VALUE];
}

function splitByFlows(channels: Channels, estimates: readonly Estimated[]): number[][] {
  const points = estimates.map(({ flows }) => ({
    weight: 1,
    position: flowPattern(channels, (branch, part) => (part === 0 ? flows.toActive : flows.toReactive)[branch]),
  }));
  return groupAlike(points, MOST_GROUPS);
}

function emptyPeriod({ counts, count }: Channels, weight: number): Period {
  return {
    weight,
    buses: new Float64Array(Bus.FIELDS * counts.buses),
    branches: new Float64Array(Branch.FIELDS * counts.branches),
    residuals: new Float64Array(count),
    weights: new Float64Array(count),
  };
}
