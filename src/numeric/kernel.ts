/** Stands in a layout for an array of zeros, which takes no memory until it is written. */
export interface Zeros {
  readonly zeros: number;
}

/** By the names of the kernel's exported variables: its whole numbers, the arrays to copy in, and the arrays to work in. */
export type Layout = Readonly<Record<string, number | Int32Array | Float64Array | Zeros>>;

export type Arrays<Given extends Layout> = {
  readonly [Name in keyof Given]: Given[Name] extends Zeros ? Float64Array : Given[Name];
};

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;
/** The compiler folds constant offsets below this into its loads, on the promise that no array lies there. */
const FIRST_ADDRESS = 1024;

export function zeros(length: number): Zeros {
  return { zeros: length };
}

export function compileKernel(base64: string): object {
  return new WebAssembly.Module(Buffer.from(base64, "base64"));
}

/**
 * Gives a kernel, compiled from an `assembly` folder, a memory of its own that holds the layout's arrays. The memory
 * never grows, so the arrays returned stay the very ones that the kernel's functions work on.
 */
export function instantiate<Given extends Layout>(
  kernel: object,
  layout: Given,
): { arrays: Arrays<Given>; functions: unknown } {
  const values = new Map<string, number>();
  let end = FIRST_ADDRESS;
  for (const [name, item] of Object.entries(layout)) {
    values.set(name, typeof item === "number" ? item : end);
    if (typeof item !== "number") end += roundUp("zeros" in item ? 8 * item.zeros : item.byteLength, CACHE_LINE_BYTES);
  }
  const pages = roundUp(end, PAGE_BYTES) / PAGE_BYTES;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(kernel, { env: { memory } });

  const arrays: Record<string, unknown> = {};
  for (const [name, value] of values) {
    (exports[name] as WebAssembly.Global).value = value;
    arrays[name] = placed(layout[name], memory.buffer, value);
  }
  return { arrays: arrays as Arrays<Given>, functions: exports };
}

function placed(item: Layout[string], buffer: ArrayBuffer, address: number): number | Int32Array | Float64Array {
  if (typeof item === "number") return item;
  if ("zeros" in item) return new Float64Array(buffer, address, item.zeros);
  const copy = new (item instanceof Int32Array ? Int32Array : Float64Array)(buffer, address, item.length);
  copy.set(item);
  return copy;
}

function roundUp(bytes: number, unit: number): number {
  return Math.ceil(bytes / unit) * unit;
}
