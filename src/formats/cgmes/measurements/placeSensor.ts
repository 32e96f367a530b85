import type { AnalogKind, Sensor } from "../../../grid/sensor.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { SHUNTS, SWITCHES, TAP_CHANGERS } from "../classes.ts";
import type { Conversion } from "../Conversion.ts";

export type SensorPlace = Pick<Sensor, "kind" | "bus" | "branch" | "shunt" | "appliance">;

/** Where a voltage, current or power is measured, or why no sensor can stand there. */
export function placeMeter(measurement: CimObject, kind: AnalogKind, conversion: Conversion): SensorPlace | string {
  const terminal = terminalOf(measurement, conversion);
  if (!terminal) return "it names no terminal of the grid";
  const seat = conversion.seats.get(terminal);
  const bus = seat?.bus ?? conversion.buses.get(terminal);
  if (bus === undefined) return "its terminal is at no bus";
  if (kind === "VOLTAGE_MAGNITUDE" || kind === "VOLTAGE_ANGLE") {
    return seat || conversion.isConnected(terminal) ? { kind, bus, branch: null } : "its terminal is disconnected";
  }
  if (!seat) return "its terminal is not that of a branch or of an appliance in service";
  if (seat.branch !== undefined) return { kind, bus, branch: seat.branch };
  if (kind === "ACTIVE_POWER" || kind === "REACTIVE_POWER")
    return { kind, bus, branch: null, appliance: seat.appliance };
  const isAlone = kind === "CURRENT_MAGNITUDE" && conversion.grid.injectorCountAt(bus) === 1;
  return isAlone ? { kind, bus, branch: null } : "only the power of one of a bus's appliances can be measured";
}

/** The switch, tap changer or shunt whose position is reported, or why there is none. Null if it reports no position. */
export function placePosition(measurement: CimObject, conversion: Conversion): SensorPlace | string | null {
  const { model, grid, tappedBranches } = conversion;
  const type = measurement.text("measurementType") ?? "";
  const terminal = terminalOf(measurement, conversion);
  const resource = model.find(measurement, "PowerSystemResource") ?? model.find(terminal, "ConductingEquipment");
  const onBranch = (kind: Sensor["kind"], branch: number): SensorPlace => ({
    kind,
    bus: grid.branches[branch].from,
    branch,
  });
  if (!resource) return null;

  if (SHUNTS.includes(resource.type) && /section|step|tap/i.test(type)) {
    const shunt = grid.findShunt(resource.id);
    return shunt === undefined
      ? "its shunt is not in the grid"
      : { kind: "SHUNT_STEPS", bus: grid.shunts[shunt].bus, branch: null, shunt };
  }
  if (/tap.?pos/i.test(type)) {
    const changers = resource.type === "PowerTransformer" ? changersOf(resource, terminal, conversion) : [resource];
    const branch = changers.length === 1 ? tappedBranches.get(changers[0]) : undefined;
    return branch === undefined ? "it names no one tap changer that may move" : onBranch("TAP_POSITION", branch);
  }
  if (!/switch.?pos|^pos$|status/i.test(type) || !SWITCHES.includes(resource.type)) return null;
  const branch = grid.findBranch(resource.id);
  return branch === undefined ? "its switch lies within one bus" : onBranch("BREAKER_STATUS", branch);
}

/** A transformer's tap changers; if it has several, those of the winding at `terminal`. */
function changersOf(transformer: CimObject, terminal: CimObject | undefined, { model }: Conversion): CimObject[] {
  const on = (ends: readonly CimObject[]): CimObject[] =>
    ends.flatMap((end) => TAP_CHANGERS.flatMap((type) => model.naming(end, type, "TransformerEnd")));
  const all = on(model.naming(transformer, "PowerTransformerEnd", "PowerTransformer"));
  return all.length > 1 ? on(model.naming(terminal, "PowerTransformerEnd", "Terminal")) : all;
}

/** Equipment with one terminal need not name it, and an instrument transformer has one that it sits at. */
function terminalOf(measurement: CimObject, conversion: Conversion): CimObject | undefined {
  const { model } = conversion;
  const resource = model.find(measurement, "PowerSystemResource");
  const own = conversion.terminalsOf(resource);
  const named =
    model.find(measurement, "Terminal") ?? model.find(measurement, "ACDCTerminal") ?? model.find(resource, "Terminal");
  return named ?? (own.length === 1 ? own[0] : undefined);
}
