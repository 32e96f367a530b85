import { entryBetween, type FactorPattern } from "../../numeric/factorPattern.ts";
import { RowCombination } from "./RowCombination.ts";

/** A dense piece of the system: its own unknowns, then those of its nodes in the order of their elimination. */
interface Front {
  readonly own: number;
  readonly size: number;
  readonly steps: ArrayLike<number>;
  /** The block that joins each pair of those nodes, row by row over the upper triangle. */
  readonly blocks: Int32Array;
  /** The rows of its own unknowns after elimination, each with its right-hand side at the end. */
  readonly pivotRows: Float64Array;
}

/** What is known of one site's own unknowns. It holds only during the call that is given it. */
export interface SitePosterior {
  readonly mean: Float64Array;
  covariance(one: number, other: number): number;
}

/**
 * Solves a symmetric quasi-definite system by the multifrontal method, and gives the variances of the solution by
 * Takahashi's recurrence. Each node of the pattern has `width` unknowns. The system is a sum over sites, each of which
 * touches one node or two neighbours, and has further unknowns of its own that are eliminated at once.
 */
export class FrontalSolver {
  /** The upper triangle of the open site's matrix, in rows of `stride` that end with the right-hand side. */
  matrix = new Float64Array(0);
  stride = 0;
  private readonly pattern: FactorPattern;
  private readonly width: number;
  /** Each step's diagonal block, then each entry's. They hold the matrix, and in the end its inverse. */
  private readonly blocks: Float64Array;
  /** The nodes' right-hand side, and in the end their solution. */
  private readonly values: Float64Array;
  private readonly sites: Front[] = [];
  private combination = new RowCombination(0);
  private mean = new Float64Array(0);
  private pool = new Float64Array(0);

  constructor(pattern: FactorPattern, width: number) {
    this.pattern = pattern;
    this.width = width;
    this.blocks = new Float64Array((pattern.size + pattern.row.length) * width * width);
    this.values = new Float64Array(pattern.size * width);
  }

  /** Adds a site. `write` fills `matrix`, and is told where the unknowns of the two nodes, which may be one, start. */
  addSite(own: number, one: number, other: number, write: (oneAt: number, otherAt: number) => void): void {
    const { pattern, width } = this;
    const [a, b] = [pattern.stepOf[one], pattern.stepOf[other]];
    const [first, last] = [Math.min(a, b), Math.max(a, b)];
    const site =
      a === b
        ? this.open(own, [a], Int32Array.of(a))
        : this.open(own, [first, last], Int32Array.of(first, pattern.size + entryBetween(pattern, one, other), last));
    write(own + (a > b ? width : 0), own + (b > a ? width : 0));
    this.eliminate(site);
    this.sites.push(site);
  }

  /** Ends the solver's work. The sites are read in the order in which they were added. */
  solve(read: (site: number, posterior: SitePosterior) => void): void {
    const nodes = Array.from({ length: this.pattern.size }, (_, step) => this.eliminateNode(step));
    for (let step = nodes.length - 1; step >= 0; step--) {
      this.substitute(nodes[step]);
      this.exchangeOwnRows(step, "store");
    }
    const posterior = { mean: this.mean, covariance: (i: number, j: number) => this.matrix[i * this.stride + j] };
    this.sites.forEach((site, at) => {
      this.substitute(site);
      read(at, posterior);
    });
  }

  /** After `solve`. */
  meanAt(node: number, unknown: number): number {
    return this.values[this.pattern.stepOf[node] * this.width + unknown];
  }

  varianceAt(node: number, unknown: number): number {
    const { width } = this;
    return this.blocks[(this.pattern.stepOf[node] * width + unknown) * width + unknown];
  }

  private open(own: number, steps: ArrayLike<number>, blocks: Int32Array): Front {
    const size = own + steps.length * this.width;
    this.stride = size + 1;
    if (this.mean.length < size) {
      this.matrix = new Float64Array(size * this.stride);
      this.mean = new Float64Array(size);
      this.combination = new RowCombination(size);
    }
    this.matrix.fill(0, 0, size * this.stride);
    const length = own * this.stride;
    if (this.pool.length < length) this.pool = new Float64Array(Math.max(length, this.blocks.length >> 2));
    const pivotRows = this.pool.subarray(0, length);
    this.pool = this.pool.subarray(length);
    return { own, size, steps, blocks, pivotRows };
  }

  private eliminateNode(step: number): Front {
    const { size, columnStart, row } = this.pattern;
    const steps = row.subarray(columnStart[step], columnStart[step + 1]);
    const blocks = new Int32Array((steps.length * (steps.length + 1)) / 2);
    for (let a = 0, pair = 0; a < steps.length; a++) {
      blocks[pair++] = steps[a];
      for (let b = a + 1, entry = columnStart[steps[a]]; b < steps.length; b++) {
        while (row[entry] !== steps[b]) entry++;
        blocks[pair++] = size + entry;
      }
    }
    const front = this.open(this.width, steps, blocks);
    this.exchangeOwnRows(step, "load");
    this.eliminate(front);
    return front;
  }

  /** Copies a node's rows between the blocks and its front. */
  private exchangeOwnRows(step: number, way: "load" | "store"): void {
    const { matrix, stride, width, blocks, values, mean } = this;
    const { size, columnStart } = this.pattern;
    for (let part = 0; part * width < stride - 1; part++) {
      let at = (part === 0 ? step : size + columnStart[step] + part - 1) * width * width;
      for (let i = 0; i < width; i++) {
        const start = i * stride + part * width;
        if (way === "load") for (let j = start; j < start + width; j++) matrix[j] = blocks[at++];
        else for (let j = start; j < start + width; j++) blocks[at++] = matrix[j];
      }
    }
    for (let i = 0; i < width; i++) {
      if (way === "load") matrix[(i + 1) * stride - 1] = values[step * width + i];
      else values[step * width + i] = mean[i];
    }
  }

  /** Eliminates the open front's own unknowns, and adds what is left to its nodes. */
  private eliminate({ own, size, steps, blocks: joining, pivotRows }: Front): void {
    const { matrix, stride, width, blocks, values } = this;
    const { combination } = this;
    for (let i = 1; i < size; i++) {
      for (let pivot = 0, row = 0; pivot < own && pivot < i; pivot++, row += stride) {
        if (matrix[row + i] !== 0) combination.add(row, matrix[row + i] / matrix[row + pivot]);
      }
      combination.subtractFrom(matrix, i * stride, i, stride);
    }
    pivotRows.set(matrix.subarray(0, pivotRows.length));

    for (let a = 0, pair = 0; a < steps.length; a++) {
      const top = (own + a * width) * stride;
      for (let b = a; b < steps.length; b++) {
        let at = joining[pair++] * width * width;
        for (let i = 0, start = top + own + b * width; i < width; i++, start += stride) {
          for (let j = start; j < start + width; j++) blocks[at++] += matrix[j];
        }
      }
      for (let i = 0; i < width; i++) values[steps[a] * width + i] += matrix[top + i * stride + size];
    }
  }

  /** From the solution and the inverse at a front's nodes, works out those of its own unknowns. */
  private substitute(front: Front): void {
    const { own, size, pivotRows } = front;
    const stride = (this.stride = size + 1);
    const { matrix: inverse, mean, combination } = this;
    this.gather(front);
    for (let pivot = own - 1; pivot >= 0; pivot--) {
      const row = pivot * stride;
      const scale = 1 / pivotRows[row + pivot];
      let value = pivotRows[row + size] * scale;
      for (let j = pivot + 1; j < size; j++) inverse[row + j] = 0;
      for (let i = pivot + 1; i < size; i++) {
        const factor = pivotRows[row + i] * scale;
        if (factor === 0) continue;
        value -= factor * mean[i];
        combination.add(i * stride, factor);
      }
      combination.subtractFrom(inverse, row, pivot + 1, size);
      let variance = scale;
      for (let j = pivot + 1; j < size; j++) {
        variance -= scale * pivotRows[row + j] * inverse[row + j];
        inverse[j * stride + pivot] = inverse[row + j];
      }
      inverse[row + pivot] = variance;
      mean[pivot] = value;
    }
  }

  private gather({ own, steps, blocks: joining }: Front): void {
    const { matrix, stride, width, blocks, values, mean } = this;
    for (let a = 0, pair = 0; a < steps.length; a++) {
      const top = own + a * width;
      for (let b = a; b < steps.length; b++) {
        const left = own + b * width;
        let at = joining[pair++] * width * width;
        for (let i = top; i < top + width; i++) {
          for (let j = left; j < left + width; j++) matrix[i * stride + j] = matrix[j * stride + i] = blocks[at++];
        }
      }
      for (let i = 0; i < width; i++) mean[top + i] = values[steps[a] * width + i];
    }
  }
}
