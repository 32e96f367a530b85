import type { FrontalSolver } from "./FrontalSolver.ts";

/** More than any equation of a branch has. */
const MOST_TERMS = 32;

/** A linear expression in the unknowns of the solver's open site. It is built term by term, and using it empties it. */
export class Row {
  private readonly solver: FrontalSolver;
  private readonly places = new Int32Array(MOST_TERMS);
  private readonly coefficients = new Float64Array(MOST_TERMS);
  private length = 0;

  constructor(solver: FrontalSolver) {
    this.solver = solver;
  }

  plus(place: number, coefficient: number): this {
    if (coefficient === 0) return this;
    this.places[this.length] = place;
    this.coefficients[this.length++] = coefficient;
    return this;
  }

  /** Adds the cost ((expression − target) / stdDev)². */
  shouldBe(target: number, stdDev: number): void {
    const { places, coefficients, length } = this;
    const { matrix, stride } = this.solver;
    const weight = 1 / (stdDev * stdDev);
    for (let a = 0; a < length; a++) {
      const weighted = weight * coefficients[a];
      const start = places[a] * stride;
      for (let b = 0; b < length; b++)
        if (places[b] >= places[a]) matrix[start + places[b]] += weighted * coefficients[b];
      matrix[start + stride - 1] += weighted * target;
    }
    this.length = 0;
  }

  /** Adds the expression to a sum that must be zero, whose multiplier is at `balance`. */
  joinsBalance(balance: number): void {
    const { places, coefficients, length } = this;
    const { matrix, stride } = this.solver;
    for (let a = 0; a < length; a++) {
      matrix[Math.min(places[a], balance) * stride + Math.max(places[a], balance)] += coefficients[a];
    }
    this.length = 0;
  }

  /** Lets such a sum be off by `stdDev`. */
  loosenBalance(balance: number, stdDev: number): void {
    const { matrix, stride } = this.solver;
    matrix[balance * stride + balance] -= stdDev * stdDev;
  }
}
