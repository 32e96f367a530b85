import { type Grid, openInModel } from "../../grid/grid.ts";
import { closedFlags, electricalIslands } from "../../grid/islands.ts";

/** What each bus is scheduled to put into the grid. The power flow adds what holds the voltages and covers the losses. */
export interface Injections {
  readonly active: Float64Array;
  readonly reactive: Float64Array;
}

/** The active load of each bus in the model, as a positive number. */
export function busLoads(grid: Grid): Float64Array {
  const loads = new Float64Array(grid.buses.length);
  for (const { kind, bus, p } of grid.injectors) if (kind === "LOAD") loads[bus] -= p;
  return loads;
}

/** Multiplies each bus's load by its factor, and every generator by the factor of its island's total load. */
export function dispatch(grid: Grid, loadFactor: Float64Array): Injections {
  const { count, groupOf } = electricalIslands(grid, closedFlags(grid, openInModel(grid)));
  const modelLoad = new Float64Array(count);
  const presentLoad = new Float64Array(count);
  busLoads(grid).forEach((load, bus) => {
    modelLoad[groupOf[bus]] += load;
    presentLoad[groupOf[bus]] += load * loadFactor[bus];
  });
  const generationFactor = modelLoad.map((load, island) => (load > 0 ? presentLoad[island] / load : 1));

  const active = new Float64Array(grid.buses.length);
  const reactive = new Float64Array(grid.buses.length);
  for (const { kind, bus, p, q } of grid.injectors) {
    const factor = kind === "LOAD" ? loadFactor[bus] : kind === "GENERATOR" ? generationFactor[groupOf[bus]] : 1;
    active[bus] += factor * p;
    reactive[bus] += factor * q;
  }
  return { active, reactive };
}
