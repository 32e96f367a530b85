import type { Residuals } from "../load/residuals.ts";

/** Fewer loads than this have no scatter to speak of, since one area may hold most of them. */
const FEWEST_LOADS = 8;

/** The evidence that most loads jumped at once, each its own way: by twice their usual, and more if they are few. */
export function checkScatteredChange({ scatter, watched }: Residuals): number {
  return watched.length < FEWEST_LOADS ? 0 : scatter / (2 * (1 + FEWEST_LOADS / watched.length));
}
