/** Single substations' errors have tails like Student's t with this many degrees of freedom. */
export const DEGREES_OF_FREEDOM = 4;

/** The weight that Student's t gives to an error of `deviations` times its scale. */
export function studentWeight(deviations: number): number {
  return (DEGREES_OF_FREEDOM + 1) / (DEGREES_OF_FREEDOM + deviations ** 2);
}

export function clip(value: number, limit: number): number {
  return Math.min(Math.max(value, -limit), limit);
}
