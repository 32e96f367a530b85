import type { Branch, Bus, Grid, Shunt } from "../grid.ts";

export const removedBus = (bus: Bus): Bus => ({ ...bus, isReference: false, shunt: { g: 0, b: 0 }, removed: true });
export const removedBranch = (branch: Branch): Branch => ({ ...branch, closed: false, removed: true });
export const removedShunt = (shunt: Shunt): Shunt => ({ ...shunt, steps: 0, removed: true });

/** A model with the equipment that a newer revision appended, marked as removed, so that its lists are as long. */
export function padded(model: Grid, newer: Grid): Grid {
  const extend = <Item>(own: readonly Item[], all: readonly Item[], absent: (item: Item) => Item): Item[] =>
    own.concat(all.slice(own.length).map(absent));
  return {
    ...model,
    buses: extend(model.buses, newer.buses, removedBus),
    branches: extend(model.branches, newer.branches, removedBranch),
    shunts: extend(model.shunts, newer.shunts, removedShunt),
    substations: extend(model.substations, newer.substations, (substation) => substation),
  };
}
