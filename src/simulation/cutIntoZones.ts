import { type Grid, openInModel } from "../grid/grid.ts";
import { closedFlags } from "../grid/islands.ts";
import { branchGraph, breadthFirst } from "./branchGraph.ts";
import { busLoads } from "./flow/dispatch.ts";
import type { Random } from "./random.ts";

/** As many as the New York system has, whose measured load the zones follow. */
export const ZONE_COUNT = 11;

/** The zone of each bus. Zones grow at one pace from random load buses; an island that none reaches joins the first. */
export function cutIntoZones(grid: Grid, random: Random): Int32Array {
  const loads = busLoads(grid);
  const centres = random.sample(
    [...loads.keys()].filter((bus) => loads[bus] > 0),
    ZONE_COUNT,
  );
  const zoneOf = new Int32Array(grid.buses.length);
  centres.forEach((bus, zone) => (zoneOf[bus] = zone));
  const graph = branchGraph(grid, closedFlags(grid, openInModel(grid)));
  for (const { bus, parent } of breadthFirst(graph, centres)) zoneOf[bus] = zoneOf[parent];
  return zoneOf;
}
