import type { Circuit } from "../circuit.ts";

/** In factorisations, of which a clean scan takes about five and a whole clean tick the time of ten. */
const ALLOWANCE = 120;
/** Most of a small grid's tick is fixed cost, so it can afford more: this many, over its buses and branches and 100. */
const SMALL_GRID_ALLOWANCE = 80_000;

/** Bounds the work on one scan. It counts, and never reads a clock, so that every result can be reproduced. */
export class Budget {
  private readonly circuit: Circuit;
  private readonly allowance: number;
  private limit: number;

  constructor(circuit: Circuit) {
    const { busCount, branchCount } = circuit.network;
    this.circuit = circuit;
    this.allowance = ALLOWANCE + Math.floor(SMALL_GRID_ALLOWANCE / (busCount + branchCount + 100));
    this.limit = circuit.system.work + this.allowance;
  }

  /** In factorisations. */
  get left(): number {
    return this.limit - this.circuit.system.work;
  }

  get isSpent(): boolean {
    return this.left <= 0;
  }

  /** For work that is no factorisation. */
  charge(factorisations: number): void {
    this.limit -= factorisations;
  }

  /** Makes sure that a step which must follow the search has this share of the allowance, whatever the search took. */
  reserve(share: number): void {
    this.limit += Math.max(0, Math.floor(share * this.allowance) - this.left);
  }
}
