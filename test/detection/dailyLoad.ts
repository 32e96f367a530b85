import { ZONE_COUNT } from "../../src/simulation/cutIntoZones.ts";
import type { LoadModel } from "../../src/simulation/load.ts";
import { Random } from "../../src/simulation/random.ts";

const random = new Random(1, "zones");
const draws = Float64Array.from({ length: 50_021 }, () => random.normal());
const noise = (step: number, series: number) => draws[(step * (ZONE_COUNT + 1) + series) % draws.length];

/** Like measured load: a swing of 18% each way in a day, rising fastest at tick 50, and zones that jitter. */
export function dailyLoad(jitter = 0.01, sharedJitter = 0): LoadModel {
  return {
    level: (zone, step) =>
      0.8 *
      (1 + 0.18 * Math.sin((2 * Math.PI * (step - 50 + zone)) / 288)) *
      (1 + jitter * noise(step, zone) + sharedJitter * noise(step, ZONE_COUNT)),
    wander: 0.02,
  };
}

export const constantLoad: LoadModel = { level: () => 0.9, wander: 0 };
