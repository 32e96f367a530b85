import type { BusPart } from "../load/loadModel.ts";
import type { Residuals } from "../load/residuals.ts";
import { errorQuantile } from "./falseAlarms.ts";

/** Fewer loads than this have no scatter to speak of, since one area may hold most of them. */
const FEWEST_LOADS = 8;

/** No scatter below this many times the usual is an alarm, and more is needed the fewer the loads are. */
const LEAST_ALARM = 2;

/** The evidence that most loads jumped at once, each its own way. */
export function checkScatteredChange(part: BusPart, { scatter, watched }: Residuals, falseAlarmRate: number): number {
  if (watched.length < FEWEST_LOADS) return 0;
  const learned = Math.exp(errorQuantile(falseAlarmRate) * Math.sqrt(part.scatter.variance));
  const least = LEAST_ALARM * (1 + FEWEST_LOADS / watched.length);
  return scatter / (Math.max(1, Math.exp(part.scatter.mean)) * Math.max(learned, least));
}
