import type { GridBuilder } from "../GridBuilder.ts";
import type { LineFaults } from "../LineFaults.ts";
import { append, type CimModel } from "./cim/CimModel.ts";
import type { CimObject } from "./cim/CimObject.ts";

/** CGMES is in ohms, siemens, kV and MW, and has no base of its own. */
export const BASE_MVA = 100;

/** Where a terminal is in the grid, and what it belongs to there. */
export interface Seat {
  readonly bus: number;
  readonly branch?: number;
  readonly appliance?: string;
}

/** What the readers of a model's classes share. */
export class Conversion {
  readonly model: CimModel;
  readonly faults: LineFaults;
  readonly grid: GridBuilder;
  /** By node, and by terminal. A terminal without a node has none. */
  readonly buses = new Map<CimObject, number>();
  /** The buses at which the model meets its neighbours'. */
  readonly boundaryBuses = new Set<number>();
  /** The buses whose voltage SV gives. */
  readonly solvedBuses = new Set<number>();
  /** The machines and converters whose power is the outcome of a power flow, and is not in SV. */
  readonly unsolvedInjectors = new Set<number>();
  /** By terminal, for those of the grid's branches and injectors. */
  readonly seats = new Map<CimObject, Seat>();
  /** The branch that each tap changer moves. */
  readonly tappedBranches = new Map<CimObject, number>();
  private readonly oddities = new Map<string, CimObject[]>();

  constructor(model: CimModel, grid: GridBuilder, faults: LineFaults) {
    this.model = model;
    this.grid = grid;
    this.faults = faults;
  }

  each(types: readonly string[], read: (object: CimObject, conversion: Conversion) => void): void {
    for (const object of this.model.all(...types)) this.faults.attempt(() => read(object, this));
  }

  /** In their order. With `count`, there must be that many. */
  terminalsOf(equipment: CimObject | undefined, count?: number): CimObject[] {
    const terminals = this.model.naming(equipment, "Terminal", "ConductingEquipment");
    if (equipment && count !== undefined && terminals.length !== count) {
      throw equipment.fault(`has ${terminals.length} terminals, and needs ${count}`);
    }
    return inOrder(terminals, "sequenceNumber");
  }

  /** Some programs give a load or a shunt a second terminal, for its neutral. */
  onlyTerminalOf(equipment: CimObject): CimObject {
    const terminal = this.terminalsOf(equipment).at(0);
    if (!terminal) throw equipment.fault("has no terminal");
    return terminal;
  }

  isConnected(terminal: CimObject): boolean {
    return this.buses.has(terminal) && (terminal.flag("connected") ?? true);
  }

  kvOf(bus: number): number {
    return this.grid.bus(bus).baseKv ?? NaN;
  }

  /** One warning will name the first object of which `remark` holds, and count the others. */
  remark(object: CimObject, remark: string): void {
    append(this.oddities, remark, object);
  }

  warnOfRemarks(): void {
    for (const [remark, objects] of this.oddities) {
      const others = new Set(objects).size - 1;
      this.grid.warn(objects[0], `${objects[0].label}${others > 0 ? ` and ${others} more` : ""}: ${remark}.`);
    }
  }
}

export function isInService(equipment: CimObject): boolean {
  return equipment.flag("inService") ?? equipment.flag("normallyInService") ?? true;
}

export function inOrder(objects: readonly CimObject[], property: string): CimObject[] {
  return objects.toSorted((one, other) => one.number(property, 0) - other.number(property, 0));
}
