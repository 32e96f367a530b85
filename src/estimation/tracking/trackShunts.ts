import type { TrackedShunt, Tracking } from "./tracking.ts";

/** What one scan says of every shunt. */
export interface ShuntSightings {
  /** Shunt s has `misfit[start[s] + n]` for n steps in: what χ² would be higher by. Infinite if a sensor rules it out. */
  readonly start: Int32Array;
  readonly misfit: Float64Array;
  readonly inModel: Float64Array;
  readonly hasSensor: Uint8Array;
}

/** In χ²: the odds against a switching between two scans, in a grid whose shunts have been seen to move, and in any other. */
const SWITCHING = { usual: 10, unheardOf: 26 };

/** In χ². Where no shunt has been seen to move, weaker evidence than this is not kept, since noise gives it to all. */
const FAINT = 2;

/** Viterbi's rule for each shunt, so that a small one is settled by many scans where no single one could tell. */
export function trackShunts(before: Tracking, sightings: ShuntSightings): Pick<Tracking, "shunts" | "shuntsMove"> {
  const { start, misfit, inModel, hasSensor } = sightings;
  const price = before.shuntsMove ? SWITCHING.usual : SWITCHING.unheardOf;
  const worthKeeping = before.shuntsMove ? price : price - FAINT;
  const sums = new Float64Array(misfit.length).fill(price);
  for (let shunt = 0; shunt < inModel.length; shunt++) sums[start[shunt] + inModel[shunt]] = 0;
  for (const [shunt, believed, against] of before.shunts.filter(([shunt]) => shunt < inModel.length)) {
    for (let steps = 0; steps < start[shunt + 1] - start[shunt]; steps++)
      sums[start[shunt] + steps] = Math.min(price, against?.[steps] ?? (steps === believed ? 0 : price));
  }

  const shunts: TrackedShunt[] = [];
  let shuntsMove = false;
  for (let shunt = 0; shunt < inModel.length; shunt++) {
    let [best, inDoubt] = [start[shunt], false];
    for (let at = start[shunt]; at < start[shunt + 1]; at++) if ((sums[at] += misfit[at]) < sums[best]) best = at;
    for (let at = start[shunt]; at < start[shunt + 1]; at++)
      inDoubt ||= at !== best && sums[at] - sums[best] < worthKeeping;
    const steps = best - start[shunt];
    const rounded = (sum: number): number => Math.min(price, Math.round(2 * (sum - sums[best])) / 2);
    if (inDoubt) shunts.push([shunt, steps, Array.from(sums.subarray(start[shunt], start[shunt + 1]), rounded)]);
    else if (steps !== inModel[shunt]) shunts.push([shunt, steps]);
    shuntsMove ||= steps !== inModel[shunt] && !hasSensor[shunt];
  }
  return { shunts, shuntsMove };
}
