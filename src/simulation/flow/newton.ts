import type { FlowProblem, PolarVoltages } from "./flowProblem.ts";

/** A solvable case needs under ten; the rest leaves room for shortened steps. */
const MOST_ITERATIONS = 30;

/** Per unit: ten million times below a meter's noise. */
const MISMATCH_TOLERANCE = 1e-10;

/** Radians, or relative magnitude. Across a tiny impedance, rounding keeps the mismatch above its tolerance. */
const STEP_TOLERANCE = 1e-10;

/** Radians, or relative magnitude. Longer steps can leap to the solution at collapsed voltage. */
const LONGEST_STEP = 0.5;

/** Newton's method in polar form, from `voltages` and in place. Returns whether it converged. */
export function newton(problem: FlowProblem, voltages: PolarVoltages): boolean {
  const { matrix } = problem.network;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const step = linearise(problem, voltages);
    if (largest(step) < MISMATCH_TOLERANCE) return true;
    matrix.factorise();
    matrix.solve(step);
    const length = largest(step);
    if (!Number.isFinite(length)) return false;
    const share = Math.min(1, LONGEST_STEP / length);
    for (let at = 0; at < voltages.length; at++) voltages[at] += share * step[at];
    if (length < STEP_TOLERANCE) return true;
  }
  return false;
}

/** Per unit. */
export function largestMismatch(problem: FlowProblem, voltages: PolarVoltages): number {
  return largest(linearise(problem, voltages));
}

/**
 * Writes the Jacobian into the network's matrix and returns the power mismatch. A term draws s = Vᵢ·conj(y·Vₖ) from
 * node i, so ∂s/∂θᵢ = js, ∂s/∂θₖ = −js and ∂s/∂ln|Vᵢ| = ∂s/∂ln|Vₖ| = s. A fixed unknown gets a row of the identity.
 */
function linearise({ network, closed, scheduled, free }: FlowProblem, voltages: PolarVoltages): Float64Array {
  const { nodeCount, row, column, g, b, block, diagonal } = network;
  const jacobian = network.matrix.values.fill(0);
  const real = new Float64Array(nodeCount);
  const imaginary = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const magnitude = Math.exp(voltages[2 * node + 1]);
    real[node] = magnitude * Math.cos(voltages[2 * node]);
    imaginary[node] = magnitude * Math.sin(voltages[2 * node]);
    jacobian[diagonal[node]] = 1 - free[2 * node];
    jacobian[diagonal[node] + 3] = 1 - free[2 * node + 1];
  }

  const mismatch = scheduled.map((power, at) => power * free[at]);
  for (let term = 0; term < row.length; term++) {
    if (term < 4 * closed.length && !closed[term >> 2]) continue;
    const i = row[term];
    const k = column[term];
    const currentReal = g[term] * real[k] - b[term] * imaginary[k];
    const currentImaginary = g[term] * imaginary[k] + b[term] * real[k];
    const p = real[i] * currentReal + imaginary[i] * currentImaginary;
    const q = imaginary[i] * currentReal - real[i] * currentImaginary;
    const own = diagonal[i];
    const other = block[term];
    if (free[2 * i]) {
      mismatch[2 * i] -= p;
      jacobian[own] -= q;
      jacobian[own + 1] += p;
      jacobian[other] += q;
      jacobian[other + 1] += p;
    }
    if (free[2 * i + 1]) {
      mismatch[2 * i + 1] -= q;
      jacobian[own + 2] += p;
      jacobian[own + 3] += q;
      jacobian[other + 2] -= p;
      jacobian[other + 3] += q;
    }
  }
  return mismatch;
}

function largest(values: Float64Array): number {
  let most = 0;
  for (let at = 0; at < values.length; at++) most = Math.max(most, Math.abs(values[at]));
  return most;
}
