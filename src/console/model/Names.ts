import type { ApplianceKind, BranchKind, SensorKind } from "../generated/operations.ts";
import type { Place } from "../state/address.ts";
import { counted, kilovolts } from "../ui/format.ts";
import { levelsOf, type Network, type Sensor, type Shunt } from "./network.ts";

export const BRANCH_KIND_NAMES: Readonly<Record<BranchKind, string>> = {
  LINE: "Line",
  TRANSFORMER: "Transformer",
  SWITCH: "Switch",
};

export const APPLIANCE_KIND_NAMES: Readonly<Record<ApplianceKind, string>> = {
  GENERATOR: "Generator",
  LOAD: "Load",
  CONVERTER: "Converter",
};

export const SENSOR_KIND_NAMES: Readonly<Record<SensorKind, string>> = {
  VOLTAGE_MAGNITUDE: "Voltage",
  VOLTAGE_ANGLE: "Voltage angle",
  ACTIVE_POWER: "Active power",
  REACTIVE_POWER: "Reactive power",
  CURRENT_MAGNITUDE: "Current",
  CURRENT_ANGLE: "Current angle",
  TAP_POSITION: "Tap position",
  SHUNT_STEPS: "Steps",
  BREAKER_STATUS: "Status",
};

const SENSOR_SYMBOLS: Readonly<Record<SensorKind, string>> = {
  VOLTAGE_MAGNITUDE: "V",
  VOLTAGE_ANGLE: "V angle",
  ACTIVE_POWER: "P",
  REACTIVE_POWER: "Q",
  CURRENT_MAGNITUDE: "I",
  CURRENT_ANGLE: "I angle",
  TAP_POSITION: "tap",
  SHUNT_STEPS: "steps",
  BREAKER_STATUS: "status",
};

/** A UUID with or without its dashes, as CGMES has for ids. Nobody knows equipment by one. */
const MRID = /[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}/i;

/** No word of a sentence is this long, so a run of this many characters in a message can only be an id. */
const LONG_ID = /[\w-]{20,}/g;

export interface Named {
  readonly id: string;
  readonly name?: string | null;
}

/** What people call equipment: its number where it has one, and otherwise its name. */
export function labelOf({ id, name }: Named): string {
  const called = name?.replace(/\s+/g, " ").trim();
  return called && !/^\d+$/.test(id) ? called : id.replace(MRID, (mrid) => `${mrid.slice(0, 8)}…`);
}

export function shuntKindOf({ ratedMvar }: Shunt): "Capacitor bank" | "Reactor" {
  return ratedMvar < 0 ? "Reactor" : "Capacitor bank";
}

/** The words for a grid's places. */
export class Names {
  private readonly network: Network;
  private readonly sensors: ReadonlyMap<string, Sensor>;

  constructor(network: Network, sensors: readonly Sensor[] = []) {
    this.network = network;
    this.sensors = new Map(sensors.map((sensor) => [sensor.id, sensor]));
  }

  /** Such as "24", or "Hickory Creek". A sensor has no name, so one with an mRID gets a tag such as "Quay T1 110 kV P". */
  label(place: Place): string {
    const sensor = place.part === "sensor" && MRID.test(place.id) && this.sensors.get(place.id);
    if (!sensor) return labelOf(this.find(place) ?? place);
    const { buses, branches, substations, busAt, branchAt } = this.network;
    const bus = buses[busAt.get(sensor.bus.id) ?? 0];
    const branch = branches.at(branchAt.get(sensor.branch?.id ?? "") ?? Infinity);
    const site = substations.at(bus.substation ?? Infinity) ?? (branch && bus);
    const side = branch?.kind === "TRANSFORMER" && kilovolts(levelsOf([bus]));
    return [site && labelOf(site), labelOf(branch ?? bus), side, SENSOR_SYMBOLS[sensor.kind]].filter(Boolean).join(" ");
  }

  /** Such as "bus 24". */
  phrase(place: Place): string {
    return `${place.part} ${this.label(place)}`;
  }

  /** What a place is and where, to stand beside its label. Null if the grid has no such place. */
  describe({ part, id }: Place): string | null {
    const { buses, branches, substations, busAt, branchAt, substationAt } = this.network;
    const joined = (item: Named, ...parts: (string | null | false)[]): string =>
      [labelOf(item) === item.id && item.name?.trim(), ...parts].filter(Boolean).join(" · ");
    const levels = (...positions: readonly number[]): string => kilovolts(levelsOf(positions.map((at) => buses[at])));
    const siteOf = (bus: number): string => {
      const { substation } = buses[bus];
      return substation === null ? `bus ${labelOf(buses[bus])}` : labelOf(substations[substation]);
    };

    if (part === "sensor") {
      const sensor = this.sensors.get(id);
      if (!sensor) return null;
      const on = sensor.branch ? `, on ${this.phrase({ part: "branch", id: sensor.branch.id })}` : "";
      return `${SENSOR_KIND_NAMES[sensor.kind]} at ${this.phrase({ part: "bus", id: sensor.bus.id })}${on}`;
    }
    const at = { substation: substationAt, bus: busAt, branch: branchAt }[part].get(id);
    if (at === undefined) return null;
    if (part === "substation") {
      const substation = substations[at];
      return joined(substation, levels(...substation.buses), counted(substation.buses.length, "bus", "buses"));
    }
    if (part === "bus") {
      const bus = buses[at];
      return joined(bus, levels(at), bus.substation !== null && siteOf(at), bus.removed && "removed");
    }
    const { kind, from, to, removed } = branches[at];
    const where = siteOf(from) === siteOf(to) ? `in ${siteOf(from)}` : `from ${siteOf(from)} to ${siteOf(to)}`;
    return joined(branches[at], `${BRANCH_KIND_NAMES[kind]} ${where}`, levels(from, to), removed && "removed");
  }

  /** Where a bus or a branch is, for a narrow list: "Quay, 110 kV" or "Quay – Hickory Creek". */
  locate({ part, id }: Place): string {
    const { buses, branches, busAt, branchAt } = this.network;
    const branch = part === "branch" ? branches.at(branchAt.get(id) ?? Infinity) : undefined;
    const bus = part === "bus" ? busAt.get(id) : undefined;
    const ends = (branch ? [branch.from, branch.to] : bus === undefined ? [] : [bus]).map((at) => buses[at]);
    const sites = new Set(ends.map((end) => this.substationName(end.id) ?? (branch ? labelOf(end) : "")));
    return [[...sites].join(" – "), kilovolts(levelsOf(ends))].filter(Boolean).join(", ");
  }

  substationName(busId: string): string | undefined {
    const { buses, substations, busAt } = this.network;
    const substation = substations.at(buses.at(busAt.get(busId) ?? Infinity)?.substation ?? Infinity);
    return substation && labelOf(substation);
  }

  /** The server's sentence with names in the place of mRIDs. */
  inText(message: string): string {
    return message.replace(LONG_ID, (id) => {
      if (this.sensors.has(id)) return this.label({ part: "sensor", id });
      const bus = this.network.buses.at(this.network.busAt.get(id) ?? Infinity);
      const substation = this.network.substations.at(bus?.substation ?? Infinity);
      if (bus && substation && substation.buses.length > 1) return `${labelOf(bus)} in ${labelOf(substation)}`;
      const item =
        bus ??
        this.find({ part: "branch", id }) ??
        this.find({ part: "substation", id }) ??
        this.network.shunts.find((shunt) => shunt.id === id);
      return item ? labelOf(item) : id;
    });
  }

  private find({ part, id }: Place): Named | undefined {
    const { buses, branches, substations, busAt, branchAt, substationAt } = this.network;
    if (part === "bus") return buses.at(busAt.get(id) ?? Infinity);
    if (part === "branch") return branches.at(branchAt.get(id) ?? Infinity);
    return part === "substation" ? substations.at(substationAt.get(id) ?? Infinity) : undefined;
  }
}
