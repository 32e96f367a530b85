/** A sum of multiples of a dense matrix's rows. Nearly all the arithmetic of learning is done here. */
export class RowCombination {
  private readonly starts: Int32Array;
  private readonly factors: Float64Array;
  private count = 0;

  constructor(mostRows: number) {
    this.starts = new Int32Array(mostRows + 3);
    this.factors = new Float64Array(mostRows + 3);
  }

  /** Adds the row that begins at `start`. */
  add(start: number, factor: number): void {
    this.starts[this.count] = start;
    this.factors[this.count++] = factor;
  }

  /** Subtracts the sum from the row at `target`, in the columns from `first` up to `end`, and empties it. */
  // prettier-ignore
  subtractFrom(matrix: Float64Array, target: number, first: number, end: number): void {
    const { starts, factors } = this;
    // Four rows at a time, since reading and writing the target costs more than the products do.
    while (this.count % 4 !== 0) this.add(starts[0], 0);
    for (let at = 0; at < this.count; at += 4) {
      const a = starts[at], b = starts[at + 1], c = starts[at + 2], d = starts[at + 3];
      const p = factors[at], q = factors[at + 1], r = factors[at + 2], s = factors[at + 3];
      for (let j = first; j < end; j++) {
        matrix[target + j] -= p * matrix[a + j] + q * matrix[b + j] + (r * matrix[c + j] + s * matrix[d + j]);
      }
    }
    this.count = 0;
  }
}
