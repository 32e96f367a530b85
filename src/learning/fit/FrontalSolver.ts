import { entryBetween, type FactorPattern } from "../../numeric/factorPattern.ts";
import { RowCombination } from "./RowCombination.ts";

/** A dense piece of the system: its own unknowns, then those of its nodes in the order of their elimination. */
interface Front {
  readonly own: number;
  readonly size: number;
  readonly steps: ArrayLike<number>;
  /** The block that joins each pair of those nodes, row by row over the upper triangle. */
  readonly blocks: readonly number[];
}

/** A term of the system's sum. It touches two neighbouring nodes, or one that is named twice. */
export interface Site {
  /** How many unknowns it has beside those of its nodes. */
  readonly own: number;
  readonly from: number;
  readonly to: number;
  /** Fills the solver's `matrix`, and is told where the unknowns of the two nodes start. */
  write(fromAt: number, toAt: number): void;
}

/** What is known of one site's own unknowns. It holds only during the call that is given it. */
export interface SitePosterior {
  readonly mean: Float64Array;
  covariance(one: number, other: number): number;
}

/**
 * Solves a symmetric quasi-definite system by the multifrontal method, and gives the variances of the solution by
 * Takahashi's recurrence. Each node of the pattern has `width` unknowns. The system is a sum over sites, whose own
 * unknowns are eliminated at once. A site is written again when it is read, since keeping them all would take twice the
 * memory of the rest.
 */
export class FrontalSolver {
  /** The upper triangle of the open site's matrix, in rows of `stride` that end with the right-hand side. */
  matrix = new Float64Array(0);
  stride = 0;
  private readonly pattern: FactorPattern;
  private readonly width: number;
  /** Each step's diagonal block, then each entry's. They hold the matrix, then its factor, and in the end its inverse. */
  private readonly blocks: Float64Array;
  /** The nodes' right-hand side, and in the end their solution. */
  private readonly values: Float64Array;
  private combination = new RowCombination(0);
  private mean = new Float64Array(0);
  /** The rows of the open front's own unknowns after elimination, while `matrix` takes the inverse. */
  private pivotRows = new Float64Array(0);

  constructor(pattern: FactorPattern, width: number) {
    this.pattern = pattern;
    this.width = width;
    this.blocks = new Float64Array((pattern.size + pattern.row.length) * width * width);
    this.values = new Float64Array(pattern.size * width);
  }

  /** Solves the sum of `count` sites, and has each read in turn. A site must be the same until it has been read. */
  solve(count: number, siteAt: (site: number) => Site, read: (site: number, posterior: SitePosterior) => void): void {
    const { size } = this.pattern;
    this.blocks.fill(0);
    this.values.fill(0);
    for (let site = 0; site < count; site++) this.passOn(this.openSite(siteAt(site)));
    for (let step = 0; step < size; step++) {
      const front = this.openNode(step);
      this.reduceRows(front, 1, front.own);
      this.passOn(front);
      this.exchangeOwnRows(step, "store");
    }
    for (let step = size - 1; step >= 0; step--) {
      this.substitute(this.openNode(step));
      this.exchangeOwnRows(step, "store");
    }
    const posterior = { mean: this.mean, covariance: (i: number, j: number) => this.matrix[i * this.stride + j] };
    for (let site = 0; site < count; site++) {
      this.substitute(this.openSite(siteAt(site)));
      read(site, posterior);
    }
  }

  /** After `solve`. */
  meanAt(node: number, unknown: number): number {
    return this.values[this.pattern.stepOf[node] * this.width + unknown];
  }

  varianceAt(node: number, unknown: number): number {
    const { width } = this;
    return this.blocks[(this.pattern.stepOf[node] * width + unknown) * width + unknown];
  }

  private open(own: number, steps: ArrayLike<number>, blocks: readonly number[]): Front {
    const size = own + steps.length * this.width;
    this.stride = size + 1;
    if (this.mean.length < size) {
      this.matrix = new Float64Array(size * this.stride);
      this.pivotRows = new Float64Array(size * this.stride);
      this.mean = new Float64Array(size);
      this.combination = new RowCombination(size);
    }
    this.matrix.fill(0, 0, size * this.stride);
    return { own, size, steps, blocks };
  }

  /** Has the site written, and reduces its own rows. */
  private openSite(site: Site): Front {
    const { pattern, width } = this;
    const { own, from, to } = site;
    const [a, b] = [pattern.stepOf[from], pattern.stepOf[to]];
    const [first, last] = [Math.min(a, b), Math.max(a, b)];
    const front =
      a === b
        ? this.open(own, [a], [a])
        : this.open(own, [first, last], [first, pattern.size + entryBetween(pattern, from, to), last]);
    site.write(own + (a > b ? width : 0), own + (b > a ? width : 0));
    this.reduceRows(front, 1, own);
    return front;
  }

  private openNode(step: number): Front {
    const { size, columnStart, row } = this.pattern;
    const steps = row.subarray(columnStart[step], columnStart[step + 1]);
    const blocks: number[] = [];
    for (let a = 0; a < steps.length; a++) {
      blocks.push(steps[a]);
      for (let b = a + 1, entry = columnStart[steps[a]]; b < steps.length; b++) {
        while (row[entry] !== steps[b]) entry++;
        blocks.push(size + entry);
      }
    }
    const front = this.open(this.width, steps, blocks);
    this.exchangeOwnRows(step, "load");
    return front;
  }

  /** Copies a node's rows between the blocks and its front. */
  private exchangeOwnRows(step: number, way: "load" | "store"): void {
    const { matrix, stride, width, blocks, values } = this;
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
      else values[step * width + i] = matrix[(i + 1) * stride - 1];
    }
  }

  /** Eliminates the open front's own unknowns from its rows from `first` up to `end`. Those above must be done. */
  private reduceRows({ own }: Front, first: number, end: number): void {
    const { matrix, stride, combination } = this;
    for (let i = first; i < end; i++) {
      for (let pivot = 0, row = 0; pivot < own && pivot < i; pivot++, row += stride) {
        if (matrix[row + i] !== 0) combination.add(row, matrix[row + i] / matrix[row + pivot]);
      }
      combination.subtractFrom(matrix, i * stride, i, stride);
    }
  }

  /** Adds to the open front's nodes what is left of it once its own unknowns are eliminated. */
  private passOn(front: Front): void {
    const { own, size, steps, blocks: joining } = front;
    const { matrix, stride, width, blocks, values } = this;
    this.reduceRows(front, own, size);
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

  /** From the solution and the inverse at the open front's nodes, works out those of its own unknowns, in their rows. */
  private substitute(front: Front): void {
    const { own, size } = front;
    const { matrix: inverse, stride, pivotRows, mean, combination } = this;
    pivotRows.set(inverse.subarray(0, own * stride));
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
      inverse[row + size] = mean[pivot] = value;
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
