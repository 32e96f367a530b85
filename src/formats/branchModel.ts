import type { Branch, BranchParameters, Rating, TapChanger } from "../grid/grid.ts";
import { isZero, NO_ADMITTANCE } from "./admittance.ts";

/** Per unit. Far below any real winding's, so that it changes no voltage, and far above rounding error. */
export const IDEAL_WINDING_REACTANCE = 1e-7;

/** Several times what the finest real tap changer or bank has. */
export const MOST_STEPS = 500;

/** A tap changer's positions, and how to work out its branch at any of them. */
export interface TapEntry {
  readonly lowest: number;
  readonly highest: number;
  readonly position: number;
  readonly at: (position: number) => Partial<BranchParameters>;
}

export function withDefaults(given: Partial<BranchParameters>): BranchParameters {
  const { r = 0, x = 0, fromShunt = NO_ADMITTANCE, toShunt = NO_ADMITTANCE, tap = 1, shift = 0 } = given;
  return { r, x, fromShunt, toShunt, tap, shift };
}

export function numbersOf({ r, x, fromShunt, toShunt, tap, shift }: BranchParameters): number[] {
  return [r, x, fromShunt.g, fromShunt.b, toShunt.g, toShunt.b, tap, shift];
}

export function hasImpedance({ r, x }: BranchParameters): boolean {
  return Number.isFinite(1 / (r * r + x * x));
}

/** A switch only joins two buses, so a branch that also transforms or draws current is none. */
export function onlyJoins(branch: BranchParameters): boolean {
  const { tap, shift, fromShunt, toShunt } = branch;
  return !hasImpedance(branch) && tap === 1 && shift === 0 && isZero(fromShunt) && isZero(toShunt);
}

export function withImpedance(branch: BranchParameters): BranchParameters {
  return hasImpedance(branch) ? branch : { ...branch, r: 0, x: IDEAL_WINDING_REACTANCE };
}

/** The range grows to take in a position that is outside it. Null if it cannot move, or else why it is unusable. */
export function tabulate({ position, at, ...range }: TapEntry): TapChanger | string | null {
  const lowest = Math.floor(Math.min(range.lowest, range.highest, position));
  const count = Math.ceil(Math.max(range.lowest, range.highest, position)) - lowest + 1;
  if (count < 2) return null;
  if (!(count <= MOST_STEPS)) return `has more than ${MOST_STEPS} positions`;
  const steps = Array.from({ length: count }, (_, step) => withImpedance(withDefaults(at(lowest + step))));
  const absurd = steps.findIndex((step) => !(numbersOf(step).every(Number.isFinite) && step.tap > 0));
  return absurd < 0 ? { lowest, position, steps } : `gives no possible transformer at position ${lowest + absurd}`;
}

/** Files write zero or infinity for an end that has no limit. */
export function statedRating(rating: Rating | undefined): Pick<Branch, "rating"> {
  const ends = (["from", "to"] as const).filter((end) => isLimit(rating?.[end]));
  if (!rating || ends.length === 0) return {};
  return { rating: { quantity: rating.quantity, ...Object.fromEntries(ends.map((end) => [end, rating[end]])) } };
}

export function isLimit(value: number | undefined): value is number {
  return value !== undefined && value > 0 && value < Infinity;
}

export function evenRating(quantity: Rating["quantity"], perUnit: number): Rating {
  return { quantity, from: perUnit, to: perUnit };
}
