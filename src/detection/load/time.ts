export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** The share of an exponential average that `elapsed` replaces. */
export function replacedIn(elapsed: number, timeConstant: number): number {
  return -Math.expm1(-elapsed / timeConstant);
}
