import type { Onsets } from "./faults/onsets.ts";
import { ORDINARY_SPREADS, type Spreads } from "./fit/Priors.ts";
import type { Counts } from "./model/Channels.ts";
import { Branch, Bus } from "./model/operatingPoint.ts";
import type { Period } from "./model/period.ts";
import type { NoiseRecord } from "./noise.ts";

/** What is carried from round to round. */
export interface Memory<Numbers = Float32Array> {
  /** Of the equipment that its arrays were laid out for. */
  readonly counts: Counts;
  readonly periods: readonly Period<Numbers>[];
  readonly noise: NoiseRecord<Numbers>;
  readonly spreads: Spreads;
  /** The places, in the list of all branches' deviations, that seem grossly wrong. */
  readonly grossDeviations: readonly number[];
  readonly onsets: Onsets;
}

export const NO_MEMORY: Memory = {
  counts: { sensors: 0, buses: 0, branches: 0 },
  periods: [],
  noise: { ratio: new Float32Array(0), freedom: new Float32Array(0) },
  spreads: ORDINARY_SPREADS,
  grossDeviations: [],
  onsets: { missing: new Float64Array(0), held: new Float64Array(0), off: new Float64Array(0) },
};

/** False for a memory of equipment that came later, which a replay of earlier scans may be handed. */
export function fitsInto({ counts: own }: Memory, counts: Counts): boolean {
  return own.sensors <= counts.sensors && own.buses <= counts.buses && own.branches <= counts.branches;
}

/** A copy for today's equipment, in which what has been appended has no history and its branches were open. */
export function unpack(memory: Memory, counts: Counts): Memory<Float64Array> {
  const old = memory.counts;
  const channels = (values: Float32Array): Float64Array => {
    const [balances, laws] = [old.sensors, old.sensors + 2 * old.buses];
    const laidOut = new Float64Array(counts.sensors + 2 * counts.buses + 2 * counts.branches);
    laidOut.set(values.subarray(0, balances));
    laidOut.set(values.subarray(balances, laws), counts.sensors);
    laidOut.set(values.subarray(laws), counts.sensors + 2 * counts.buses);
    return laidOut;
  };
  const periods = memory.periods.map((period): Period => {
    const buses = extended(period.buses, Bus.FIELDS * counts.buses);
    const branches = extended(period.branches, Branch.FIELDS * counts.branches);
    for (let bus = old.buses; bus < counts.buses; bus++) buses[Bus.FIELDS * bus + Bus.MAGNITUDE] = 1;
    for (let branch = old.branches; branch < counts.branches; branch++)
      branches[Branch.FIELDS * branch + Branch.TAP] = 1;
    const { weight, residuals, weights } = period;
    return { weight, buses, branches, residuals: channels(residuals), weights: channels(weights) };
  });
  const { ratio, freedom } = memory.noise;
  const noise = { ratio: extended(ratio, counts.sensors), freedom: extended(freedom, counts.sensors) };
  return { ...memory, counts, periods, noise };
}

/** Single precision is ample, and halves what is stored. */
export function pack(memory: Memory<Float64Array>): Memory {
  const single = (values: Float64Array): Float32Array => new Float32Array(values);
  const periods = memory.periods.map(({ weight, buses, branches, residuals, weights }) => {
    return {
      weight,
      buses: single(buses),
      branches: single(branches),
      residuals: single(residuals),
      weights: single(weights),
    };
  });
  return { ...memory, periods, noise: { ratio: single(memory.noise.ratio), freedom: single(memory.noise.freedom) } };
}

function extended(values: Float32Array, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(values);
  return longer;
}
