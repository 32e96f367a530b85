import type { Admittance, Grid } from "../../grid/grid.ts";
import { BusGroups } from "../../grid/islands.ts";
import { analysePattern } from "../../numeric/factorPattern.ts";
import { BlockLu } from "./blockLu.ts";
import { hasImpedance, twoPort } from "./twoPort.ts";

/**
 * A grid whose buses are merged into nodes across its closed switches, with its admittance matrix as a list of terms:
 * four for each branch, in the order of `TwoPort`, then one for each bus's shunt. Open branches stay in the list.
 */
export class NodalNetwork {
  readonly grid: Grid;
  readonly closedSwitches: readonly number[];
  readonly nodeCount: number;
  readonly nodeOf: Int32Array;
  /** On the pattern of the admittance matrix, for whoever has equations to solve on it. */
  readonly matrix: BlockLu;
  /** A term draws the current (g + jb)·V[column] from the node `row`, and lies in the matrix at `block`. */
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly g: Float64Array;
  readonly b: Float64Array;
  readonly block: Int32Array;
  /** For each node, its block on the diagonal. */
  readonly diagonal: Int32Array;

  /** `like` has the same branches and closed switches, and hands its matrix on. */
  constructor(grid: Grid, closedSwitches: readonly number[], like?: NodalNetwork) {
    const groups = new BusGroups(grid.buses.length);
    for (const branch of closedSwitches) groups.join(grid.branches[branch].from, grid.branches[branch].to);
    const { count, groupOf: nodeOf } = groups.partition();

    const terms: [row: number, column: number, admittance: Admittance][] = [];
    for (const branch of grid.branches) {
      const { fromFrom, fromTo, toFrom, toTo } = twoPort(branch);
      const from = nodeOf[branch.from];
      const to = nodeOf[branch.to];
      terms.push([from, from, fromFrom], [from, to, fromTo], [to, from, toFrom], [to, to, toTo]);
    }
    grid.buses.forEach(({ shunt }, bus) => terms.push([nodeOf[bus], nodeOf[bus], shunt]));

    this.grid = grid;
    this.closedSwitches = closedSwitches;
    this.nodeCount = count;
    this.nodeOf = nodeOf;
    this.row = Int32Array.from(terms, ([row]) => row);
    this.column = Int32Array.from(terms, ([, column]) => column);
    this.g = Float64Array.from(terms, ([, , { g }]) => g);
    this.b = Float64Array.from(terms, ([, , { b }]) => b);
    this.matrix = like?.matrix ?? new BlockLu(analysePattern(count, this.row, this.column));
    this.block = like?.block ?? Int32Array.from(terms, ([row, column]) => this.matrix.blockAt(row, column));
    this.diagonal = like?.diagonal ?? Int32Array.from({ length: count }, (_, node) => this.matrix.blockAt(node, node));
  }
}

export function closedSwitchesOf(grid: Grid, closed: Uint8Array): number[] {
  const switches: number[] = [];
  grid.branches.forEach((branch, index) => {
    if (closed[index] && !hasImpedance(branch)) switches.push(index);
  });
  return switches;
}
