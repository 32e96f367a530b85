import type { Admittance, Branch } from "../../grid/grid.ts";

/** The currents into a closed branch: I_from = fromFrom·V_from + fromTo·V_to, and I_to = toFrom·V_from + toTo·V_to. */
export interface TwoPort {
  readonly fromFrom: Admittance;
  readonly fromTo: Admittance;
  readonly toFrom: Admittance;
  readonly toTo: Admittance;
}

export function hasImpedance({ r, x }: Branch): boolean {
  return r !== 0 || x !== 0;
}

/** A branch without impedance gives only its shunts: its series current does not follow from its voltages. */
export function twoPort(branch: Branch): TwoPort {
  const { r, x, fromShunt, toShunt, tap, shift } = branch;
  const scale = hasImpedance(branch) ? 1 / (r * r + x * x) : 0;
  const g = r * scale;
  const b = -x * scale;
  const transfer = (angle: number): Admittance => ({
    g: -(g * Math.cos(angle) - b * Math.sin(angle)) / tap,
    b: -(g * Math.sin(angle) + b * Math.cos(angle)) / tap,
  });
  return {
    fromFrom: { g: (g + fromShunt.g) / tap ** 2, b: (b + fromShunt.b) / tap ** 2 },
    fromTo: transfer(shift),
    toFrom: transfer(-shift),
    toTo: { g: g + toShunt.g, b: b + toShunt.b },
  };
}
