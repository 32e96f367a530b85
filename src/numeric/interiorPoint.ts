import { addMultiple } from "./addMultiple.ts";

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
  solve(load: Float64Array, step: Float64Array, change: Float64Array): void;
}

export interface SlackSolution {
  readonly converged: boolean;
  readonly iterations: number;
  readonly objective: number;
  /** For each row, r and its multiplier: the slope of its cost. */
  readonly slack: Float64Array;
  readonly multiplier: Float64Array;
}

const MOST_ITERATIONS = 60;
/** The duality gap at which to stop, as a share of the objective. */
const RELATIVE_GAP = 6e-5;
/** The same for each row in units of the noise, for readings that are exact. */
const ABSOLUTE_GAP = 1e-8;
/** Caps a row's gain at this multiple of its gain at the noise level, so that the factorisation keeps its digits. */
const MOST_GAIN = 1e3;
/** A step this short means that it lost them all the same, and the cap is lowered. */
const STALLED_STEP = 0.05;
const STEP_TO_BOUNDARY = 0.995;

/**
 * Mehrotra's predictor-corrector method. Each slack is split as r = p − q with p, q ≥ 0, and its multiplier y lies
 * between −w and w, so the complementary pairs are p·(w − y) and q·(w + y). `x` must satisfy C x = 0 and have the
 * slacks `slack`; both are moved to the optimum.
 */
export function minimiseSlack(problem: SlackProblem, x: Float64Array, slack: Float64Array): SlackSolution {
  moveToLeastSquares(problem, x, slack);
  const point = new InteriorPoint(problem, x, slack);
  for (let iterations = 0; ; iterations++) {
    const objective = point.objective();
    const gap = point.gap();
    const tolerance = RELATIVE_GAP * objective + ABSOLUTE_GAP * problem.noise * problem.rowCount;
    const converged = gap <= tolerance;
    if (converged || iterations === MOST_ITERATIONS || !Number.isFinite(gap)) {
      return { converged, iterations, objective, slack, multiplier: point.y };
    }
    point.advance();
  }
}

/** The start: each absolute row gets the curvature that matches its weight at the noise level. */
function moveToLeastSquares(problem: SlackProblem, x: Float64Array, slack: Float64Array): void {
  const { weight, curvature, noise } = problem;
  const gain = slack.map((_, row) => (weight[row] > 0 ? weight[row] ** 2 / noise : curvature[row]));
  const step = new Float64Array(x.length);
  const change = new Float64Array(slack.length);
  problem.factorise(gain);
  problem.solve(
    gain.map((g, row) => -g * slack[row]),
    step,
    change,
  );
  addMultiple(x, 1, step);
  addMultiple(slack, 1, change);
}

/**
 * Each pass over the rows is a method that ends with its loop. Node 20 compiles a long loop while it first runs, and
 * throws that code away on every call if anything that it had not yet seen follows the loop.
 */
class InteriorPoint {
  readonly y: Float64Array;
  private readonly problem: SlackProblem;
  private readonly x: Float64Array;
  private readonly r: Float64Array;
  private readonly p: Float64Array;
  private readonly q: Float64Array;
  private readonly gain: Float64Array;
  /** 1 / (w − y) and 1 / (w + y). */
  private readonly overUpper: Float64Array;
  private readonly overLower: Float64Array;
  private readonly load: Float64Array;
  private readonly dx: Float64Array;
  private readonly dr: Float64Array;
  private readonly dp: Float64Array;
  private readonly dq: Float64Array;
  private readonly dy: Float64Array;
  /** How many times a whole primal step, and a whole dual one, would reach the nearest bound. */
  private readonly overshoot = new Float64Array(2);
  private readonly pairCount: number;
  private readonly curved: boolean;
  private mostGain = MOST_GAIN;
  private primalStep = 0;
  private dualStep = 0;

  constructor(problem: SlackProblem, x: Float64Array, slack: Float64Array) {
    const { rowCount, weight } = problem;
    const perRow = (): Float64Array => new Float64Array(rowCount);
    this.problem = problem;
    this.x = x;
    this.r = slack;
    this.dx = new Float64Array(x.length);
    [this.y, this.p, this.q, this.gain, this.load] = [perRow(), perRow(), perRow(), perRow(), perRow()];
    [this.overUpper, this.overLower] = [perRow(), perRow()];
    [this.dr, this.dp, this.dq, this.dy] = [perRow(), perRow(), perRow(), perRow()];

    let total = 0;
    let absoluteRows = 0;
    for (let row = 0; row < rowCount; row++) {
      total += weight[row] * Math.abs(slack[row]);
      if (weight[row] > 0) absoluteRows++;
    }
    this.pairCount = 2 * absoluteRows;
    this.curved = absoluteRows < rowCount;
    const margin = total / absoluteRows + ABSOLUTE_GAP * problem.noise;
    for (let row = 0; row < rowCount; row++) {
      if (weight[row] === 0) continue;
      this.p[row] = Math.max(slack[row], 0) + margin / weight[row];
      this.q[row] = Math.max(-slack[row], 0) + margin / weight[row];
    }
  }

  objective(): number {
    const { rowCount, weight, curvature } = this.problem;
    const { r } = this;
    let sum = 0;
    for (let row = 0; row < rowCount; row++) {
      sum += weight[row] > 0 ? weight[row] * Math.abs(r[row]) : 0.5 * curvature[row] * r[row] * r[row];
    }
    return sum;
  }

  /** The multipliers start at 0 and keep Aᵀy + Cᵀλ = 0, so the gap is each row's cost less the bound that y gives. */
  gap(): number {
    const { rowCount, weight, curvature } = this.problem;
    const { r, y } = this;
    let sum = 0;
    for (let row = 0; row < rowCount; row++) {
      if (weight[row] > 0) sum += weight[row] * Math.abs(r[row]) - y[row] * r[row];
      else sum += (0.5 * (curvature[row] * r[row] - y[row]) ** 2) / curvature[row];
    }
    return sum;
  }

  advance(): void {
    const products = this.prepareGains();
    this.problem.factorise(this.gain);
    this.findDirection();
    const centring = (this.productsAfterStep() / products) ** 3;
    this.aimAt((centring * products) / this.pairCount);
    this.findDirection();
    this.move();
    if (Math.max(this.primalStep, this.dualStep) < STALLED_STEP) this.mostGain = Math.max(1, this.mostGain / 10);
  }

  /** Sets the gains, aims dp and dq at products of zero, and returns the sum of the products. */
  private prepareGains(): number {
    const { rowCount, weight, curvature, noise } = this.problem;
    const { p, q, y, dp, dq, gain, overUpper, overLower } = this;
    const least = noise / this.mostGain;
    let products = 0;
    for (let row = 0; row < rowCount; row++) {
      const w = weight[row];
      if (w === 0) {
        gain[row] = curvature[row];
        continue;
      }
      const upper = w - y[row];
      const lower = w + y[row];
      const overBoth = 1 / (upper * lower);
      overUpper[row] = lower * overBoth;
      overLower[row] = upper * overBoth;
      gain[row] = (w * w) / (w * w * (p[row] * lower + q[row] * upper) * overBoth + least);
      products += p[row] * upper + q[row] * lower;
      dp[row] = -p[row];
      dq[row] = -q[row];
    }
    return products;
  }

  /** Aims dp and dq at products of `goal`, allowing for the second-order term that the predictor left out. */
  private aimAt(goal: number): void {
    const { p, q, dp, dq, dy, overUpper, overLower } = this;
    for (let row = 0; row < p.length; row++) {
      dp[row] = (goal + dp[row] * dy[row]) * overUpper[row] - p[row];
      dq[row] = (goal - dq[row] * dy[row]) * overLower[row] - q[row];
    }
  }

  /** Completes the Newton direction from the parts of dp and dq that do not depend on dy, and finds its steps. */
  private findDirection(): void {
    this.setLoads();
    this.problem.solve(this.load, this.dx, this.dr);
    this.completeDirection();
    // Curvature ties the multipliers to the slacks, so both must then take the same step.
    const [primal, dual] = this.curved ? this.overshoot.fill(Math.max(...this.overshoot)) : this.overshoot;
    this.primalStep = Math.min(1, STEP_TO_BOUNDARY / primal);
    this.dualStep = Math.min(1, STEP_TO_BOUNDARY / dual);
  }

  private setLoads(): void {
    const { rowCount, weight } = this.problem;
    const { r, p, q, y, dp, dq, gain, load } = this;
    for (let row = 0; row < rowCount; row++) {
      const wanted = gain[row] * (p[row] + dp[row] - q[row] - dq[row] - r[row]);
      load[row] = weight[row] > 0 ? wanted - y[row] : wanted;
    }
  }

  private completeDirection(): void {
    const { rowCount, weight } = this.problem;
    const { p, q, y, dr, dp, dq, dy, gain, load, overUpper, overLower, overshoot } = this;
    overshoot.fill(0);
    for (let row = 0, primal = 0, dual = 0; row < rowCount; row++) {
      const change = gain[row] * dr[row] - load[row] - y[row];
      dy[row] = change;
      if (weight[row] === 0) continue;
      const up = change * overUpper[row];
      const down = -change * overLower[row];
      const pChange = (dp[row] += p[row] * up);
      const qChange = (dq[row] += q[row] * down);
      if (up > dual) overshoot[1] = dual = up;
      if (down > dual) overshoot[1] = dual = down;
      if (-pChange > primal * p[row]) overshoot[0] = primal = -pChange / p[row];
      if (-qChange > primal * q[row]) overshoot[0] = primal = -qChange / q[row];
    }
  }

  private productsAfterStep(): number {
    const { weight } = this.problem;
    const { p, q, y, dp, dq, dy, primalStep, dualStep } = this;
    let products = 0;
    for (let row = 0; row < p.length; row++) {
      const moved = y[row] + dualStep * dy[row];
      products += (p[row] + primalStep * dp[row]) * (weight[row] - moved);
      products += (q[row] + primalStep * dq[row]) * (weight[row] + moved);
    }
    return products;
  }

  private move(): void {
    const { x, r, p, q, y, dx, dr, dp, dq, dy, primalStep, dualStep } = this;
    addMultiple(x, primalStep, dx);
    for (let row = 0; row < p.length; row++) {
      r[row] += primalStep * dr[row];
      p[row] += primalStep * dp[row];
      q[row] += primalStep * dq[row];
      y[row] += dualStep * dy[row];
    }
  }
}
