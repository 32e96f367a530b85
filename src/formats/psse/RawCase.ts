import type { InjectorKind, Rating } from "../../grid/grid.ts";
import { evenRating } from "../branchModel.ts";
import { GridBuilder, type BranchEntry } from "../GridBuilder.ts";
import type { LineFaults } from "../LineFaults.ts";
import type { RawLine } from "./RawLine.ts";
import type { RawFile, RawRecord, Section } from "./readSections.ts";

/** The letters by which substation data name equipment. B stands here for every kind of branch, and G for a GNE device. */
export type EquipmentType = "L" | "F" | "M" | "B" | "S" | "I" | "D" | "V" | "N" | "A" | "G";

export interface Equipment {
  readonly type: EquipmentType;
  readonly id: string;
  /** A branch's other buses. */
  readonly others?: readonly number[];
}

export interface Exchange {
  /** Into the grid. */
  readonly mw: number;
  readonly mvar: number;
  readonly voltageSetpoint?: number | null;
}

/** The kind of each type of injector, and the start of its id. The types that are not listed are DC terminals. */
const INJECTORS: Partial<Record<EquipmentType, readonly [InjectorKind, string]>> = {
  L: ["LOAD", "load"],
  I: ["LOAD", "machine"],
  M: ["GENERATOR", "gen"],
  A: ["CONVERTER", "facts"],
  G: ["CONVERTER", "gne"],
};

export const BUS_TYPE = { LOAD: 1, GENERATOR: 2, SWING: 3, ISOLATED: 4 };

/** What the readers of a RAW file's sections share. */
export class RawCase {
  readonly file: RawFile;
  readonly grid: GridBuilder;
  readonly faults: LineFaults;
  /** IDE, by bus number. */
  readonly busTypes = new Map<number, number>();
  /** The numbers of the buses that have a generator in service. */
  readonly generatingBuses = new Set<number>();
  private readonly terminals = new Map<string, number>();
  private readonly idsUsed = new Map<string, number>();

  constructor(file: RawFile, faults: LineFaults) {
    this.file = file;
    this.grid = new GridBuilder(file.baseMva);
    this.faults = faults;
  }

  each(section: Section, read: (record: RawRecord, raw: RawCase) => void): void {
    for (const record of this.file.sections.get(section) ?? []) this.faults.attempt(() => read(record, this));
  }

  /** A code from 1 to `most`. Some programs write 0 for the default, which is 1. */
  code(record: RawLine, index: number, name: string, most: number): number {
    if (record.number(index, name, 1) !== 0) return record.code(index, name, [1, most], 1);
    this.grid.warn(record.line, `${name} is 0, which is none of its values; it is taken as 1.`);
    return 1;
  }

  connect(busNumber: number, equipment: Equipment, node: number): void {
    this.terminals.set(terminalKey(busNumber, equipment), node);
  }

  /** The substation node at which equipment meets a bus, or else the bus itself. */
  place({ line }: RawLine, busNumber: number, equipment: Equipment): number {
    const bus = this.grid.findBus(line, busNumber, "the record");
    return this.terminals.get(terminalKey(busNumber, equipment)) ?? bus;
  }

  inject({ line }: RawLine, { type, id }: Equipment, bus: number, exchange: Exchange): void {
    const { mw, mvar, voltageSetpoint = null } = exchange;
    const [kind, label] = INJECTORS[type] ?? ["CONVERTER", "dc"];
    const [p, q] = [mw / this.file.baseMva, mvar / this.file.baseMva];
    this.grid.addInjector(line, { id: `${label}-${id}`, kind, bus, p, q, voltageSetpoint });
  }

  /** The first of the ratings that start at `field`. */
  rating(record: RawLine, field: number, of: keyof RawFile["ratedBy"] = "line"): Rating {
    return evenRating(this.file.ratedBy[of], record.optional(field) / this.file.baseMva);
  }

  /** Some programs give a line and a transformer between the same buses the same circuit identifier. */
  uniqueId({ line }: RawLine, ...parts: readonly (string | number)[]): string {
    const id = parts.join("_");
    const uses = (this.idsUsed.get(id) ?? 0) + 1;
    this.idsUsed.set(id, uses);
    if (uses === 1) return id;
    this.grid.warn(line, `an earlier branch is ${id} too, so this one is ${id}#${uses}.`);
    return `${id}#${uses}`;
  }

  addSwitchingDevice({ line }: RawLine, device: Omit<BranchEntry, "kind"> & { x: number }): void {
    const x = Math.abs(device.x) <= this.file.zeroImpedance ? 0 : device.x;
    this.grid.addBranch(line, { ...device, kind: "LINE", x });
  }
}

function terminalKey(busNumber: number, { type, id, others = [] }: Equipment): string {
  return [busNumber, type, id, ...others.filter((other) => other !== 0).sort((a, b) => a - b)].join(" ");
}
