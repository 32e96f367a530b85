import { admittanceChange, parametersAt } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import { closedFlags, electricalIslands } from "../../grid/islands.ts";
import type { Sample } from "../lesson.ts";

/**
 * A state of the grid with its equipment as it then stood, in quantities that can be averaged over scans whose phasor
 * clocks, taps and statuses differ. Each bus and each branch has the fields below.
 */
export interface OperatingPoint<Numbers = Float64Array> {
  readonly buses: Numbers;
  readonly branches: Numbers;
}

/** ANGLE is against the scan's clock, and G + jB goes to ground. */
export const Bus = { MAGNITUDE: 0, ANGLE: 1, G: 2, B: 3, FIELDS: 4 } as const;

/**
 * P + jQ arrives at `to` through the impedance, and ACROSS is the angle over the impedance. CLOSED is 1, or in a mean
 * the share of scans. An open branch has no flow, angle or shunts. The parameters are the model's.
 */
// prettier-ignore
export const Branch = {
  P: 0, Q: 1, ACROSS: 2, CLOSED: 3, R: 4, X: 5, TAP: 6, FROM_G: 7, FROM_B: 8, TO_G: 9, TO_B: 10, FIELDS: 11,
} as const;

export type Estimated = NonNullable<Sample["snapshot"]["estimate"]>;

/** NaN stands for what the snapshot left undetermined, and for a dead bus. */
export function operatingPoint(
  grid: Grid,
  estimate: Estimated,
  clockAngles: Float64Array | null,
  chargingFactor: (branch: number) => number,
): OperatingPoint {
  const { voltageReal, voltageImaginary, flows, positions } = estimate;
  const buses = new Float64Array(Bus.FIELDS * grid.buses.length);
  grid.buses.forEach(({ shunt }, bus) => {
    const at = Bus.FIELDS * bus;
    buses[at + Bus.MAGNITUDE] = Math.sqrt(voltageReal[bus] ** 2 + voltageImaginary[bus] ** 2) || NaN;
    buses[at + Bus.ANGLE] = Math.atan2(voltageImaginary[bus], voltageReal[bus]) + (clockAngles?.[bus] ?? 0);
    buses[at + Bus.G] = shunt.g;
    buses[at + Bus.B] = shunt.b;
  });
  grid.shunts.forEach((shunt, index) => {
    const steps = positions.shunts[index];
    if (steps === shunt.steps || !Number.isFinite(steps)) return;
    const { g, b } = admittanceChange(shunt, steps);
    buses[Bus.FIELDS * shunt.bus + Bus.G] += g;
    buses[Bus.FIELDS * shunt.bus + Bus.B] += b;
  });

  const closed = closedFlags(grid, estimate.openBranches);
  const branches = new Float64Array(Branch.FIELDS * grid.branches.length);
  grid.branches.forEach((branch, index) => {
    const at = Branch.FIELDS * index;
    const { from, to } = branch;
    const position = positions.taps[index];
    const { r, x, tap, shift, fromShunt, toShunt } = Number.isFinite(position)
      ? parametersAt(branch, position)
      : branch;
    branches[at + Branch.R] = r;
    branches[at + Branch.X] = x;
    branches[at + Branch.TAP] = tap;
    if (!closed[index]) return;
    const square = buses[Bus.FIELDS * to + Bus.MAGNITUDE] ** 2;
    branches[at + Branch.P] = toShunt.g * square - flows.toActive[index];
    branches[at + Branch.Q] = -toShunt.b * chargingFactor(index) * square - flows.toReactive[index];
    const between = buses[Bus.FIELDS * from + Bus.ANGLE] - buses[Bus.FIELDS * to + Bus.ANGLE];
    branches[at + Branch.ACROSS] = wrapped(between - shift);
    branches[at + Branch.CLOSED] = 1;
    branches[at + Branch.FROM_G] = fromShunt.g;
    branches[at + Branch.FROM_B] = fromShunt.b;
    branches[at + Branch.TO_G] = toShunt.g;
    branches[at + Branch.TO_B] = toShunt.b;
  });
  return { buses, branches };
}

/** For each bus, the angle of its island's reference against the scan's clock. Null if that is 0 everywhere. */
export function clockAngles(grid: Grid, { references, estimate }: Sample["snapshot"]): Float64Array | null {
  if (!estimate || references.every(({ clockAngle }) => clockAngle === 0)) return null;
  const { count, groupOf } = electricalIslands(grid, closedFlags(grid, estimate.openBranches));
  const ofIsland = new Float64Array(count);
  for (const { bus, clockAngle } of references) ofIsland[groupOf[bus]] = clockAngle;
  return Float64Array.from(groupOf, (island) => ofIsland[island]);
}

/** Puts 1 pu and no flow in the place of what is unknown, so that the equations can be linearised there. */
export function fillUnknowns({ buses, branches }: OperatingPoint): void {
  for (let at = 0; at < buses.length; at++) {
    if (Number.isNaN(buses[at])) buses[at] = at % Bus.FIELDS === Bus.MAGNITUDE ? 1 : 0;
  }
  for (let at = 0; at < branches.length; at++) if (Number.isNaN(branches[at])) branches[at] = 0;
}

export function wrapped(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}
