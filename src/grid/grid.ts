import { busLabel, labelOf } from "./labels.ts";

/**
 * A network model as plain data, per unit on its own `baseMva`, with angles in radians.
 * Equipment is referred to by its place in these lists; ids are for people. A revision only appends to them, and marks
 * what it takes away as `removed`. An optional field is absent where the model does not say.
 */
export interface Grid {
  readonly baseMva: number;
  readonly buses: readonly Bus[];
  readonly branches: readonly Branch[];
  readonly shunts: readonly Shunt[];
  readonly substations: readonly Substation[];
  /** Only those in service. */
  readonly injectors: readonly Injector[];
  /** Its branches' ids are their rows in the file, so another version of the model may give them to other branches. */
  readonly branchIdsAreRows?: true;
  /** What the file holds that bears on the result and is not modelled. */
  readonly warnings: readonly string[];
}

export interface Substation {
  readonly id: string;
  readonly name: string | null;
  readonly coordinates?: Coordinates;
}

/** Longitude and latitude in degrees if `geographic`, and otherwise a place on a diagram whose y points up. */
export interface Coordinates {
  readonly x: number;
  readonly y: number;
  readonly geographic: boolean;
}

export interface Bus {
  readonly id: string;
  readonly name: string | null;
  readonly baseKv: number | null;
  /** The file's slack bus, which is the preferred angle reference of its island. */
  readonly isReference: boolean;
  /** The admittance to ground of all at the bus, with its `Grid.shunts` at their steps in the model. */
  readonly shunt: Admittance;
  /** The voltage stored in the file, or 1 and 0. The estimator does not use it. */
  readonly storedMagnitude: number;
  readonly storedAngle: number;
  readonly substation?: number;
  /** The name of its voltage level within the substation. */
  readonly voltageLevel?: string;
  readonly coordinates?: Coordinates;
  /** The limits of its voltage magnitude. */
  readonly lowestVoltage?: number;
  readonly highestVoltage?: number;
  readonly removed?: true;
}

/** A capacitor bank or a reactor. */
export interface Shunt {
  readonly id: string;
  readonly name: string | null;
  readonly bus: number;
  /** What each step adds, in the order in which they are switched in. */
  readonly sections: readonly Admittance[];
  /** How many of them are in, in the model. */
  readonly steps: number;
  readonly removed?: true;
}

/** A capacitor has positive susceptance. */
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
export interface Branch extends BranchParameters {
  readonly id: string;
  /** Its id in the newest model file, where a revision has kept another. */
  readonly idInFile?: string;
  readonly name: string | null;
  readonly kind: BranchKind;
  readonly from: number;
  readonly to: number;
  /** The status in the model file. */
  readonly closed: boolean;
  /** A transformer without one has the usual steps: see ./equipment.ts. */
  readonly tapChanger?: TapChanger;
  readonly rating?: Rating;
  /** It is then open in every scan. */
  readonly removed?: true;
}

/** Those on the branch itself are for its tap's position in the model. */
export interface BranchParameters {
  readonly r: number;
  readonly x: number;
  readonly fromShunt: Admittance;
  readonly toShunt: Admittance;
  readonly tap: number;
  readonly shift: number;
}

/** A ratio tap changer or a phase shifter, with its positions numbered as the model numbers them. */
export interface TapChanger {
  readonly lowest: number;
  /** Where it stands in the model, which may be between two steps. */
  readonly position: number;
  /** The whole branch at each position from `lowest` up. There are at least two. */
  readonly steps: readonly BranchParameters[];
}

/** The normal rating of each end, as an apparent power or as a current. */
export interface Rating {
  readonly quantity: "POWER" | "CURRENT";
  readonly from?: number;
  readonly to?: number;
}

/** `CONVERTER` is a DC terminal, a FACTS device, a battery or anything else that is neither of the other two. */
export type InjectorKind = "LOAD" | "GENERATOR" | "CONVERTER";

/** Equipment that exchanges power with a bus. The estimator uses only the fact that it is there. */
export interface Injector {
  /** By which a sensor names it. It is unique among the injectors of its bus. */
  readonly id?: string;
  readonly name?: string;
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
  const { from, to } = grid.branches[index];
  return `Branch ${labelOf(grid.branches, index)} (bus ${busLabel(grid, from)} to bus ${busLabel(grid, to)})`;
}
