import type { Priors } from "./Priors.ts";
import type { Posterior, StackedFit } from "./StackedFit.ts";

// Evidence is twice the logarithm of the odds that an unknown comes from its wide prior and not from its family's.
// Dividing its posterior by the prior that it had leaves what all else says of it: a `value`, with the variance `doubt`.

export function evidenceOf(
  fit: StackedFit,
  priors: Priors,
  posterior: Posterior,
  prior: Float64Array,
  unknown: number,
): number {
  const variance = posterior.variance[unknown];
  const doubt = 1 / (1 / variance - 1 / prior[unknown] ** 2);
  const value = (posterior.mean[unknown] * doubt) / variance;
  if (!(doubt > 0 && doubt < Infinity) || !fit.allows(unknown, value, 2 * Math.sqrt(doubt))) return 0;
  const narrow = doubt + priors.usual(unknown) ** 2;
  const wide = doubt + priors.gross[unknown] ** 2;
  return value * value * (1 / narrow - 1 / wide) - Math.log(wide / narrow);
}

/** The same for two at once. Meters at the two ends of a branch that err alike vouch for each other when tested singly. */
export function evidenceOfTwins(
  priors: Priors,
  { mean, variance }: Posterior,
  prior: Float64Array,
  { one, other, covariance }: Posterior["twins"][number],
): number {
  const precision = inverse({ a: variance[one], b: covariance, c: variance[other] });
  const doubt = inverse(plusDiagonal(precision, -1 / prior[one] ** 2, -1 / prior[other] ** 2));
  if (!(doubt.a > 0 && determinant(doubt) > 0)) return 0;
  const value = times(doubt, times(precision, { x: mean[one], y: mean[other] }));
  const misfit = (oneStdDev: number, otherStdDev: number): number => {
    const total = plusDiagonal(doubt, oneStdDev ** 2, otherStdDev ** 2);
    const { x, y } = times(inverse(total), value);
    return x * value.x + y * value.y + Math.log(determinant(total));
  };
  return misfit(prior[one], prior[other]) - misfit(priors.gross[one], priors.gross[other]) || 0;
}

/** The matrix with the rows (a, b) and (b, c). */
interface Symmetric {
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

interface Pair {
  readonly x: number;
  readonly y: number;
}

function determinant({ a, b, c }: Symmetric): number {
  return a * c - b * b;
}

function inverse(matrix: Symmetric): Symmetric {
  const scale = 1 / determinant(matrix);
  return { a: scale * matrix.c, b: -scale * matrix.b, c: scale * matrix.a };
}

function plusDiagonal({ a, b, c }: Symmetric, first: number, second: number): Symmetric {
  return { a: a + first, b, c: c + second };
}

function times({ a, b, c }: Symmetric, { x, y }: Pair): Pair {
  return { x: a * x + b * y, y: b * x + c * y };
}
