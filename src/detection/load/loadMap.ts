import type { Grid } from "../../grid/grid.ts";

/** Enough to hold a falsified set round any of its loads, and few enough to lie in one area. */
const NEIGHBOURS = 8;

/** What the model says about whose injection is whose. */
export interface LoadMap {
  /** The buses at which nothing is dispatched. One without any equipment counts, since a model may omit its loads. */
  readonly loads: readonly number[];
  /** The rest, whose injection an operator may change at will. */
  readonly dispatched: readonly number[];
  readonly isDispatched: Uint8Array;
  /** For each bus, the size of its loads in the model, per unit. */
  readonly modelLoad: Float64Array;
  /** And their reactive over their active power. */
  readonly modelTangent: Float64Array;
  /** 1 for each bus whose voltage is held. */
  readonly isRegulated: Uint8Array;
  /** For each bus that may have a load, the nearest others that do, in hops. */
  readonly neighbours: readonly (readonly number[])[];
}

const known = new WeakMap<Grid, LoadMap>();

export function loadMap(grid: Grid): LoadMap {
  const map = known.get(grid) ?? buildLoadMap(grid);
  known.set(grid, map);
  return map;
}

function buildLoadMap(grid: Grid): LoadMap {
  const isDispatched = new Uint8Array(grid.buses.length);
  const modelLoad = new Float64Array(grid.buses.length);
  const modelTangent = new Float64Array(grid.buses.length);
  const isRegulated = Uint8Array.from(grid.buses, ({ isReference }) => Number(isReference));
  for (const { kind, bus, p, q, voltageSetpoint } of grid.injectors) {
    if (kind === "LOAD") modelLoad[bus] += Math.abs(p);
    if (kind === "LOAD" && p !== 0) modelTangent[bus] = q / p;
    if (voltageSetpoint !== null) isRegulated[bus] = 1;
  }
  for (const { kind, bus, p } of grid.injectors) {
    // A generator that gives no power beside a load is there to hold the voltage.
    const isCondenser = kind === "GENERATOR" && p === 0 && modelLoad[bus] > 0 && !grid.buses[bus].isReference;
    if (kind !== "LOAD" && !isCondenser) isDispatched[bus] = 1;
  }

  const buses = [...grid.buses.keys()];
  const hasLoads = modelLoad.some((load) => load > 0);
  const mayHaveLoad = (bus: number): boolean => !isDispatched[bus] && (!hasLoads || modelLoad[bus] > 0);
  const adjacent = grid.buses.map((): number[] => []);
  for (const { from, to } of grid.branches) {
    adjacent[from].push(to);
    adjacent[to].push(from);
  }
  return {
    loads: buses.filter((bus) => !isDispatched[bus]),
    dispatched: buses.filter((bus) => isDispatched[bus]),
    isDispatched,
    modelLoad,
    modelTangent,
    isRegulated,
    neighbours: buses.map((bus) => (mayHaveLoad(bus) ? nearest(bus, adjacent, mayHaveLoad) : [])),
  };
}

function nearest(start: number, adjacent: readonly number[][], wanted: (bus: number) => boolean): number[] {
  const found: number[] = [];
  const reached = new Set([start]);
  // A set is walked in the order of its insertions, so this is a breadth-first search.
  for (const bus of reached) {
    if (bus !== start && wanted(bus) && found.push(bus) === NEIGHBOURS) break;
    for (const next of adjacent[bus]) reached.add(next);
  }
  return found;
}
