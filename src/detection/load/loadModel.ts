import type { PastTick } from "../../dynwatch/history.ts";
import type { BusPart } from "./busPart.ts";
import type { DayMatch } from "./dailyCurve.ts";
import type { SharedPart } from "./sharedPart.ts";

/** All that is known of a grid's load after a tick. Powers are per unit, and times are in milliseconds. */
export interface LoadModel {
  readonly shared: SharedPart;
  readonly buses: BusPart;
  /** For each of the earlier days that make the curve. */
  readonly days: readonly DayMatch[];
}

/** A stored model of another version is not read, but learned again from the stored ticks. */
export const MODEL_VERSION = 2;

export function hasModel({ statistics }: PastTick): boolean {
  return statistics.loadModel === MODEL_VERSION;
}

/** A line of JSON, and then in single precision each bus's level, followed by its two variances if it has one. */
export function packModel(model: LoadModel): Uint8Array {
  const { level, variance, volatility, ...buses } = model.buses;
  const header = new TextEncoder().encode(`${JSON.stringify({ ...model, buses })}\n`);
  const numbers: number[] = [];
  level.forEach((now, bus) =>
    Number.isNaN(now) ? numbers.push(NaN) : numbers.push(now, variance[bus], volatility[bus]),
  );
  const packed = new Uint8Array(header.length + 4 * numbers.length);
  packed.set(header);
  packed.set(new Uint8Array(Float32Array.from(numbers).buffer), header.length);
  return packed;
}

/** For a grid that now has `busCount` buses. Those added since have never been seen. */
export function unpackModel(packed: Uint8Array, busCount: number): LoadModel {
  const end = packed.indexOf("\n".charCodeAt(0));
  const model = JSON.parse(new TextDecoder().decode(new Uint8Array(packed.subarray(0, end)))) as LoadModel;
  const numbers = new Float32Array(new Uint8Array(packed.subarray(end + 1)).buffer);
  const [level, variance, volatility] = [0, 1, 2].map(() => new Float64Array(busCount).fill(NaN));
  for (let bus = 0, at = 0; at < numbers.length; bus++) {
    level[bus] = numbers[at++];
    if (Number.isNaN(level[bus])) continue;
    variance[bus] = numbers[at++];
    volatility[bus] = numbers[at++];
  }
  return { ...model, buses: { ...model.buses, level, variance, volatility } };
}
