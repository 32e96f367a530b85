import { DEGREES_OF_FREEDOM, HOUR_MS, PLAIN, sumOf } from "../load/averages.ts";
import { type BusPart, jumpAt, USUAL_JUMP } from "../load/busPart.ts";
import type { Forecast } from "../load/forecast.ts";
import type { LoadMap } from "../load/loadMap.ts";
import type { Residuals } from "../load/residuals.ts";

/** Sets are tried round this many of the loads that stand out most. */
const CENTRES = 6;

/** A falsified set is taken to have about this many loads. */
const SET_SIZE = 4;

/** In nats: on measured load, chance reaches odds of B to 1 not once in B scans, but this much more seldom. */
const BOUND_SLACK = 4.7;

/** Where an error is all meter noise, its tails have this share less weight. */
const LIGHTER_TAILS = 0.6;

/** Spreads that were learned from this many scans are doubled, since the day has not yet shown all that loads do. */
const UNSURE_SAMPLES = 8;

/** Real loads trip and start, so one that stays where it jumped to is believed after this. */
const LONE_ALARM_MS = HOUR_MS / 2;

interface Suspect {
  readonly bus: number;
  readonly error: number;
  readonly variance: number;
  /** In nats: how unlikely its error is as real movement, and how unlikely a load so far off is to be in the set. */
  readonly surprise: number;
  readonly distance: number;
}

/**
 * The test for a load that jumped further than real ones do, or for neighbouring loads that passed load to each other.
 * The buses are worst first.
 */
export function checkLocalChange(
  map: LoadMap,
  part: BusPart,
  forecast: Forecast,
  residuals: Residuals,
  falseAlarmRate: number,
): { evidence: number; buses: readonly number[] } {
  const { own, stdDev, watched, scatter } = residuals;
  // On a tick when every load is restless, no one of them stands out by being so. Few loads show that badly.
  const scale = Math.max(0.9 * (1 + UNSURE_SAMPLES / part.samples), scatter / (1 + 2 / Math.sqrt(watched.length)));
  const deviations = (bus: number): number => Math.abs(own[bus]) / (scale * stdDev[bus]);
  const worstFirst = (buses: number[]): number[] => buses.sort((one, other) => deviations(other) - deviations(one));
  const suspect = (bus: number, rank: number): Suspect => {
    const freedom = DEGREES_OF_FREEDOM / (1 - LIGHTER_TAILS * Math.min(1, forecast.noise[bus] / stdDev[bus]) ** 2);
    const surprise = ((freedom + 1) / 2) * Math.log1p(deviations(bus) ** 2 / freedom);
    const distance = Math.log(Math.max(1, rank / SET_SIZE));
    return { bus, error: own[bus], variance: (scale * stdDev[bus]) ** 2, surprise, distance };
  };

  const anywhere = Math.log(Math.max(watched.length, 1));
  const isRecent = forecast.shared.time - forecast.elapsed - part.trustedAt < LONE_ALARM_MS;
  let best = { nats: 0, set: [] as Suspect[] };
  for (const centre of worstFirst(map.loads.filter((bus) => deviations(bus) > 2)).slice(0, CENTRES)) {
    const sets = [[suspect(centre, 0)]];
    map.neighbours[centre].forEach((bus, rank) => {
      const added = deviations(bus) > 1 && suspect(bus, rank + 1);
      if (added) sets.push(...sets.map((set) => [...set, added]));
    });
    const jump =
      isRecent && deviations(centre) > 2 * PLAIN ? jumpAt(centre, part, forecast, residuals) / part.usualJump : 0;
    const alone = DEGREES_OF_FREEDOM * Math.log(jump) - Math.log(USUAL_JUMP.rate);
    for (const set of sets) {
      const nats = set.length === 1 ? alone : transferOdds(set, anywhere) - anywhere;
      if (nats > best.nats) best = { nats, set };
    }
  }
  return { evidence: best.nats / -Math.log(falseAlarmRate), buses: worstFirst(best.set.map(({ bus }) => bus)) };
}

/**
 * The logarithm of how much likelier the errors are if the set was falsified, by offsets of about their own size that
 * cancel, than if it was not. Those that moved the same way may be one real jump, which is never very surprising.
 */
function transferOdds(set: readonly Suspect[], anywhere: number): number {
  const sides = [set.filter(({ error }) => error > 0), set.filter(({ error }) => error < 0)];
  if (sides.some(({ length }) => length === 0)) return 0;
  const offsetVariance = sumOf(set, ({ error }) => error ** 2) / set.length;
  const odds = ({ surprise, error, variance }: Suspect): number =>
    surprise - (error ** 2 / (offsetVariance + variance) + Math.log1p(offsetVariance / variance)) / 2;
  const apart = sumOf(sides, (side) => Math.min(sumOf(side, odds), anywhere + 1));
  const [sum, cancelling] = [sumOf(set, ({ error }) => error), sumOf(set, ({ variance }) => variance)];
  const free = cancelling + set.length * offsetVariance;
  const balance = (Math.log(free / cancelling) + sum ** 2 / free - sum ** 2 / cancelling) / 2;
  const shape = sumOf(set, ({ distance }) => distance) + Math.max(SET_SIZE - set.length, 2 * (set.length - SET_SIZE));
  return apart + balance - shape + BOUND_SLACK;
}
