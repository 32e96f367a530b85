import type { Admittance, Branch, Bus, Coordinates, Grid, Injector, Shunt, Substation } from "../grid/grid.ts";
import { admittanceOf, NO_ADMITTANCE, scaled, sum } from "./admittance.ts";
import {
  hasImpedance,
  IDEAL_WINDING_REACTANCE,
  isLimit,
  numbersOf,
  onlyJoins,
  statedRating,
  tabulate,
  type TapEntry,
  withDefaults,
  withImpedance,
} from "./branchModel.ts";
import { describePlace, LineFault, type LineFaults, type Place } from "./LineFaults.ts";

/** Enough to show the pattern where a large model repeats one oddity throughout. */
const MOST_WARNINGS = 100;

/** No real turns ratio or voltage is further than this factor from one per unit. */
const MOST_OFF_NOMINAL = 2;

export interface BusEntry extends Partial<Omit<Bus, "shunt">> {
  readonly id: string;
  /** Out of service: its branches are open and its generators are off. */
  readonly isolated?: boolean;
}

export interface BranchEntry extends Partial<Omit<Branch, "tapChanger">> {
  readonly id: string;
  readonly kind: Branch["kind"];
  readonly from: number;
  readonly to: number;
  readonly closed: boolean;
  readonly taps?: TapEntry;
}

export type ShuntEntry = Omit<Shunt, "name"> & Partial<Shunt>;
export type InjectorEntry = Omit<Injector, "id" | "name"> & { readonly id: string; readonly name?: string | null };
export type Location = Pick<Bus, "substation" | "voltageLevel" | "coordinates">;

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Gathers a model's parts, and holds the rules that are the same in every format. */
export class GridBuilder {
  private readonly buses: Mutable<Bus>[] = [];
  readonly branches: Branch[] = [];
  readonly shunts: Shunt[] = [];
  private readonly substations: Substation[] = [];
  readonly injectors: Injector[] = [];
  private readonly warnings = new Set<string>();
  private readonly isolated = new Set<number>();
  private readonly busIndex = new Map<string, number>();
  private readonly branchIndex = new Map<string, number>();
  private readonly shuntIndex = new Map<string, number>();
  private readonly injectorCounts = new Map<number, number>();
  private readonly idUses = new Map<string, number>();
  readonly baseMva: number;

  constructor(baseMva: number) {
    this.baseMva = baseMva;
  }

  addBus(place: Place, { isolated = false, ...entry }: BusEntry): number {
    if (this.busIndex.has(entry.id)) throw new LineFault(place, `bus ${entry.id} is defined twice.`);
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
      ...voltageLimits(entry),
    });
    requireFinite(place, `bus ${id}`, [storedMagnitude, storedAngle]);
    this.locate(index, entry);
    if (isolated) this.isolated.add(index);
    return index;
  }

  addSubstation(id: string, name: string | null, coordinates?: Coordinates): number {
    return this.substations.push({ id, name: tidy(name), ...(coordinates && { coordinates }) }) - 1;
  }

  locate(bus: number, { substation, voltageLevel, coordinates }: Location): void {
    const [own, level] = [this.buses[bus], tidy(voltageLevel)];
    if (substation !== undefined) own.substation = substation;
    if (level !== null) own.voltageLevel = level;
    if (coordinates) own.coordinates = coordinates;
  }

  /** The position of the bus that `user`, such as "branch 7", names. */
  findBus(place: Place, id: string | number, user: string): number {
    const index = this.busIndex.get(String(id));
    if (index === undefined) throw new LineFault(place, `${user} names bus ${id}, which the model does not have.`);
    return index;
  }

  get busCount(): number {
    return this.buses.length;
  }

  bus(index: number): Bus {
    return this.buses[index];
  }

  /** Undefined for a branch that was left out. */
  findBranch(id: string): number | undefined {
    return this.branchIndex.get(id);
  }

  findShunt(id: string): number | undefined {
    return this.shuntIndex.get(id);
  }

  injectorCountAt(bus: number): number {
    return this.injectorCounts.get(bus) ?? 0;
  }

  isIsolated(bus: number): boolean {
    return this.isolated.has(bus);
  }

  markReference(bus: number): void {
    this.buses[bus].isReference = true;
  }

  /** An admittance to ground that cannot be switched. */
  addAdmittance(place: Place, bus: number, admittance: Admittance): void {
    const total = sum(this.buses[bus].shunt, admittance);
    requireFinite(place, `the shunt at bus ${this.buses[bus].id}`, [total.g, total.b]);
    this.buses[bus].shunt = total;
  }

  /** A bank, with the steps that are in. One that has no susceptance is only a part of its bus's admittance. */
  addShunt(place: Place, { id, name, bus, sections, steps }: ShuntEntry): void {
    const parts = sections.map((section, at) => scaled(section, Math.min(Math.max(steps - at, 0), 1)));
    this.addAdmittance(place, bus, sum(...parts));
    if (sections.every(({ b }) => b === 0)) return;
    const own = this.unique("shunts", id);
    this.shuntIndex.set(own, this.shunts.length);
    this.shunts.push({ id: own, name: tidy(name), bus, sections, steps });
  }

  addBranch(place: Place, entry: BranchEntry): void {
    const { id, from, to } = entry;
    const stated = withDefaults(entry);
    if (this.branchIndex.has(id)) throw new LineFault(place, `branch ${id} is defined twice.`);
    requireFinite(place, `branch ${id}`, numbersOf(stated));
    if (stated.tap <= 0) {
      throw new LineFault(place, `branch ${id} has a turns ratio of ${stated.tap}, which must be above zero.`);
    }

    if (isAbsurd(stated.tap)) {
      const hint = "Check that it is per unit of the two buses' base voltages.";
      this.warn(place, `branch ${id} has a turns ratio of ${Number(stated.tap.toPrecision(4))}. ${hint}`);
    }

    const changer = this.tapChangerOf(place, entry);
    const isSwitch = onlyJoins(stated) && !changer.tapChanger;
    if (!isSwitch && !hasImpedance(stated)) {
      const cure = `it is given a reactance of ${IDEAL_WINDING_REACTANCE} per unit`;
      this.warn(place, `branch ${id} has a ratio or a shunt but no impedance; ${cure}.`);
    }
    const branch: Branch = {
      ...{ id, name: tidy(entry.name), kind: isSwitch ? "SWITCH" : entry.kind, from, to },
      ...(isSwitch ? withDefaults({}) : withImpedance(stated)),
      closed: entry.closed && !this.isolated.has(from) && !this.isolated.has(to),
      ...changer,
      ...statedRating(entry.rating),
    };
    if (from === to) {
      this.foldLoop(place, branch);
    } else {
      this.branchIndex.set(id, this.branches.length);
      this.branches.push(branch);
    }
  }

  /** A load stays on an isolated bus, so that the bus is not taken to inject nothing once it is switched in. */
  addInjector(place: Place, entry: InjectorEntry): void {
    const { kind, bus, p, q, voltageSetpoint } = entry;
    if (kind !== "LOAD" && this.isolated.has(bus)) return;
    const what = `the ${kind.toLowerCase()} at bus ${this.buses[bus].id}`;
    requireFinite(place, what, [p, q, voltageSetpoint ?? 1]);
    if (voltageSetpoint !== null && voltageSetpoint <= 0) {
      throw new LineFault(place, `${what} is set to ${voltageSetpoint} per unit, which must be above zero.`);
    }
    if (isAbsurd(voltageSetpoint ?? 1))
      this.warn(place, `${what} is set to ${voltageSetpoint} per unit. Check the unit.`);
    const [id, name] = [this.unique(bus, entry.id), tidy(entry.name)];
    this.injectorCounts.set(bus, this.injectorCountAt(bus) + 1);
    this.injectors.push({ id, ...(name !== null && { name }), kind, bus, p, q, voltageSetpoint });
  }

  moveInjectors(from: number, to: number): void {
    this.injectorCounts.set(to, this.injectorCountAt(to) + this.injectorCountAt(from)).delete(from);
    this.injectors.forEach((injector, at) => {
      if (injector.bus === from) this.injectors[at] = { ...injector, bus: to };
    });
  }

  /** Gives a slack bus the generator that the file leaves out. */
  supply(place: Place, bus: number): void {
    const { id, storedMagnitude } = this.buses[bus];
    this.addInjector(place, {
      id: "slack",
      kind: "GENERATOR",
      bus,
      p: 0,
      q: 0,
      voltageSetpoint: storedMagnitude > 0 ? storedMagnitude : 1,
    });
    this.warn(place, `bus ${id} is the slack bus but has no generator in service; it is given one.`);
  }

  get hasGenerator(): boolean {
    return this.injectors.some(({ kind }) => kind === "GENERATOR");
  }

  warn(place: Place, message: string): void {
    this.warnings.add(`${describePlace(place)}: ${message}`);
  }

  /** `place` is where the buses were expected. */
  finish(place: Place, faults: LineFaults): Grid {
    faults.throwIfAny();
    if (this.buses.length === 0) faults.add(place, "the model has no buses.");
    faults.throwIfAny();
    const warnings = [...this.warnings].slice(0, MOST_WARNINGS);
    if (this.warnings.size > MOST_WARNINGS) {
      warnings.push(`There are ${this.warnings.size - MOST_WARNINGS} more warnings.`);
    }
    const { baseMva, buses, branches, shunts, substations, injectors } = this;
    return { baseMva, buses, branches, shunts, substations, injectors, warnings };
  }

  /** Files repeat the labels of shunts and machines freely, so the second one in a scope becomes `id#2`. */
  private unique(scope: string | number, id: string): string {
    const key = `${scope} ${id}`;
    const uses = (this.idUses.get(key) ?? 0) + 1;
    this.idUses.set(key, uses);
    return uses === 1 ? id : this.unique(scope, `${id}#${uses}`);
  }

  private tapChangerOf(place: Place, { id, taps }: BranchEntry): Pick<Branch, "tapChanger"> {
    const tapChanger = taps ? tabulate(taps) : null;
    if (typeof tapChanger !== "string") return tapChanger ? { tapChanger } : {};
    this.warn(place, `the tap changer of branch ${id} ${tapChanger}; it is given the usual steps.`);
    return {};
  }

  /** With both ends on one bus, a branch's four admittances add up to a shunt. */
  private foldLoop(place: Place, branch: Branch): void {
    const { id, kind, from, tap, shift, fromShunt, toShunt, closed } = branch;
    const draws = closed && kind !== "SWITCH";
    const fate = draws ? "what it draws counts as the bus's shunt" : "it is left out";
    this.warn(place, `branch ${id} joins bus ${this.buses[from].id} to itself; ${fate}.`);
    if (!draws) return;
    const circulating = scaled(admittanceOf(branch), 1 + 1 / tap ** 2 - (2 * Math.cos(shift)) / tap);
    this.addAdmittance(place, from, sum(circulating, scaled(fromShunt, 1 / tap ** 2), toShunt));
  }
}

/** Limits that meet only pin a bus's voltage in an optimal power flow, and every estimate would break them. */
function voltageLimits({ lowestVoltage, highestVoltage }: BusEntry): Pick<Bus, "lowestVoltage" | "highestVoltage"> {
  if (isLimit(lowestVoltage) && isLimit(highestVoltage) && lowestVoltage >= highestVoltage) return {};
  return { ...(isLimit(lowestVoltage) && { lowestVoltage }), ...(isLimit(highestVoltage) && { highestVoltage }) };
}

function isAbsurd(perUnit: number): boolean {
  return perUnit > MOST_OFF_NOMINAL || perUnit < 1 / MOST_OFF_NOMINAL;
}

function requireFinite(place: Place, what: string, values: readonly number[]): void {
  if (!values.every(Number.isFinite)) {
    throw new LineFault(place, `the data of ${what} give a value that is not a finite number.`);
  }
}

/** Control characters have no place in a name, and a database cannot store all of them. */
function tidy(name: string | null | undefined): string | null {
  const text = name?.replace(/[\p{Cc}\p{Cs}]/gu, " ").trim() ?? "";
  return text === "" ? null : text;
}
