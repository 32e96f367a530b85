import { type Channels, isAngle, isFlow, Quantity } from "../model/Channels.ts";
import { PARAMETERS } from "../model/equations.ts";
import type { Posterior } from "./StackedFit.ts";
import type { Unknowns } from "./Unknowns.ts";

/**
 * The standard deviation of each family of unknowns in an ordinary grid: instrument transformers of class 0.5, and line
 * constants worked out from conductor tables. A flow's offset is in typical noises, and an angle's in radians.
 */
const ORDINARY = {
  FLOW_GAIN: 0.005,
  FLOW_OFFSET: 0.2,
  VOLTAGE_GAIN: 0.003,
  ANGLE_OFFSET: 0.002,
  RESISTANCE: 0.08,
  REACTANCE: 0.02,
  CHARGING: 0.05,
  RATIO: 0.001,
};
type Family = keyof typeof ORDINARY;
const FAMILIES = Object.keys(ORDINARY) as Family[];

/** For each family, its standard deviation in this grid over the ordinary one. */
export type Spreads = readonly number[];
export const ORDINARY_SPREADS: Spreads = FAMILIES.map(() => 1);

/** No history can widen a prior further, which bounds what is absorbed without being reported. */
const WIDEST_SPREAD = 2;

/** The ordinary spread counts as so many unknowns that were measured to have it. */
const ORDINARY_WEIGHT = 0.5;

/** No unknown pulls on its family's spread as if it were further out than this many standard deviations. */
const FARTHEST = 4;

/** The standard deviations of an outlier's prior, for each of the `PARAMETERS`. */
const GROSS_DEVIATION = [1, 0.5, 1, 0.03];

/** An unknown outside any family is held at zero: a gain by this, and an offset by this share of its stated noise. */
const HELD = { gain: 1e-7, offset: 0.01 };

/** The prior of each unknown: its family's, or for an outlier a far wider one. */
export class Priors {
  spreads: Spreads;
  readonly outliers: Set<number>;
  /** The standard deviation that each unknown would have as an outlier. 0 for a gain, which never is one. */
  readonly gross: Float64Array;
  private readonly family: Int8Array;
  private readonly ordinary: Float64Array;

  /** `size` is how large each measuring channel's error could be if it were broken. */
  constructor(
    channels: Channels,
    unknowns: Unknowns,
    size: Float64Array,
    spreads: Spreads,
    outliers: Iterable<number>,
  ) {
    this.spreads = spreads;
    this.outliers = new Set(outliers);
    this.gross = new Float64Array(unknowns.count);
    this.family = new Int8Array(unknowns.count).fill(-1);
    this.ordinary = new Float64Array(unknowns.count);
    const join = (unknown: number, family: Family, unit = 1): void => {
      this.family[unknown] = FAMILIES.indexOf(family);
      this.ordinary[unknown] = ORDINARY[family] * unit;
    };

    channels.quantity.forEach((quantity, channel) => {
      const [gain, offset] = [unknowns.gain(channel), unknowns.offset(channel)];
      this.ordinary[gain] = HELD.gain;
      this.ordinary[offset] = HELD.offset * channels.stdDev[channel];
      this.gross[offset] = size[channel];
      if (channel >= channels.counts.sensors) return;
      if (quantity === Quantity.VOLTAGE_MAGNITUDE) join(gain, "VOLTAGE_GAIN");
      if (isAngle(quantity)) join(offset, "ANGLE_OFFSET");
      if (!isFlow(quantity)) return;
      join(gain, "FLOW_GAIN");
      join(offset, "FLOW_OFFSET", channels.typicalNoise);
    });
    channels.grid.branches.forEach(({ kind }, branch) => {
      PARAMETERS.forEach((family, parameter) => {
        const unknown = unknowns.deviation(branch, parameter);
        this.ordinary[unknown] = HELD.gain;
        if (family === "RATIO" && kind !== "TRANSFORMER") return;
        join(unknown, family);
        this.gross[unknown] = GROSS_DEVIATION[parameter];
      });
    });
  }

  /** The standard deviation that an unknown has if it is no outlier. */
  usual(unknown: number): number {
    const family = this.family[unknown];
    return this.ordinary[unknown] * (family < 0 ? 1 : this.spreads[family]);
  }

  stdDevs(): Float64Array {
    const stdDevs = this.ordinary.map((_, unknown) => this.usual(unknown));
    for (const unknown of this.outliers) stdDevs[unknown] = Math.max(stdDevs[unknown], this.gross[unknown]);
    return stdDevs;
  }

  /**
   * MacKay's step towards the spreads under which the data is most likely: s² = Σ mean² / Σ γ, where γ = 1 − variance / s²
   * is how far the data determines an unknown. Returns the greatest factor by which one changed.
   */
  fitSpreads({ mean, variance }: Posterior, stdDevs: Float64Array): number {
    const squares = FAMILIES.map(() => ORDINARY_WEIGHT);
    const determined = FAMILIES.map(() => ORDINARY_WEIGHT);
    this.family.forEach((family, unknown) => {
      if (family < 0 || this.outliers.has(unknown)) return;
      const share = Math.max(0, 1 - variance[unknown] / stdDevs[unknown] ** 2);
      const mostSquare = share * (FARTHEST * this.spreads[family]) ** 2;
      squares[family] += Math.min((mean[unknown] / this.ordinary[unknown]) ** 2, mostSquare);
      determined[family] += share;
    });
    const before = this.spreads;
    this.spreads = squares.map((sum, family) => Math.min(Math.sqrt(sum / determined[family]), WIDEST_SPREAD));
    return Math.max(...this.spreads.map((now, family) => Math.max(now / before[family], before[family] / now)));
  }
}
