import { append } from "../cim/CimModel.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { BRANCHES, INJECTORS, PASSIVE, SHUNTS } from "../classes.ts";
import { BASE_MVA, type Conversion, isInService } from "../Conversion.ts";

const KNOWN = new Set([...BRANCHES, ...SHUNTS, ...PASSIVE, ...Object.keys(INJECTORS)]);

/** Loads, machines, converters and whatever else exchanges power with a bus. The branches must have been read. */
export function readInjectors(conversion: Conversion): void {
  const { grid, boundaryBuses } = conversion;
  const ties = joinedBoundaries(conversion);
  conversion.each(Object.keys(INJECTORS), (equipment) => {
    const terminal = conversion.onlyTerminalOf(equipment);
    const bus = conversion.buses.get(terminal);
    if (bus === undefined || !isInService(equipment) || !conversion.isConnected(terminal)) return;
    if (equipment.type !== "EquivalentInjection" || !ties.has(bus)) readInjector(equipment, terminal, bus, conversion);
  });
  conversion.each(["Terminal"], readUnknown);

  // Whatever the files say, the grid goes on beyond its boundary.
  const injecting = new Set(grid.injectors.map(({ bus }) => bus));
  for (const [node, bus] of conversion.buses) {
    if (node.type === "Terminal" || !boundaryBuses.has(bus) || ties.has(bus) || injecting.has(bus)) continue;
    conversion.unsolvedInjectors.add(grid.injectors.length);
    grid.addInjector(node, { id: "boundary", kind: "CONVERTER", bus, p: 0, q: 0, voltageSetpoint: null });
  }
}

/** The boundary buses at which branches of two EQ files meet. Each side's equivalent there only stands for the other. */
function joinedBoundaries({ seats, buses, boundaryBuses }: Conversion): Set<number> {
  const files = new Map<number, string[]>();
  for (const terminal of seats.keys()) {
    const bus = buses.get(terminal);
    if (bus !== undefined && boundaryBuses.has(bus)) append(files, bus, terminal.file);
  }
  return new Set([...files].filter(([, names]) => new Set(names).size > 1).map(([bus]) => bus));
}

/** CGMES counts the power of all equipment as positive when it is consumed. */
function readInjector(equipment: CimObject, terminal: CimObject, bus: number, conversion: Conversion): void {
  const solved = conversion.model.naming(terminal, "SvPowerFlow", "Terminal").at(0);
  const [p, q] = [
    ["p", "activePower", "pfixed"],
    ["q", "reactivePower", "qfixed"],
  ].map((names) => {
    const stated = names.find((name) => equipment.has(name));
    return 0 - (solved?.optional(names[0]) ?? (stated ? equipment.number(stated) : 0)) / BASE_MVA;
  });
  const voltageSetpoint = heldVoltage(equipment, bus, conversion);
  const generates =
    equipment.member("asynchronousMachineType") === "generator" ||
    (equipment.type === "EquivalentInjection" && voltageSetpoint !== null);
  const kind = generates ? "GENERATOR" : INJECTORS[equipment.type];
  // Some programs write zeros for every HVDC converter.
  const isSolved = solved && !(equipment.type.endsWith("Converter") && p === 0 && q === 0);
  if (!isSolved && kind !== "LOAD") conversion.unsolvedInjectors.add(conversion.grid.injectors.length);
  conversion.grid.addInjector(equipment, { id: equipment.id, name: equipment.name, kind, bus, p, q, voltageSetpoint });
  conversion.seats.set(terminal, { bus, appliance: equipment.id });
}

/** A machine may regulate a distant bus, so it holds its own where SV has it. Without SV, it holds its target per unit. */
function heldVoltage(equipment: CimObject, bus: number, conversion: Conversion): number | null {
  const { model, grid } = conversion;
  const control = model.find(equipment, "RegulatingControl");
  const isControlled =
    control?.member("mode") === "voltage" &&
    control.flag("enabled") !== false &&
    equipment.flag("controlEnabled") !== false;
  const { isReference, storedMagnitude } = grid.bus(bus);
  const isSlack =
    INJECTORS[equipment.type] !== "LOAD" && (isReference || (equipment.optional("referencePriority") ?? 0) > 0);
  if (!isControlled && !isSlack && equipment.flag("regulationStatus") !== true) return null;
  if (conversion.solvedBuses.has(bus)) return storedMagnitude;

  const regulated = model.find(control, "Terminal");
  const kv = isControlled ? control.optional("targetValue") : equipment.optional("regulationTarget");
  const target = (kv ?? 0) / conversion.kvOf((regulated && conversion.buses.get(regulated)) ?? bus);
  return target > 0 ? target : storedMagnitude;
}

function readUnknown(terminal: CimObject, conversion: Conversion): void {
  const equipment = conversion.model.follow(terminal, "ConductingEquipment");
  const bus = conversion.buses.get(terminal);
  if (!equipment || KNOWN.has(equipment.type) || bus === undefined || !isInService(equipment)) return;
  conversion.remark(equipment, `the class ${equipment.type} is not modelled, so its buses may inject any power`);
  conversion.unsolvedInjectors.add(conversion.grid.injectors.length);
  conversion.grid.addInjector(equipment, {
    id: equipment.id,
    name: equipment.name,
    kind: "CONVERTER",
    bus,
    p: 0,
    q: 0,
    voltageSetpoint: null,
  });
}
