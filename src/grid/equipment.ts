import type { Admittance, Branch, BranchParameters, Grid, Shunt } from "./grid.ts";

/** Where a grid's tap changers and shunts stand. NaN where that is not known. */
export interface Positions {
  /** For each branch. NaN for one that has no tap changer. */
  readonly taps: Float64Array;
  /** For each shunt, how many of its steps are in. */
  readonly shunts: Float64Array;
}

export interface TapRange {
  readonly lowest: number;
  readonly highest: number;
  /** Where it stands in the model. */
  readonly position: number;
}

/** Where the model gives no steps, a transformer has those of the common ±10% tap changer, about the file's ratio. */
const USUAL_RANGE: TapRange = { lowest: -16, highest: 16, position: 0 };
export const USUAL_TAP_STEP = 0.00625;

/** Null for a line or a switch. */
export function tapRange({ kind, tapChanger }: Branch): TapRange | null {
  if (!tapChanger) return kind === "TRANSFORMER" ? USUAL_RANGE : null;
  const { lowest, position, steps } = tapChanger;
  return { lowest, highest: lowest + steps.length - 1, position };
}

export function modelPositions({ branches, shunts }: Grid): Positions {
  return {
    taps: Float64Array.from(branches, (branch) => tapRange(branch)?.position ?? NaN),
    shunts: Float64Array.from(shunts, ({ steps }) => steps),
  };
}

/** A transformer with its tap at a position, which is interpolated between steps and extrapolated beyond them. */
export function parametersAt(branch: Branch, position: number): BranchParameters {
  const { tapChanger, r, x, fromShunt, toShunt, tap, shift } = branch;
  if (!tapChanger) return { r, x, fromShunt, toShunt, tap: tap * (1 + USUAL_TAP_STEP * position), shift };
  if (position === tapChanger.position) return branch;
  const { lowest, steps } = tapChanger;
  const below = Math.min(Math.max(Math.floor(position - lowest), 0), steps.length - 2);
  const [one, next] = [steps[below], steps[below + 1]];
  const mix = (a: number, b: number): number => a + (position - lowest - below) * (b - a);
  const mixShunts = (a: Admittance, b: Admittance): Admittance => ({ g: mix(a.g, b.g), b: mix(a.b, b.b) });
  return {
    r: mix(one.r, next.r),
    x: mix(one.x, next.x),
    fromShunt: mixShunts(one.fromShunt, next.fromShunt),
    toShunt: mixShunts(one.toShunt, next.toShunt),
    tap: mix(one.tap, next.tap),
    shift: mix(one.shift, next.shift),
  };
}

/** What a shunt adds to its bus's admittance by standing at `steps` and not as in the model. */
export function admittanceChange(shunt: Shunt, steps: number): Admittance {
  const shareIn = (count: number, section: number): number => Math.min(Math.max(count - section, 0), 1);
  return shunt.sections.reduce(
    (sum, { g, b }, section) => {
      const share = shareIn(steps, section) - shareIn(shunt.steps, section);
      return { g: sum.g + share * g, b: sum.b + share * b };
    },
    { g: 0, b: 0 },
  );
}
