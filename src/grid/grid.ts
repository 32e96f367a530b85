/**
 * A network model as plain data, per unit on its own `baseMva`, with angles in radians.
 * Buses and branches are referred to by their position in these lists; ids are for people.
 */
export interface Grid {
  readonly baseMva: number;
  readonly buses: readonly Bus[];
  readonly branches: readonly Branch[];
  /** Only those in service. */
  readonly injectors: readonly Injector[];
  /** What the file holds that bears on the result and is not modelled. */
  readonly warnings: readonly string[];
}

export interface Bus {
  readonly id: string;
  readonly name: string | null;
  readonly baseKv: number | null;
  /** The file's slack bus, which is the preferred angle reference of its island. */
  readonly isReference: boolean;
  /** The admittance to ground of everything in service at the bus. A capacitor has positive susceptance. */
  readonly shunt: Admittance;
  /** The voltage stored in the file, or 1 and 0. The estimator does not use it. */
  readonly storedMagnitude: number;
  readonly storedAngle: number;
}

export interface Admittance {
  readonly g: number;
  readonly b: number;
}

export type BranchKind = "LINE" | "TRANSFORMER" | "SWITCH";

/**
 * MATPOWER's branch, with a shunt of its own at each end: from `from`, an ideal transformer of ratio
 * `tap · e^(j·shift)` to 1, then `fromShunt`, the series impedance `r + jx`, and `toShunt`.
 * A switch has r = x = 0. An open branch carries nothing at either end.
 */
export interface Branch {
  readonly id: string;
  readonly name: string | null;
  readonly kind: BranchKind;
  readonly from: number;
  readonly to: number;
  readonly r: number;
  readonly x: number;
  readonly fromShunt: Admittance;
  readonly toShunt: Admittance;
  readonly tap: number;
  readonly shift: number;
  /** The status in the model file. */
  readonly closed: boolean;
}

/** `CONVERTER` is a DC terminal, a FACTS device, a battery or anything else that is neither of the other two. */
export type InjectorKind = "LOAD" | "GENERATOR" | "CONVERTER";

/** Equipment that exchanges power with a bus. The estimator uses only the fact that it is there. */
export interface Injector {
  readonly kind: InjectorKind;
  readonly bus: number;
  /** Into the grid, so a load's are negative. */
  readonly p: number;
  readonly q: number;
  /** The magnitude at which it holds its bus, or null if it injects `q` as given. */
  readonly voltageSetpoint: number | null;
}

/** The branches that are open in the model file, in ascending order. */
export function openInModel(grid: Grid): number[] {
  return grid.branches.flatMap((branch, index) => (branch.closed ? [] : [index]));
}

/** Such as "Branch 12 (bus 6 to bus 10)". */
export function describeBranch(grid: Grid, index: number): string {
  const { id, from, to } = grid.branches[index];
  return `Branch ${id} (bus ${grid.buses[from].id} to bus ${grid.buses[to].id})`;
}
