import type { PastTick } from "../../dynwatch/history.ts";
import type { BusPart, LoadModel } from "./loadModel.ts";

/** A stored model of another version is not read, but learned again from the stored ticks. */
export const MODEL_VERSION = 1;

export function hasModel({ statistics }: PastTick): boolean {
  return statistics.loadModel === MODEL_VERSION;
}

type Arrays = "level" | "variance" | "volatility";
type Header = Omit<LoadModel, "buses"> & { readonly buses: Omit<BusPart, Arrays>; readonly busCount: number };

/** A line of JSON, and then in single precision each bus's level, followed by its two variances if it has one. */
export function packModel(model: LoadModel): Uint8Array {
  const { level, variance, volatility, ...buses } = model.buses;
  const header = new TextEncoder().encode(`${JSON.stringify({ ...model, buses, busCount: level.length })}\n`);
  const numbers = new Float32Array(3 * level.length);
  let count = 0;
  for (let bus = 0; bus < level.length; bus++) {
    numbers[count++] = level[bus];
    if (Number.isNaN(level[bus])) continue;
    numbers[count++] = variance[bus];
    numbers[count++] = volatility[bus];
  }
  const packed = new Uint8Array(header.length + 4 * count);
  packed.set(header);
  packed.set(new Uint8Array(numbers.buffer, 0, 4 * count), header.length);
  return packed;
}

/** For a grid that now has `busCount` buses. Those added since have never been seen. */
export function unpackModel(packed: Uint8Array, busCount: number): LoadModel {
  const end = packed.indexOf("\n".charCodeAt(0));
  const text = new TextDecoder().decode(Uint8Array.from(packed.subarray(0, end)));
  const { busCount: stored, buses, ...rest } = JSON.parse(text) as Header;
  const numbers = new Float32Array(new Uint8Array(packed.subarray(end + 1)).buffer);
  const [level, variance, volatility] = [0, 1, 2].map(() => new Float64Array(busCount).fill(NaN));
  for (let bus = 0, at = 0; bus < Math.min(stored, busCount); bus++) {
    level[bus] = numbers[at++];
    if (Number.isNaN(level[bus])) continue;
    variance[bus] = numbers[at++];
    volatility[bus] = numbers[at++];
  }
  return { ...rest, buses: { ...buses, level, variance, volatility } };
}
