import type { Grid } from "../../grid/grid.ts";

/** A model says where each thing stands. These lists say what stands at each place. */
export interface Members {
  readonly busesOfSubstation: readonly (readonly number[])[];
  readonly shuntsAtBus: readonly (readonly number[])[];
  readonly appliancesAtBus: readonly (readonly number[])[];
}

const known = new WeakMap<Grid, Members>();

/** Worked out once for each model. */
export function membersOf(network: Grid): Members {
  const { buses, substations, shunts, injectors } = network;
  const members = known.get(network) ?? {
    busesOfSubstation: group(substations.length, buses, ({ substation }) => substation),
    shuntsAtBus: group(buses.length, shunts, ({ bus }) => bus),
    appliancesAtBus: group(buses.length, injectors, ({ bus }) => bus),
  };
  known.set(network, members);
  return members;
}

function group<Item>(places: number, items: readonly Item[], placeOf: (item: Item) => number | undefined): number[][] {
  const groups = Array.from({ length: places }, (): number[] => []);
  items.forEach((item, position) => {
    const place = placeOf(item);
    if (place !== undefined) groups[place].push(position);
  });
  return groups;
}
