import { tapRange } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import { NOMINAL_BASE_MVA } from "../../grid/sensor.ts";
import { analysePattern, entryBetween, type FactorPattern } from "../../numeric/factorPattern.ts";
import { median } from "../../numeric/median.ts";

/**
 * A grid's structure as flat arrays, and the base on which the estimator works. ./parameters.ts has its values.
 *
 * A state is one array. Bus b has its voltage at 4b and its injected current at 4b + 2, and branch k has a current
 * of its own at 4·busCount + 2k. That current is the whole series current of an open or a stiff branch, and for any
 * other branch the slack: what flows beyond Ohm's law.
 */
export interface Network {
  readonly busCount: number;
  readonly branchCount: number;
  readonly stateSize: number;
  readonly baseMva: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The branches at each bus. */
  readonly branchesAt: readonly (readonly number[])[];
  /** The branches that have a tap changer. */
  readonly tapped: readonly number[];
  /** 1 for a switch, or a branch so short that its current cannot be had from a difference of voltages. */
  readonly stiff: Uint8Array;
  readonly pattern: FactorPattern;
  /** The pattern's entry that joins each branch's two buses. */
  readonly entry: Int32Array;
}

/** Per unit. Below it, the square of the admittance would cost the factorisation half its digits. */
const STIFF_IMPEDANCE = 5e-5;
/** Per unit. A grid whose median impedance is higher is a distribution grid, and gets a base to suit. */
const HIGHEST_MEDIAN_IMPEDANCE = 0.5;

const networks = new WeakMap<Grid, Network>();

/** Ordering and symbolic analysis happen here, once for each grid object. */
export function networkOf(grid: Grid): Network {
  const network = networks.get(grid) ?? compile(grid);
  networks.set(grid, network);
  return network;
}

/** Depends on the impedances in ohms alone, so that the model's own choice of base changes nothing. */
function chooseBase({ branches, baseMva }: Grid): number {
  const perMva = median(branches.map(({ r, x }) => Math.hypot(r, x) / baseMva).filter((size) => size > 0));
  let base = NOMINAL_BASE_MVA;
  while (perMva * base > HIGHEST_MEDIAN_IMPEDANCE * (1 + 1e-9)) base /= 10;
  return base;
}

function compile(grid: Grid): Network {
  const busCount = grid.buses.length;
  const branchCount = grid.branches.length;
  const baseMva = chooseBase(grid);
  const from = Int32Array.from(grid.branches, (branch) => branch.from);
  const to = Int32Array.from(grid.branches, (branch) => branch.to);
  const pattern = analysePattern(busCount, from, to);
  const branchesAt = grid.buses.map((): number[] => []);
  grid.branches.forEach((branch, k) => {
    branchesAt[branch.from].push(k);
    branchesAt[branch.to].push(k);
  });
  return {
    busCount,
    branchCount,
    stateSize: 4 * busCount + 2 * branchCount,
    baseMva,
    from,
    to,
    branchesAt,
    tapped: grid.branches.flatMap((branch, k) => (tapRange(branch) ? [k] : [])),
    stiff: Uint8Array.from(grid.branches, ({ r, x }) =>
      Number((Math.hypot(r, x) * baseMva) / grid.baseMva < STIFF_IMPEDANCE),
    ),
    pattern,
    entry: from.map((bus, branch) => entryBetween(pattern, bus, to[branch])),
  };
}

/** Where a branch's own current is in a state. */
export function branchOffset({ busCount }: Network, branch: number): number {
  return 4 * busCount + 2 * branch;
}

/** A terminal is a place where current is measured: a bus's injection (numbered as the bus), or a branch's end. */
export function endTerminal({ busCount }: Network, branch: number, end: 0 | 1): number {
  return busCount + 2 * branch + end;
}

/** The angle by which a small change of state turns a bus's voltage. */
export function turnAt(state: Float64Array, change: Float64Array, bus: number): number {
  const at = 4 * bus;
  return (state[at] * change[at + 1] - state[at + 1] * change[at]) / (state[at] ** 2 + state[at + 1] ** 2);
}

export function otherEnd({ from, to }: Network, branch: number, bus: number): number {
  return from[branch] === bus ? to[branch] : from[branch];
}

/** The buses given, and those within so many branches of one. */
export function withinHops(network: Network, buses: readonly number[], hops: number): Set<number> {
  const found = new Set(buses);
  for (let hop = 0; hop < hops; hop++) {
    for (const bus of [...found])
      for (const branch of network.branchesAt[bus]) found.add(otherEnd(network, branch, bus));
  }
  return found;
}
