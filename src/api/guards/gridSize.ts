import { tapRange } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import { membersOf } from "../answers/members.ts";

/** The lengths of the lists that a query can ask a grid for. */
export interface GridSize {
  readonly buses: number;
  readonly branches: number;
  readonly sensors: number;
  readonly revisions: number;
  readonly transformers: number;
  readonly shunts: number;
  readonly substations: number;
  readonly appliances: number;
  /** The most buses in one substation. */
  readonly largestSubstation: number;
  /** The most shunts, or appliances, at one bus. */
  readonly busiestBus: number;
}

type NetworkSize = Omit<GridSize, "sensors" | "revisions">;

const sizes = new WeakMap<Grid, NetworkSize>();

export function sizeOf({ network, sensors, revisions }: StoredGrid): GridSize {
  const size = sizes.get(network) ?? measure(network);
  sizes.set(network, size);
  return { ...size, sensors: sensors.length, revisions: revisions.length };
}

function measure(network: Grid): NetworkSize {
  const longest = (lists: readonly (readonly number[])[]): number =>
    lists.reduce((most, { length }) => Math.max(most, length), 0);
  const members = membersOf(network);
  return {
    buses: network.buses.length,
    branches: network.branches.length,
    transformers: network.branches.filter(tapRange).length,
    shunts: network.shunts.length,
    substations: network.substations.length,
    appliances: network.injectors.length,
    largestSubstation: longest(members.busesOfSubstation),
    busiestBus: Math.max(longest(members.shuntsAtBus), longest(members.appliancesAtBus)),
  };
}

/** For a model that has not been read yet. */
export function assumedSize(buses: number, branches: number): GridSize {
  const perBus = { shunts: buses, substations: buses, appliances: buses, largestSubstation: 8, busiestBus: 2 };
  return { buses, branches, sensors: branches, revisions: 1, transformers: branches, ...perBus };
}
