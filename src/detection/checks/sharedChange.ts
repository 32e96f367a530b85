import { DAY_MS } from "../load/averages.ts";
import { type Change, type Reference, type SharedPart, sharedSpread } from "../load/sharedPart.ts";

/** Longer horizons are many, and weather gives them heavier tails, so their threshold is this many times a step's. */
const RAMP_MARGIN = 1.5;

/** An alarm fades by this power of the growth in the spread of real load, after this hysteresis against flicker. */
const FADING = { power: 0.4, hysteresis: 1.15 };

/**
 * A change with the `least` evidence may be an attack that went unseen, of which the square loses `ageing` with each
 * e-fold of scans. It has the benefit of the doubt by `margin`, since a false alarm lasts longer than a missed scan.
 */
const DOUBTFUL = { least: 0.3, ageing: 0.5, margin: 0.2, most: 8 };

export interface SharedVerdict {
  /** In thresholds, like all evidence here. */
  readonly evidence: number;
  /** Without references if the movement was not ordinary, since those no longer lead to the present. */
  readonly part: SharedPart;
}

/**
 * The test for a change that all loads share: a step shows against the latest reference, a ramp against older ones.
 * `part` includes the scan's error, and `noise` is how well the meters show that.
 */
export function checkSharedChange(
  part: SharedPart,
  noise: number,
  threshold: number,
  mayAlarm: boolean,
): SharedVerdict {
  const { references, offset } = part;
  const changeSince = (since: Reference): Change => {
    const [size, spread] = [part.error - since.error, Math.max(sharedSpread(part, since), noise)];
    const margin = since === references[0] ? 1 : RAMP_MARGIN;
    return { size, spread, evidence: Math.abs(size) / (threshold * spread * margin), since };
  };
  const changes = references.map(changeSince);
  const ended = endedBy(changes[0], part, threshold);
  if (ended) return ended;

  const worst = changes.reduce((one, other) => (other.evidence > one.evidence ? other : one));
  const isNew = mayAlarm && worst.evidence >= (offset && worst.size * offset.size > 0 ? RAMP_MARGIN : 1);
  const held = isNew ? (offset ? resized(offset, offset.size + worst.size) : worst) : offset;
  if (!held) return { evidence: worst.evidence, part: withDoubtful(part, [changes[0], ...part.doubtful]) };

  // The whole change since before the alarm may have crept back to nothing, or have grown, as in a ramp.
  const whole = changeSince(held.since);
  const isBack = (whole.size - held.size) ** 2 - whole.size ** 2 > ((threshold / 2) * whole.spread) ** 2;
  const fading = (1 - part.alarmedMs / DAY_MS) * Math.min(1, held.spread / whole.spread) ** FADING.power;
  const faded = isBack ? 0 : held.evidence * (offset ? fading : 1);
  const hasGrown = whole.evidence > faded && Math.abs(whole.size) > Math.abs(held.size);
  const evidence = (hasGrown ? whole.evidence : faded) * (offset ? FADING.hysteresis : 1);
  const [change, { trend }] = hasGrown ? [whole, whole.since] : [held, worst.since];
  const alarmed = { ...part, offset: change, ...((isNew || hasGrown) && { trend, references: [] }) };
  return { evidence, part: mayAlarm && evidence >= 1 ? alarmed : believe(alarmed, change) };
}

/** The verdict where it is likelier that a step ends an earlier, false change than that it is false itself. */
function endedBy(step: Change, part: SharedPart, threshold: number): SharedVerdict | null {
  const { offset, doubtful } = part;
  const left = ({ size, spread }: Change): number =>
    Math.abs(size + step.size) / (threshold * Math.hypot(spread, step.spread));
  const ended = (offset ? [offset] : doubtful).find((change) => {
    const rest = Math.abs(1 + change.size / step.size);
    if (offset) return rest < 2 && left(change) < (rest < 1 / 2 ? 2 : 1);
    return (
      step.evidence > 1 / 2 && left(change) < Math.min(1, step.evidence, suspicion(change, part) + DOUBTFUL.margin)
    );
  });
  if (!ended) return null;
  // The step stays doubtful, unless what it ends was plainly false. Of an alarm that was believed, nobody knows.
  const plain = offset || ended.evidence <= 1 ? suspicion(ended, part) : 0;
  const evidence = Math.min(1, step.evidence, root(1 + DOUBTFUL.margin / 2 + left(ended) ** 2 - plain ** 2));
  const others = withDoubtful(part, [{ ...step, evidence }, ...doubtful.filter((change) => change !== ended)]);
  const { trend } = (offset ? step : ended).since;
  return { evidence: left(ended) / 2, part: { ...others, trend, references: [], offset: null } };
}

function suspicion({ evidence, since }: Change, { time, references }: SharedPart): number {
  const scans = Math.max(1, (time - since.time) / (time - references[0].time) - 1);
  return time - since.time > 2 * DAY_MS ? 0 : root(evidence ** 2 - DOUBTFUL.ageing * Math.log(scans));
}

function withDoubtful(part: SharedPart, changes: readonly Change[]): SharedPart {
  return {
    ...part,
    doubtful: changes.filter((change) => suspicion(change, part) > DOUBTFUL.least).slice(0, DOUBTFUL.most),
  };
}

function root(square: number): number {
  return Math.sqrt(Math.max(0, square));
}

export function resized(change: Change, size: number): Change {
  return { ...change, size, evidence: change.evidence * Math.abs(size / change.size) };
}

/** Takes a false offset as real after all. To take it back will be no surprise. */
export function believe(part: SharedPart, offset: Change): SharedPart {
  const believed = [[offset.since.time, part.time] as const, ...part.believed].slice(0, DOUBTFUL.most);
  return { ...part, offset: null, alarmedMs: 0, doubtful: [offset, ...part.doubtful], believed };
}
