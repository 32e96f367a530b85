import { blockLdlLayout } from "../../numeric/blockLdl.ts";
import { compileKernel, instantiate, zeros } from "../../numeric/kernel.ts";
import { CIRCUIT } from "../generated/circuit.ts";
import type { Network } from "./network.ts";

export const ROW_WIDTH = 6;
/** The numbers in a `SiteFunction`. */
const FUNCTION_WIDTH = 10;

/** The arrays that a circuit shares with its WebAssembly. */
interface CircuitArrays {
  /** The rows, as `Rows` describes them, and the admittances of their wiring. */
  readonly start: Int32Array;
  readonly coefficient: Float64Array;
  readonly admittance: Float64Array;
  readonly busShunt: Float64Array;
  readonly turns: Float64Array;
  /** For each branch, what the real and the imaginary part of its own current add at `from` by moving its tap. */
  readonly tapDraw: Float64Array;
  /** The argument or the result of a call: a number for each row, and one for each place in a state. */
  readonly perRow: Float64Array;
  readonly perUnknown: Float64Array;
  /** Each bus's voltage and multiplier in the block system, at `place[bus]`. */
  readonly unknowns: Float64Array;
  readonly place: Int32Array;
  /** The inverse's 4×4 block for each bus, at 4·`place[bus]`. */
  readonly inverseDiagonal: Float64Array;
  /** A row's coefficients, and two site functions. */
  readonly slope: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
}

/** The functions of assembly/circuit.ts. */
interface CircuitFunctions {
  multiply(): void;
  multiplyTransposed(): void;
  stamp(onVoltage: number, onCurrent: number, onFreeInjection: number): void;
  factoriseBlocks(): void;
  condense(): void;
  solveBlocks(): void;
  expand(): void;
  invertSelected(): void;
  rowVariances(): void;
  varianceAtBus(bus: number, vr: number, vi: number, ir: number, ii: number): number;
  reduceFirst(site: number): void;
  covarianceBetween(site: number): number;
}

export type CircuitKernel = CircuitArrays & CircuitFunctions;

const kernel = compileKernel(CIRCUIT);

export function circuitKernel(network: Network, mostRows: number): CircuitKernel {
  const { busCount, branchCount, pattern } = network;
  const { arrays, functions } = instantiate(kernel, {
    ...blockLdlLayout(pattern),
    busCount,
    branchCount,
    fromBus: network.from,
    toBus: network.to,
    entry: network.entry,
    place: pattern.stepOf.map((step) => 4 * step),
    busShunt: zeros(2 * busCount),
    turns: zeros(2 * branchCount),
    tapDraw: zeros(4 * branchCount),
    admittance: zeros(8 * branchCount),
    start: new Int32Array(busCount + branchCount + 1),
    coefficient: zeros(ROW_WIDTH * mostRows),
    perRow: zeros(mostRows),
    perUnknown: zeros(network.stateSize),
    // A site's current is S·rhs − Kᵀw. The symmetric S is held as (s00, s10, s11), and K by rows of two.
    siteInverse: zeros(3 * (busCount + branchCount)),
    busCoupling: zeros(8 * busCount),
    branchCoupling: zeros(16 * branchCount),
    slope: zeros(ROW_WIDTH),
    first: zeros(FUNCTION_WIDTH),
    second: zeros(FUNCTION_WIDTH),
  });
  return { ...(functions as CircuitFunctions), ...arrays };
}
