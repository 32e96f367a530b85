import type { Admittance, Branch, Bus, Grid, Injector } from "../grid/grid.ts";
import { admittanceOf, isZero, NO_ADMITTANCE, scaled, sum } from "./admittance.ts";
import { LineFault, type LineFaults } from "./LineFaults.ts";

/** Per unit. Far below any real winding's, so that it changes no voltage, and far above rounding error. */
const IDEAL_WINDING_REACTANCE = 1e-7;

/** Enough to show the pattern where a large model repeats one oddity throughout. */
const MOST_WARNINGS = 100;

export interface BusEntry extends Partial<Bus> {
  readonly id: string;
  /** Out of service: its branches are open and its generators are off. */
  readonly isolated?: boolean;
}

export type BranchEntry = Pick<Branch, "id" | "kind" | "from" | "to" | "closed"> & Partial<Branch>;

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Gathers a model's parts, and holds the rules that are the same in every format. */
export class GridBuilder {
  private readonly buses: Mutable<Bus>[] = [];
  private readonly branches: Branch[] = [];
  private readonly injectors: Injector[] = [];
  private readonly warnings = new Set<string>();
  private readonly isolated = new Set<number>();
  private readonly busIndex = new Map<string, number>();
  private readonly branchIndex = new Map<string, number>();
  readonly baseMva: number;

  constructor(baseMva: number) {
    this.baseMva = baseMva;
  }

  addBus(line: number, { isolated = false, ...entry }: BusEntry): number {
    if (this.busIndex.has(entry.id)) throw new LineFault(line, `bus ${entry.id} is defined twice.`);
    const index = this.buses.length;
    const { id, name, baseKv, isReference = false, storedMagnitude = 1, storedAngle = 0 } = entry;
    this.busIndex.set(id, index);
    this.buses.push({
      id,
      name: tidy(name),
      baseKv: baseKv != null && baseKv > 0 ? baseKv : null,
      isReference,
      shunt: NO_ADMITTANCE,
      storedMagnitude,
      storedAngle,
    });
    if (isolated) this.isolated.add(index);
    if (entry.shunt) this.addShunt(line, index, entry.shunt);
    return index;
  }

  /** The position of the bus that `user`, such as "branch 7", names. */
  findBus(line: number, id: string | number, user: string): number {
    const index = this.busIndex.get(String(id));
    if (index === undefined) throw new LineFault(line, `${user} names bus ${id}, which the model does not have.`);
    return index;
  }

  bus(index: number): Bus {
    return this.buses[index];
  }

  /** Undefined for a branch that was left out. */
  findBranch(id: string): number | undefined {
    return this.branchIndex.get(id);
  }

  isIsolated(bus: number): boolean {
    return this.isolated.has(bus);
  }

  markReference(bus: number): void {
    this.buses[bus].isReference = true;
  }

  addShunt(line: number, bus: number, shunt: Admittance): void {
    const total = sum(this.buses[bus].shunt, shunt);
    requireFinite(line, `the shunt at bus ${this.buses[bus].id}`, [total.g, total.b]);
    this.buses[bus].shunt = total;
  }

  addBranch(line: number, entry: BranchEntry): void {
    const { id, kind, from, to, r = 0, x = 0, tap = 1, shift = 0 } = entry;
    const { fromShunt = NO_ADMITTANCE, toShunt = NO_ADMITTANCE } = entry;
    if (this.branchIndex.has(id)) throw new LineFault(line, `branch ${id} is defined twice.`);
    requireFinite(line, `branch ${id}`, [r, x, tap, shift, fromShunt.g, fromShunt.b, toShunt.g, toShunt.b]);
    if (tap <= 0) throw new LineFault(line, `branch ${id} has a turns ratio of ${tap}, which must be above zero.`);

    const closed = entry.closed && !this.isolated.has(from) && !this.isolated.has(to);
    const branch = { id, name: tidy(entry.name), kind, from, to, r, x, fromShunt, toShunt, tap, shift, closed };
    const placed = Number.isFinite(1 / (r * r + x * x))
      ? branch
      : this.withoutImpedance(line, { ...branch, r: 0, x: 0 });
    if (from === to) {
      this.foldLoop(line, placed);
    } else {
      this.branchIndex.set(id, this.branches.length);
      this.branches.push(placed);
    }
  }

  /** A load stays on an isolated bus, so that the bus is not taken to inject nothing once it is switched in. */
  addInjector(line: number, injector: Injector): void {
    const { kind, bus, p, q, voltageSetpoint } = injector;
    if (kind !== "LOAD" && this.isolated.has(bus)) return;
    const what = `the ${kind.toLowerCase()} at bus ${this.buses[bus].id}`;
    requireFinite(line, what, [p, q, voltageSetpoint ?? 1]);
    if (voltageSetpoint !== null && voltageSetpoint <= 0) {
      throw new LineFault(line, `${what} is set to ${voltageSetpoint} per unit, which must be above zero.`);
    }
    this.injectors.push(injector);
  }

  /** Gives a slack bus the generator that the file leaves out. */
  supply(line: number, bus: number): void {
    const { id, storedMagnitude } = this.buses[bus];
    this.addInjector(line, {
      kind: "GENERATOR",
      bus,
      p: 0,
      q: 0,
      voltageSetpoint: storedMagnitude > 0 ? storedMagnitude : 1,
    });
    this.warn(line, `bus ${id} is the slack bus but has no generator in service; it is given one.`);
  }

  get hasGenerator(): boolean {
    return this.injectors.some(({ kind }) => kind === "GENERATOR");
  }

  warn(line: number, message: string): void {
    this.warnings.add(`line ${line}: ${message}`);
  }

  /** `line` is where the buses were expected. */
  finish(line: number, faults: LineFaults): Grid {
    faults.throwIfAny();
    if (this.buses.length === 0) faults.add(line, "the model has no buses.");
    faults.throwIfAny();
    const warnings = [...this.warnings].slice(0, MOST_WARNINGS);
    if (this.warnings.size > MOST_WARNINGS) {
      warnings.push(`There are ${this.warnings.size - MOST_WARNINGS} more warnings.`);
    }
    const { baseMva, buses, branches, injectors } = this;
    const shunts = buses.flatMap(({ id, shunt }, bus) =>
      shunt.b === 0 ? [] : [{ id, name: null, bus, sections: [shunt], steps: 1 }],
    );
    return { baseMva, buses, branches, shunts, substations: [], injectors, warnings };
  }

  /** A switch only joins two buses, so a branch that also transforms or draws current needs some impedance. */
  private withoutImpedance(line: number, branch: Branch): Branch {
    const { id, tap, shift, fromShunt, toShunt } = branch;
    if (tap === 1 && shift === 0 && isZero(fromShunt) && isZero(toShunt)) return { ...branch, kind: "SWITCH" };
    this.warn(
      line,
      `branch ${id} has a ratio or a shunt but no impedance; it is given a reactance of ${IDEAL_WINDING_REACTANCE} per unit.`,
    );
    return { ...branch, x: IDEAL_WINDING_REACTANCE };
  }

  /** With both ends on one bus, a branch's four admittances add up to a shunt. */
  private foldLoop(line: number, branch: Branch): void {
    const { id, kind, from, tap, shift, fromShunt, toShunt, closed } = branch;
    const draws = closed && kind !== "SWITCH";
    const fate = draws ? "what it draws counts as the bus's shunt" : "it is left out";
    this.warn(line, `branch ${id} joins bus ${this.buses[from].id} to itself; ${fate}.`);
    if (!draws) return;
    const circulating = scaled(admittanceOf(branch), 1 + 1 / tap ** 2 - (2 * Math.cos(shift)) / tap);
    this.addShunt(line, from, sum(circulating, scaled(fromShunt, 1 / tap ** 2), toShunt));
  }
}

function requireFinite(line: number, what: string, values: readonly number[]): void {
  if (!values.every(Number.isFinite)) {
    throw new LineFault(line, `the data of ${what} give a value that is not a finite number.`);
  }
}

/** Control characters have no place in a name, and a database cannot store all of them. */
function tidy(name: string | null | undefined): string | null {
  const text = name?.replace(/[\p{Cc}\p{Cs}]/gu, " ").trim() ?? "";
  return text === "" ? null : text;
}
