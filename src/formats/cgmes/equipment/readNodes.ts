import { DEGREES_PER_RADIAN } from "../../../grid/sensor.ts";
import { append, type CimModel } from "../cim/CimModel.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { LINES, PASSIVE, SWITCHES } from "../classes.ts";
import type { Conversion } from "../Conversion.ts";
import { readCoordinates } from "./readCoordinates.ts";
import { voltageLimits } from "./readLimits.ts";

/** Each node that becomes a bus, with its terminals. */
export type Nodes = ReadonlyMap<CimObject, readonly CimObject[]>;

/** Makes the buses and substations. */
export function readNodes(conversion: Conversion): void {
  const { model, grid, faults } = conversion;
  const isBoundary = boundaryTest(model);
  const nodes = findNodes(conversion, isBoundary);
  faults.throwIfAny();
  const baseVoltages = findBaseVoltages(conversion, nodes);
  faults.throwIfAny();
  const references = findReferences(conversion, nodes);
  const substationOf = (node: CimObject): CimObject | undefined => containerOf(model, node, "Substation");
  const coordinates = readCoordinates(model, nodes, substationOf);

  const substations = new Map<CimObject | undefined, number>();
  for (const substation of new Set([...nodes.keys()].map(substationOf))) {
    if (substation)
      substations.set(substation, grid.addSubstation(substation.id, substation.name, coordinates.get(substation)));
  }
  for (const [node, terminals] of nodes) {
    const baseKv = baseVoltages.get(node) ?? NaN;
    const level = containerOf(model, node, "VoltageLevel");
    const solved = model.naming(topologicalNodeOf(model, node, terminals), "SvVoltage", "TopologicalNode").at(0);
    const solvedKv = solved?.optional("v") ?? 0;
    const bus = grid.addBus(node, {
      ...{ id: node.id, name: node.name ?? model.find(node, "TopologicalNode")?.name, baseKv },
      isReference: references.has(node),
      ...(solvedKv > 0 && {
        storedMagnitude: solvedKv / baseKv,
        storedAngle: (solved?.optional("angle") ?? 0) / DEGREES_PER_RADIAN,
      }),
      substation: substations.get(substationOf(node)),
      voltageLevel: level && (level.name ?? level.id),
      coordinates: coordinates.get(node),
      ...voltageLimits(model, level, terminals, baseKv),
    });
    for (const object of [node, ...terminals]) conversion.buses.set(object, bus);
    if (isBoundary(node)) conversion.boundaryBuses.add(bus);
    if (solvedKv > 0) conversion.solvedBuses.add(bus);
  }
}

/**
 * A terminal is at its ConnectivityNode, and without one at its TopologicalNode. Where a node-breaker model meets a
 * bus-branch one, a boundary point is named in both ways, and is one bus.
 */
function findNodes(conversion: Conversion, isBoundary: (node: CimObject) => boolean): Nodes {
  const { model } = conversion;
  const terminalsAt = new Map<CimObject, CimObject[]>();
  const typeAt = (terminal: CimObject): string => model.find(terminal, "ConductingEquipment")?.type ?? "";
  const isReached = (node: CimObject): boolean =>
    terminalsAt
      .get(node)
      ?.map(typeAt)
      .some((type) => type !== "EquivalentInjection" && !PASSIVE.includes(type)) ?? false;
  const partsOf = (node: CimObject): readonly CimObject[] => model.naming(node, "ConnectivityNode", "TopologicalNode");

  conversion.each(["Terminal"], (terminal) => {
    const node = model.follow(terminal, "ConnectivityNode");
    if (node && node.type !== "ConnectivityNode")
      throw terminal.fault(`is at ${node.label}, which is no ConnectivityNode`);
    if (node) append(terminalsAt, node, terminal);
  });
  const isNodeBreaker = terminalsAt.size > 0;
  conversion.each(["Terminal"], (terminal) => {
    if (terminal.has("ConnectivityNode") || !terminal.has("ConductingEquipment")) return;
    const node = model.follow(terminal, "TopologicalNode");
    if (node && node.type !== "TopologicalNode")
      throw terminal.fault(`is at ${node.label}, which is no TopologicalNode`);
    if (node) append(terminalsAt, partsOf(node).find((part) => terminalsAt.has(part)) ?? node, terminal);
    else if (terminal.flag("connected") !== false && !PASSIVE.includes(typeAt(terminal)))
      conversion.remark(terminal, "at no node, and so taken as disconnected");
  });

  const isBus = (node: CimObject): boolean => {
    if (isBoundary(node)) return isReached(node);
    return terminalsAt.has(node) || isNodeBreaker === (node.type === "ConnectivityNode");
  };
  const nodes = model.all("ConnectivityNode", "TopologicalNode").filter(isBus);
  return new Map(nodes.map((node) => [node, terminalsAt.get(node) ?? []]));
}

function boundaryTest(model: CimModel): (node: CimObject) => boolean {
  const files = new Set(model.headers.filter(({ profile }) => profile === "BOUNDARY").map(({ name }) => name));
  const isMarked = (node: CimObject): boolean =>
    files.has(node.file) ||
    node.flag("boundaryPoint") === true ||
    model.naming(node, "BoundaryPoint", "ConnectivityNode").length > 0;
  return (node) => isMarked(node) || model.naming(node, "ConnectivityNode", "TopologicalNode").some(isMarked);
}

function topologicalNodeOf(model: CimModel, node: CimObject, terminals: readonly CimObject[]): CimObject | undefined {
  if (node.type === "TopologicalNode") return node;
  return [node, ...terminals].map((object) => model.find(object, "TopologicalNode")).find((found) => found);
}

/** A node is in a bay, a bay in a voltage level, and a voltage level in a substation, though steps may be left out. */
function containerOf(model: CimModel, node: CimObject, type: "VoltageLevel" | "Substation"): CimObject | undefined {
  const own = model.find(node, "ConnectivityNodeContainer");
  const level = model.find(own, "VoltageLevel");
  return [own, level, model.find(level ?? own, "Substation")].find((container) => container?.type === type);
}

/** A node outside any voltage level, as on a line or at the boundary, has the voltage of what it joins. */
function findBaseVoltages(conversion: Conversion, nodes: Nodes): Map<CimObject, number> {
  const { model, faults } = conversion;
  const voltages = new Map<CimObject, number>();
  const nodeOf = new Map([...nodes].flatMap(([node, terminals]) => terminals.map((terminal) => [terminal, node])));
  const settle = (node: CimObject, holders: readonly (CimObject | undefined)[]): void => {
    const holder = holders.find((object) => object?.has("BaseVoltage"));
    if (holder) voltages.set(node, model.require(holder, "BaseVoltage").positive("nominalVoltage"));
  };
  for (const [node, terminals] of nodes) {
    faults.attempt(() => {
      const ends = terminals.flatMap((terminal) => model.naming(terminal, "PowerTransformerEnd", "Terminal"));
      const equipment = terminals.map((terminal) => model.find(terminal, "ConductingEquipment"));
      const own = [node, containerOf(model, node, "VoltageLevel"), topologicalNodeOf(model, node, terminals)];
      settle(node, [...own, ...ends, ...equipment.filter((one) => one?.type !== "PowerTransformer")]);
      if (!voltages.has(node) && ends.length > 0) voltages.set(node, ends[0].positive("ratedU"));
    });
  }
  faults.throwIfAny();

  // A map's loop also visits the entries that are added on the way.
  for (const [node, kv] of voltages) {
    for (const terminal of nodes.get(node) ?? []) {
      const equipment = model.find(terminal, "ConductingEquipment");
      if (!equipment || !(LINES.includes(equipment.type) || SWITCHES.includes(equipment.type))) continue;
      for (const next of conversion.terminalsOf(equipment).flatMap((far) => nodeOf.get(far) ?? [])) {
        if (!voltages.has(next)) voltages.set(next, kv);
      }
    }
  }
  for (const [node, terminals] of nodes) {
    if (!voltages.has(node) && terminals.length > 0)
      faults.note(node.fault("has no BaseVoltage, nor has anything that it joins"));
  }
  return voltages;
}

/** The nodes from which SV counts its angles, or else that of the machine which SSH prefers as the slack. */
function findReferences({ model }: Conversion, nodes: Nodes): Set<CimObject> {
  const priorityOf = (terminal: CimObject): number =>
    (terminal.flag("connected") !== false &&
      model.find(terminal, "ConductingEquipment")?.optional("referencePriority")) ||
    Infinity;
  const solved = new Set(model.all("TopologicalIsland").map((island) => model.find(island, "AngleRefTopologicalNode")));
  const best = new Map<CimObject | null, { node: CimObject; priority: number }>();
  for (const [node, terminals] of nodes) {
    const priority = terminals.reduce((least, terminal) => Math.min(least, priorityOf(terminal)), Infinity);
    const whole = topologicalNodeOf(model, node, terminals);
    const key = whole && solved.has(whole) ? whole : null;
    if (priority < (best.get(key)?.priority ?? Infinity) || (key && !best.has(key))) best.set(key, { node, priority });
  }
  if (best.size > 1) best.delete(null);
  return new Set([...best.values()].map(({ node }) => node));
}
