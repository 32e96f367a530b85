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

/** Viterbi's rule for each shunt, so that a small one is settled by many scans where no single one could tell. */
export function trackShunts(before: Tracking, sightings: ShuntSightings): Pick<Tracking, "shunts" | "shuntsMove"> {
  const { start, misfit, inModel, hasSensor } = sightings;
  const known = new Map(before.shunts.map((tracked) => [tracked[0], tracked]));
  const price = before.shuntsMove ? SWITCHING.usual : SWITCHING.unheardOf;
  const shunts: TrackedShunt[] = [];
  let shuntsMove = false;
  for (let shunt = 0; shunt < inModel.length; shunt++) {
    const [, believed, earlier] = known.get(shunt) ?? [shunt, inModel[shunt]];
    const sums: number[] = [];
    for (let steps = 0; steps < start[shunt + 1] - start[shunt]; steps++) {
      sums.push(Math.min(price, earlier?.[steps] ?? (steps === believed ? 0 : price)) + misfit[start[shunt] + steps]);
    }
    const least = Math.min(...sums);
    const steps = sums.indexOf(least);
    const against = sums.map((sum) => Math.min(price, Math.round(2 * (sum - least)) / 2));
    if (against.some((sum, other) => other !== steps && sum < price)) shunts.push([shunt, steps, against]);
    else if (steps !== inModel[shunt]) shunts.push([shunt, steps]);
    shuntsMove ||= steps !== inModel[shunt] && !hasSensor[shunt];
  }
  return { shunts, shuntsMove };
}
