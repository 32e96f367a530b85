import type { Rating } from "../../grid/grid.ts";
import { GridBuilder, type BranchEntry } from "../GridBuilder.ts";
import type { LineFaults } from "../LineFaults.ts";
import { baseKiloamps } from "../units.ts";
import type { Element } from "./Element.ts";
import type { NetFile } from "./NetFile.ts";

/** Where a flow meter on one side of a line or transformer sits. */
export interface Side {
  readonly name: string;
  /** The bus that the element's row names. */
  readonly namedBus: number;
  /** The bus at which the branch ends, which is another behind an open switch. */
  readonly bus: number;
  readonly branchId: string;
}

/** What the readers of a pandapower file's tables share. */
export class Net {
  readonly file: NetFile;
  readonly grid: GridBuilder;
  readonly faults: LineFaults;
  /** By element id. */
  readonly sides = new Map<string, Side[]>();
  /** The open switches at each end of a line or transformer, by `endKey`. */
  private readonly openSwitches = new Map<string, Element[]>();
  private readonly tables = new Map<string, ReadonlyMap<string, Element>>();
  private readonly characteristics = new Map<string, ReadonlyMap<string, Element>>();

  constructor(file: NetFile, faults: LineFaults) {
    this.file = file;
    this.grid = new GridBuilder(faults.attempt(() => file.settings.positive("sn_mva", 1)) ?? 1);
    this.faults = faults;
  }

  /** By index, in the file's order. */
  table(name: string): ReadonlyMap<string, Element> {
    let table = this.tables.get(name);
    if (!table) {
      table = new Map(this.faults.attempt(() => this.file.table(name))?.map((element) => [element.index, element]));
      this.tables.set(name, table);
    }
    return table;
  }

  isRead(name: string): boolean {
    return this.tables.has(name);
  }

  each(name: string, read: (element: Element, net: Net) => void): void {
    for (const element of this.table(name).values()) this.faults.attempt(() => read(element, this));
  }

  busOf(element: Element, column: string): number {
    return this.grid.findBus(element.line, element.number(column), element.label);
  }

  kvOf(bus: number): number {
    return this.grid.bus(bus).baseKv ?? NaN;
  }

  ohmsPerUnit(bus: number): number {
    return this.kvOf(bus) ** 2 / this.grid.baseMva;
  }

  /** The row of a characteristic table for one of the element's steps. */
  characteristic(name: string, element: Element, step: number): Element {
    const row = this.findCharacteristic(name, element, step);
    if (!row) throw element.fault(`has no row for step ${step} in ${name}`);
    return row;
  }

  findCharacteristic(name: string, element: Element, step: number): Element | undefined {
    let rows = this.characteristics.get(name);
    if (!rows) {
      const keyOf = (row: Element): string => `${row.text("id_characteristic") ?? ""} ${row.text("step") ?? ""}`;
      rows = new Map([...this.table(name).values()].map((row) => [keyOf(row), row]));
      this.characteristics.set(name, rows);
    }
    return rows.get(`${element.number("id_characteristic_table")} ${step}`);
  }

  /** A bus inside a piece of equipment, at the voltage and the place of the bus `beside` it. */
  addInnerBus(element: Element, suffix: string, beside: number, name: string | null = null): number {
    const { baseKv, coordinates } = this.grid.bus(beside);
    return this.grid.addBus(element.line, { id: `${element.id}-${suffix}`, name, baseKv, coordinates });
  }

  /** Both ends' limit, from kA. */
  currentRating(kiloamps: number, [from, to]: readonly number[]): Rating {
    const perUnit = (bus: number): number => kiloamps / baseKiloamps(this.grid.baseMva, this.kvOf(bus));
    return { quantity: "CURRENT", from: perUnit(from), to: perUnit(to) };
  }

  noteOpenSwitch(opened: Element, element: Element, bus: number): void {
    const key = endKey(element, bus);
    this.openSwitches.set(key, [...(this.openSwitches.get(key) ?? []), opened]);
  }

  /**
   * The buses at which a line or transformer ends, and whether it is closed. One that is cut off on some sides
   * still draws current on the others, so it ends there at a bus of its own, behind the open switch.
   * Where the file's options neglect such branches, it is `cut` on those sides instead.
   */
  connect(element: Element, names: readonly string[]): { buses: number[]; closed: boolean; cut: boolean[] } {
    const named = names.map((name) => this.busOf(element, `${name}_bus`));
    const switches = named.map((bus) => this.openSwitches.get(endKey(element, bus)) ?? []);
    const isCut = named.map(
      (bus, side) => switches[side].length > 0 || (element.table === "line" && this.grid.isIsolated(bus)),
    );
    const neglects = this.file.options.flag("neglect_open_switch_branches", false);
    const cut = switches.map((open) => neglects && open.length > 0);
    const closed = element.inService && isCut.includes(false) && (names.length > 2 || !cut.includes(true));
    const buses = named.map((bus, side) => {
      if (!closed || !isCut[side] || cut[side]) return bus;
      const end = this.addInnerBus(element, `${names[side]}-end`, bus);
      for (const opened of switches[side]) this.addSwitch(opened, { from: bus, to: end, closed: false });
      return end;
    });
    const sideOf = (name: string, side: number): Side => {
      const branchId = names.length > 2 ? `${element.id}-${name}` : element.id;
      return { name, namedBus: named[side], bus: buses[side], branchId };
    };
    this.sides.set(element.id, names.map(sideOf));
    return { buses, closed, cut };
  }

  addSwitch(element: Element, entry: Omit<BranchEntry, "id" | "kind">): void {
    const rating = this.currentRating(element.optional("in_ka"), [entry.from, entry.to]);
    this.grid.addBranch(element.line, { id: element.id, name: element.text("name"), kind: "LINE", rating, ...entry });
  }
}

function endKey(element: Element, bus: number): string {
  return `${element.id} ${bus}`;
}
