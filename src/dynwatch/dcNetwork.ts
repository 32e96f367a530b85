import type { Branch, Grid } from "../grid/grid.ts";
import { closedFlags, electricalIslands, membersOf } from "../grid/islands.ts";
import { analysePattern, entryBetween, type FactorPattern } from "../numeric/factorPattern.ts";
import { quantile } from "../numeric/weightedQuantiles.ts";

/** A switch's reactance as a share of the median branch's: near enough to none, and far enough from rounding. */
const SWITCH_REACTANCE_SHARE = 1e-5;

/** A pivot this small beside its bus's susceptances means that negative reactances cancel positive ones. */
const SMALLEST_PIVOT_SHARE = 1e-10;

/** The DC model of a grid with every branch closed, factorised as L·D·Lᵀ. */
export class DcNetwork {
  private readonly grid: Grid;
  private readonly pattern: FactorPattern;
  private readonly pivot: Float64Array;
  private readonly lower: Float64Array;
  private susceptance: Float64Array;

  constructor(grid: Grid) {
    const { buses, branches } = grid;
    this.grid = grid;
    this.pattern = analysePattern(
      buses.length,
      branches.map(({ from }) => from),
      branches.map(({ to }) => to),
    );
    this.pivot = new Float64Array(buses.length);
    this.lower = new Float64Array(this.pattern.row.length);
    this.susceptance = susceptances(branches);
    if (!this.factorise()) {
      // With every reactance positive the matrix is definite, and cannot fail.
      this.susceptance = this.susceptance.map(Math.abs);
      this.factorise();
    }
  }

  /** The flow on each branch, for injections that sum to 0 in every island. */
  flows(injection: Float64Array): Float64Array {
    const { size, order, stepOf, columnStart, row } = this.pattern;
    const { lower, pivot } = this;
    const angle = Float64Array.from(order, (bus) => injection[bus]);
    for (let column = 0; column < size; column++) {
      for (let entry = columnStart[column]; entry < columnStart[column + 1]; entry++) {
        angle[row[entry]] -= lower[entry] * angle[column];
      }
    }
    for (let column = size - 1; column >= 0; column--) {
      angle[column] /= pivot[column];
      for (let entry = columnStart[column]; entry < columnStart[column + 1]; entry++) {
        angle[column] -= lower[entry] * angle[row[entry]];
      }
    }
    return this.susceptance.map((susceptance, branch) => {
      const { from, to } = this.grid.branches[branch];
      return susceptance * (angle[stepOf[from]] - angle[stepOf[to]]);
    });
  }

  /** Returns false if a pivot vanishes. */
  private factorise(): boolean {
    const { size, columnStart, row, pairEntry } = this.pattern;
    const { lower, pivot } = this;
    const scale = this.assemble();
    let sound = true;
    for (let column = 0, pair = 0; column < size; column++) {
      sound &&= Math.abs(pivot[column]) > SMALLEST_PIVOT_SHARE * scale[column];
      const end = columnStart[column + 1];
      for (let a = columnStart[column]; a < end; a++) {
        const multiplier = lower[a] / pivot[column];
        pivot[row[a]] -= multiplier * lower[a];
        for (let b = a + 1; b < end; b++) lower[pairEntry[pair++]] -= multiplier * lower[b];
        lower[a] = multiplier;
      }
    }
    return sound;
  }

  /** Fills in the susceptance matrix, and returns the sum of the absolute susceptances in each row. */
  private assemble(): Float64Array {
    const { grid, pattern, lower, pivot } = this;
    const scale = new Float64Array(pattern.size);
    pivot.fill(0);
    lower.fill(0);
    grid.branches.forEach(({ from, to }, branch) => {
      if (from === to) return;
      lower[entryBetween(pattern, from, to)] -= this.susceptance[branch];
      for (const bus of [from, to]) {
        pivot[pattern.stepOf[bus]] += this.susceptance[branch];
        scale[pattern.stepOf[bus]] += Math.abs(this.susceptance[branch]);
      }
    });
    // Balanced injections send nothing through this one tie from each island to ground.
    for (const [bus] of membersOf(electricalIslands(grid, closedFlags(grid, [])))) {
      pivot[pattern.stepOf[bus]] += scale[pattern.stepOf[bus]] || 1;
    }
    return scale;
  }
}

function susceptances(branches: readonly Branch[]): Float64Array {
  const reactances = branches.map(({ r, x, tap }) => (x || Math.abs(r)) * tap);
  const typical = quantile(reactances.filter(Boolean).map(Math.abs), 0.5) || 1;
  const least = SWITCH_REACTANCE_SHARE * typical;
  return Float64Array.from(reactances, (reactance) => 1 / (Math.abs(reactance) < least ? least : reactance));
}
