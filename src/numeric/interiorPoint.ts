import { addMultiple } from "./addMultiple.ts";
import { SLACK_PASSES } from "./generated/slackPasses.ts";
import { compileKernel, instantiate, zeros, type Zeros } from "./kernel.ts";

/**
 * Minimise Σ weight·|r| + ½ curvature·r² over x, where r = A x − target, subject to C x = 0.
 * A curvature counts only where the weight is 0. The caller owns the linear algebra.
 */
export interface SlackProblem {
  readonly rowCount: number;
  readonly weight: Float64Array;
  readonly curvature: Float64Array;
  /** The size of a weighted slack that is mere noise. It sets the scale of the start and of the regularisation. */
  readonly noise: number;
  /** Prepares `solve` for G = diag(gain). */
  factorise(gain: Float64Array): void;
  /** Gives the step that minimises ½ stepᵀAᵀGA step − loadᵀA step with C step = 0, and `change` = A step. */
  solve(load: Float64Array): { step: Float64Array; change: Float64Array };
}

export interface SlackSolution {
  readonly converged: boolean;
  readonly iterations: number;
  readonly objective: number;
  /** For each row, r. */
  readonly slack: Float64Array;
}

/** The functions of assembly/slackPasses.ts. */
interface Passes {
  poseLeastSquares(rowCount: number, noise: number): void;
  enterInterior(rowCount: number, leastMargin: number): number;
  objective(rowCount: number): number;
  gap(rowCount: number): number;
  aimAtZero(rowCount: number, least: number): number;
  aimAt(rowCount: number, goal: number): void;
  completeDirection(rowCount: number): void;
  productsAfter(rowCount: number, primalStep: number, dualStep: number): number;
  move(rowCount: number, primalStep: number, dualStep: number): void;
}

// prettier-ignore
const ROW_ARRAYS = [
  "weight", "curvature", "gain", "load", "r", "p", "q", "y", "dr", "dp", "dq", "dy", "overUpper", "overLower",
] as const;
type RowArray = (typeof ROW_ARRAYS)[number];

interface Direction {
  readonly step: Float64Array;
  readonly primalShare: number;
  readonly dualShare: number;
}

const MOST_ITERATIONS = 60;
/** The duality gap at which to stop, as a share of the objective. */
const RELATIVE_GAP = 6e-5;
/** The same for each row in units of the noise, for readings that are exact. */
const ABSOLUTE_GAP = 1e-8;
/** Caps a row's gain at this multiple of its gain at the noise level, so that the factorisation keeps its digits. */
const MOST_GAIN = 1e3;
const STEP_TO_BOUNDARY = 0.995;

const kernel = compileKernel(SLACK_PASSES);

/**
 * Mehrotra's predictor-corrector method. Each slack is split as r = p − q with p, q ≥ 0, and its multiplier y lies
 * between −w and w, so the complementary pairs are p·(w − y) and q·(w + y).
 */
export class InteriorPoint {
  /** `overshoot` says how many times a whole primal step, and a whole dual one, would reach the nearest bound. */
  private readonly arrays: Readonly<Record<RowArray | "overshoot", Float64Array>>;
  private readonly passes: Passes;

  constructor(mostRows: number) {
    const perRow = Object.fromEntries(ROW_ARRAYS.map((name) => [name, zeros(mostRows + 1)]));
    const { arrays, functions } = instantiate(kernel, { ...(perRow as Record<RowArray, Zeros>), overshoot: zeros(2) });
    this.arrays = arrays;
    this.passes = functions as Passes;
  }

  /** `x` must satisfy C x = 0 and have the slacks `slack`. It is moved to the optimum. */
  minimise(problem: SlackProblem, x: Float64Array, slack: Float64Array): SlackSolution {
    const { passes, arrays } = this;
    const { rowCount, noise } = problem;
    const pairCount = this.start(problem, x, slack);
    const curved = pairCount < 2 * rowCount;
    for (let iterations = 0; ; iterations++) {
      const objective = passes.objective(rowCount);
      const gap = passes.gap(rowCount);
      const converged = gap <= RELATIVE_GAP * objective + ABSOLUTE_GAP * noise * rowCount;
      if (converged || iterations === MOST_ITERATIONS || !Number.isFinite(gap)) {
        return { converged, iterations, objective, slack: arrays.r.slice(0, rowCount) };
      }

      const products = passes.aimAtZero(rowCount, noise / MOST_GAIN);
      problem.factorise(arrays.gain);
      const predictor = this.findDirection(problem, curved);
      const centring = (passes.productsAfter(rowCount, predictor.primalShare, predictor.dualShare) / products) ** 3;
      passes.aimAt(rowCount, (centring * products) / pairCount);
      const { step, primalShare, dualShare } = this.findDirection(problem, curved);
      addMultiple(x, primalShare, step);
      passes.move(rowCount, primalShare, dualShare);
    }
  }

  /** Moves to the least-squares point, and returns the number of complementary pairs. */
  private start(problem: SlackProblem, x: Float64Array, slack: Float64Array): number {
    const { passes, arrays } = this;
    const { rowCount, noise } = problem;
    arrays.weight.set(problem.weight.subarray(0, rowCount));
    arrays.curvature.set(problem.curvature.subarray(0, rowCount));
    arrays.r.set(slack);
    // The passes take two rows at a time, and may meet this one, which costs nothing and never moves.
    for (const name of ROW_ARRAYS) arrays[name][rowCount] = name === "curvature" ? 1 : 0;

    passes.poseLeastSquares(rowCount, noise);
    problem.factorise(arrays.gain);
    addMultiple(x, 1, this.solve(problem));
    return passes.enterInterior(rowCount, ABSOLUTE_GAP * noise);
  }

  private findDirection(problem: SlackProblem, curved: boolean): Direction {
    const { overshoot } = this.arrays;
    const step = this.solve(problem);
    this.passes.completeDirection(problem.rowCount);
    // Curvature ties the multipliers to the slacks, so both must then take the same step.
    if (curved) overshoot.fill(Math.max(...overshoot));
    const [primalShare, dualShare] = overshoot.map((times) => Math.min(1, STEP_TO_BOUNDARY / times));
    return { step, primalShare, dualShare };
  }

  private solve(problem: SlackProblem): Float64Array {
    const { step, change } = problem.solve(this.arrays.load);
    this.arrays.dr.set(change);
    return step;
  }
}
