import type { ShownTickFragment } from "../generated/operations.ts";
import type { Network, Sensor } from "../network/network.ts";
import type { Place } from "../state/address.ts";
import type { MarkName } from "../ui/marks.ts";
import { busValues, type Colouring } from "./colouring.ts";

/** A position in the network's buses or branches. */
export interface Spot {
  readonly part: "bus" | "branch";
  readonly at: number;
}

/** What one tick puts on the network. */
export interface Scene {
  readonly colouring: Colouring;
  readonly values: Float64Array;
  /** Positions of branches for the marks in `BRANCH_MARKS`, and of buses for the others. */
  readonly marked: Readonly<Record<MarkName, ReadonlySet<number>>>;
}

const BRANCH_MARKS: readonly MarkName[] = ["TOPOLOGY_ERROR", "OPEN"];

export const MARK_NAMES: Readonly<Record<MarkName, string>> = {
  FALSE_DATA_INJECTION: "Attacked",
  BAD_DATA: "Bad reading",
  TOPOLOGY_ERROR: "Wrong status",
  OPEN: "Open",
  UNOBSERVABLE: "Unobservable",
  DEAD: "Dead",
};

/** Without an estimate, the model's own statuses are shown. */
export function sceneOf(network: Network, tick: ShownTickFragment | undefined, colouring: Colouring): Scene {
  const { buses, branches, busAt, branchAt } = network;
  const atBuses = (named: readonly { id: string }[]): Set<number> =>
    new Set(named.flatMap(({ id }) => busAt.get(id) ?? []));
  const atBranches = (ids: readonly string[]): Set<number> => new Set(ids.flatMap((id) => branchAt.get(id) ?? []));
  const { anomalies = [], unobservableBuses = [], estimate } = tick ?? {};
  return {
    colouring,
    values: busValues(colouring, tick, buses.length),
    marked: {
      FALSE_DATA_INJECTION: atBuses(anomalies.flatMap((one) => ("attacked" in one ? one.attacked : []))),
      BAD_DATA: atBuses(anomalies.flatMap((one) => ("sensors" in one ? one.sensors.map(({ bus }) => bus) : []))),
      TOPOLOGY_ERROR: atBranches(anomalies.flatMap((one) => ("branch" in one ? one.branch.id : []))),
      OPEN: atBranches(estimate?.openBranches ?? branches.filter((one) => !one.closedInModel).map(({ id }) => id)),
      UNOBSERVABLE: atBuses(unobservableBuses),
      DEAD: atBuses(buses.filter((_, bus) => estimate?.voltageMagnitudes[bus] === 0)),
    },
  };
}

export function marksAt({ marked }: Scene, { part, at }: Spot): MarkName[] {
  const names = Object.keys(MARK_NAMES) as MarkName[];
  return names.filter((name) => BRANCH_MARKS.includes(name) === (part === "branch") && marked[name].has(at));
}

/** A sensor is shown at its bus. */
export function spotOf(place: Place | null, network: Network, sensors: readonly Sensor[] = []): Spot | null {
  if (!place) return null;
  const id = place.part === "sensor" ? sensors.find((sensor) => sensor.id === place.id)?.bus.id : place.id;
  const part = place.part === "branch" ? "branch" : "bus";
  const at = id === undefined ? undefined : (part === "bus" ? network.busAt : network.branchAt).get(id);
  return at === undefined ? null : { part, at };
}
