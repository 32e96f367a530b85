import type { Circuit } from "../circuit.ts";

/** In factorisations, of which a clean scan takes about five and a whole clean tick the time of ten. */
const ALLOWANCE = 120;
/** Most of a small grid's tick is fixed cost, so it can afford more: this many, over its buses and branches and 100. */
const SMALL_GRID_ALLOWANCE = 40_000;
/** The shares of the allowance that may be spent by the end of each stage. So each has some, whatever went before. */
const BY_END_OF = { firstSearch: 0.45, secondSearch: 0.8, rivals: 0.92, mending: 1 };

/** Bounds the work on one scan. It counts, and never reads a clock, so that every result can be reproduced. */
export class Budget {
  private readonly circuit: Circuit;
  private readonly allowance: number;
  private start: number;
  private share = BY_END_OF.firstSearch;

  constructor(circuit: Circuit) {
    const { busCount, branchCount } = circuit.network;
    this.circuit = circuit;
    this.allowance = ALLOWANCE + SMALL_GRID_ALLOWANCE / (busCount + branchCount + 100);
    this.start = circuit.system.work;
  }

  /** In factorisations. */
  get left(): number {
    return this.start - this.circuit.system.work + Math.floor(this.share * this.allowance);
  }

  get isSpent(): boolean {
    return this.left <= 0;
  }

  /** For work that is no factorisation. */
  charge(factorisations: number): void {
    this.start -= factorisations;
  }

  /** Moves on to a later stage. A fit that has begun is finished, and what that overspent is forgiven. */
  enter(stage: keyof typeof BY_END_OF): void {
    if (BY_END_OF[stage] <= this.share) return;
    this.charge(Math.min(0, this.left));
    this.share = BY_END_OF[stage];
  }
}
