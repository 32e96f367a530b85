import type { Admittance } from "../grid/grid.ts";

export interface Impedance {
  readonly r: number;
  readonly x: number;
}

export const NO_ADMITTANCE: Admittance = { g: 0, b: 0 };

export function admittanceOf({ r, x }: Impedance): Admittance {
  const square = r * r + x * x;
  return { g: r / square, b: -x / square };
}

export function sum(...parts: readonly Admittance[]): Admittance {
  return parts.reduce((total, { g, b }) => ({ g: total.g + g, b: total.b + b }), NO_ADMITTANCE);
}

export function scaled({ g, b }: Admittance, factor: number): Admittance {
  return { g: g * factor, b: b * factor };
}

export function isZero({ g, b }: Admittance): boolean {
  return g === 0 && b === 0;
}

/** The three arms of the star that has these impedances between windings 1–2, 2–3 and 3–1. */
export function starOf(z12: Impedance, z23: Impedance, z31: Impedance): [Impedance, Impedance, Impedance] {
  // An arm that is zero but for rounding would otherwise have a vast admittance of arbitrary sign.
  const half = (both: number, opposite: number): number =>
    Math.abs(both - opposite) <= 1e-12 * Math.abs(opposite) ? 0 : (both - opposite) / 2;
  const arm = (one: Impedance, other: Impedance, opposite: Impedance): Impedance => ({
    r: half(one.r + other.r, opposite.r),
    x: half(one.x + other.x, opposite.x),
  });
  return [arm(z12, z31, z23), arm(z12, z23, z31), arm(z23, z31, z12)];
}
