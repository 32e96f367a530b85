import { jumpAt, LEAST_SCATTER, USUAL_JUMP_RATE } from "../load/busPart.ts";
import type { Forecast } from "../load/forecast.ts";
import type { LoadMap } from "../load/loadMap.ts";
import type { BusPart } from "../load/loadModel.ts";
import type { Residuals } from "../load/residuals.ts";
import { DEGREES_OF_FREEDOM } from "../load/robust.ts";

/** Sets are tried round this many of the loads that stand out most, from two standard deviations on. */
const CENTRES = 6;

/** Real jumps grow rarer by this power of their size. */
const JUMP_TAIL_POWER = 4;

/** In nats: what even the smallest real jump is in the way of surprise. */
const LEAST_JUMP_SURPRISE = 1;

/** In nats: on measured load, chance reaches a Bayes factor B not once in B scans, but this much more seldom. */
const BOUND_SLACK = 4.7;

/** The logarithm of the density of Student's t at 0 over the normal's. */
const STUDENT_PEAK = Math.log(0.375 * Math.sqrt(2 * Math.PI));

export interface LocalVerdict {
  readonly evidence: number;
  /** Worst first. */
  readonly buses: readonly number[];
}

interface Suspect {
  readonly bus: number;
  readonly error: number;
  readonly variance: number;
  /** In nats: the surprise of its error as ordinary movement, as a real jump, and of its place in the set. */
  readonly asMovement: number;
  readonly asJump: number;
  readonly distance: number;
}

/** The test for a few neighbouring loads that jumped further than real ones do, or that passed load to each other. */
export function checkLocalChange(
  map: LoadMap,
  part: BusPart,
  forecast: Forecast,
  residuals: Residuals,
  time: number,
  falseAlarmRate: number,
): LocalVerdict {
  const { own, stdDev, watched } = residuals;
  // On a tick when every load is restless, no one of them stands out by being so. Few loads show that badly.
  const restlessness = Math.max(
    LEAST_SCATTER,
    Math.exp(part.scatter.mean),
    residuals.scatter / (1 + 2 / Math.sqrt(watched.length)),
  );
  const deviations = (bus: number): number => Math.abs(own[bus]) / (restlessness * stdDev[bus]);
  const anywhere = Math.log(Math.max(watched.length, 1));
  const suspect = (bus: number, rank: number): Suspect => {
    const jump = JUMP_TAIL_POWER * Math.log(jumpAt(bus, forecast, residuals, time - part.trustedAt) / part.usualJump);
    return {
      bus,
      error: own[bus],
      variance: (restlessness * stdDev[bus]) ** 2,
      asMovement: ((DEGREES_OF_FREEDOM + 1) / 2) * Math.log1p(deviations(bus) ** 2 / DEGREES_OF_FREEDOM) - STUDENT_PEAK,
      asJump: jump - Math.log(USUAL_JUMP_RATE),
      distance: Math.log(Math.max(1, rank * 0.5)),
    };
  };

  const centres = map.loads.filter((bus) => deviations(bus) > 2).sort((a, b) => deviations(b) - deviations(a));
  let best = { evidence: 0, set: [] as readonly Suspect[] };
  for (const centre of centres.slice(0, CENTRES)) {
    const sets = [[suspect(centre, 0)]];
    map.neighbours[centre].forEach((bus, rank) => {
      if (!(deviations(bus) > 1)) return;
      const added = suspect(bus, rank + 1);
      sets.push(...sets.map((set) => [...set, added]));
    });
    for (const set of sets) {
      const evidence = (logBayesFactor(set, anywhere) - anywhere) / -Math.log(falseAlarmRate);
      if (evidence > best.evidence) best = { evidence, set };
    }
  }
  return {
    evidence: best.evidence,
    buses: best.set.map(({ bus }) => bus).sort((a, b) => deviations(b) - deviations(a)),
  };
}

/**
 * How much likelier the errors are if the set was falsified, by offsets of about their own size, than if it was not.
 * Those that moved the same way may be one real jump of an area. Offsets in both directions must cancel.
 */
function logBayesFactor(set: readonly Suspect[], anywhere: number): number {
  const offsetVariance = set.reduce((sum, { error }) => sum + error ** 2, 0) / set.length;
  const sides = [0, 1].map(() => ({ asMovement: 0, asJump: -Infinity }));
  let [sum, variance, distance] = [0, 0, 0];
  for (const suspect of set) {
    const side = sides[Number(suspect.error > 0)];
    const widened = offsetVariance + suspect.variance;
    side.asMovement += suspect.asMovement - (suspect.error ** 2 / widened + Math.log(widened / suspect.variance)) / 2;
    side.asJump = Math.max(side.asJump, suspect.asJump);
    sum += suspect.error;
    variance += suspect.variance;
    distance += suspect.distance;
  }
  const oneWay = sides.some(({ asJump }) => asJump === -Infinity);
  const slack = oneWay ? 0 : BOUND_SLACK;
  const apart = sides.reduce(
    (total, { asMovement, asJump }) =>
      total + Math.min(asMovement, anywhere + Math.max(LEAST_JUMP_SURPRISE, asJump - slack)),
    -distance,
  );
  if (oneWay) return apart;
  const [cancelling, free] = [variance, variance + set.length * offsetVariance];
  return apart + (Math.log(free / cancelling) + sum ** 2 / free - sum ** 2 / cancelling) / 2 + BOUND_SLACK;
}
