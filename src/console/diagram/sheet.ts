import { labelOf } from "../model/Names.ts";
import { levelsOf, type Network, type Sensor } from "../model/network.ts";
import type { Place } from "../state/address.ts";

/** One page of the diagram: the whole grid with its substations closed, or the inside of one substation. */
export interface Sheet {
  readonly network: Network;
  /** The substation whose inside this is. */
  readonly substation: number | null;
  readonly nodes: readonly Node[];
  readonly links: readonly Link[];
  /** For each of the network's buses, the node that stands for it, or -1. */
  readonly nodeOfBus: Int32Array;
  /** For each of the network's branches, its link, or -1 if it is off the sheet or hidden in a node. */
  readonly linkOfBranch: Int32Array;
}

export interface Node {
  /** An exit is the far end of a branch that leaves the open substation. */
  readonly role: "bus" | "substation" | "exit";
  readonly place: Place;
  readonly label: string;
  /** None for an exit. */
  readonly buses: readonly number[];
  /** The highest nominal voltage, or 0. */
  readonly kv: number;
}

/** A branch between two nodes, which are in the order of its own ends. */
export interface Link {
  readonly branch: number;
  readonly from: number;
  readonly to: number;
}

/** A position in a sheet's nodes or links. */
export interface Spot {
  readonly part: "node" | "link";
  readonly at: number;
}

/** A substation of one bus has no inside, and is drawn as that bus. */
function enclosureOf({ buses, substations }: Network, bus: number): number | null {
  const { substation } = buses[bus];
  return substation !== null && substations[substation].buses.length > 1 ? substation : null;
}

function busNode({ buses }: Network, bus: number): Node {
  const { id, baseKv } = buses[bus];
  return { role: "bus", place: { part: "bus", id }, label: labelOf(buses[bus]), buses: [bus], kv: baseKv ?? 0 };
}

/** What stands for a bus on the sheet of the whole grid. */
function siteNode(network: Network, bus: number): Node {
  const enclosure = enclosureOf(network, bus);
  if (enclosure === null) {
    const alone = network.substations.at(network.buses[bus].substation ?? Infinity);
    return { ...busNode(network, bus), ...(alone?.name && { label: labelOf(alone) }) };
  }
  const substation = network.substations[enclosure];
  const { id, buses } = substation;
  const kv = levelsOf(buses.map((at) => network.buses[at])).at(0) ?? 0;
  return { role: "substation", place: { part: "substation", id }, label: labelOf(substation), buses, kv };
}

export function sheetOf(network: Network, substation: number | null): Sheet {
  const [nodes, links]: [Node[], Link[]] = [[], []];
  const nodeOfBus = new Int32Array(network.buses.length).fill(-1);
  const linkOfBranch = new Int32Array(network.branches.length).fill(-1);
  for (const bus of substation === null ? network.buses.keys() : network.substations[substation].buses) {
    if (network.buses[bus].removed || nodeOfBus[bus] >= 0) continue;
    const node = substation === null ? siteNode(network, bus) : busNode(network, bus);
    for (const member of node.buses) nodeOfBus[member] = nodes.length;
    nodes.push(node);
  }
  const nodeAt = (bus: number): number =>
    nodeOfBus[bus] >= 0
      ? nodeOfBus[bus]
      : nodes.push({ ...siteNode(network, bus), role: "exit", buses: [], kv: network.buses[bus].baseKv ?? 0 }) - 1;
  network.branches.forEach(({ from, to, removed }, branch) => {
    if (removed || nodeOfBus[from] === nodeOfBus[to]) return;
    linkOfBranch[branch] = links.push({ branch, from: nodeAt(from), to: nodeAt(to) }) - 1;
  });
  return { network, substation, nodes, links, nodeOfBus, linkOfBranch };
}

/** The buses at which a place lies. A sensor is shown at its bus. */
function busesAt({ part, id }: Place, network: Network, sensors: readonly Sensor[]): readonly number[] {
  if (part === "substation") return network.substations.at(network.substationAt.get(id) ?? Infinity)?.buses ?? [];
  if (part === "branch") {
    const branch = network.branches.at(network.branchAt.get(id) ?? Infinity);
    return branch ? [branch.from, branch.to] : [];
  }
  const bus = network.busAt.get(part === "bus" ? id : (sensors.find((sensor) => sensor.id === id)?.bus.id ?? ""));
  return bus === undefined ? [] : [bus];
}

/** The substation to open so that a place can be seen. One that is open stays so if the place touches it. */
export function substationShowing(
  place: Place | null,
  open: string | undefined,
  network: Network,
  sensors: readonly Sensor[] = [],
): number | null {
  const enclosures = new Set((place ? busesAt(place, network, sensors) : []).map((bus) => enclosureOf(network, bus)));
  const named = network.substationAt.get(open ?? "");
  if (named !== undefined && enclosures.has(named)) return named;
  return enclosures.size === 1 ? [...enclosures][0] : null;
}

export function spotOf(place: Place | null, sheet: Sheet, sensors: readonly Sensor[] = []): Spot | null {
  const { network, nodeOfBus, linkOfBranch } = sheet;
  if (!place || (place.part === "substation" && sheet.substation !== null)) return null;
  const [part, at] =
    place.part === "branch"
      ? (["link", linkOfBranch.at(network.branchAt.get(place.id) ?? Infinity)] as const)
      : (["node", nodeOfBus.at(busesAt(place, network, sensors).at(0) ?? Infinity)] as const);
  return at === undefined || at < 0 ? null : { part, at };
}

export function placeAt({ nodes, links, network }: Sheet, { part, at }: Spot): Place {
  return part === "node" ? nodes[at].place : { part: "branch", id: network.branches[links[at].branch].id };
}
