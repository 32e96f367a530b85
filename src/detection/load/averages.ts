export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Single substations' errors have tails like Student's t with this many degrees of freedom. */
export const DEGREES_OF_FREEDOM = 4;

/** In standard deviations: what stands out from the noise. */
export const PLAIN = 4;

/** An error counts for no more standard deviations than this, so that trips and missed attacks teach little. */
export const LARGEST_LESSON = 3;

/** The weight that Student's t gives to an error of `deviations` times its scale. */
export function studentWeight(deviations: number): number {
  return (DEGREES_OF_FREEDOM + 1) / (DEGREES_OF_FREEDOM + deviations * deviations);
}

export function clip(value: number, limit: number): number {
  return Math.min(Math.max(value, -limit), limit);
}

/** The share of an exponential average that `elapsed` replaces. */
export function replacedIn(elapsed: number, timeConstant: number): number {
  return -Math.expm1(-elapsed / timeConstant);
}

export function sumOf<Item>(items: readonly Item[], term: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += term(item);
  return sum;
}
