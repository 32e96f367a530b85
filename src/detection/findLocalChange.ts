import type { Leftovers } from "./leftovers.ts";
import { type LoadMap, NEIGHBOURS } from "./loadMap.ts";

/** A bus is looked at from this many standard deviations. */
const LEAST_DEVIATION = 2;

/** The sets that are tried hold up to this many buses that rose, and as many that fell. */
const SUSPECTS_PER_SIDE = 5;

/** Learned standard deviations are uncertain, so errors are taken as Student's t. */
const DEGREES_OF_FREEDOM = 40;

/** Some real load jumps by a tenth once in 100 ticks, and larger jumps are rarer by the fourth power of their size. */
const ORDINARY_JUMP = 0.1;
const ORDINARY_SURPRISE = Math.log(100);
const JUMP_TAIL_POWER = 4;

/** A load that starts from nothing is no more surprising than one that changes by this many times its size. */
const LARGEST_JUMP = 2;

/** In nats: two scores reach a given sum by chance more often than one does, and many sets are tried. */
const TRANSFER_COST = 3;

/** In nats: what speaks for naming a set whose sum is conserved, once an alarm is certain. */
const TRANSFER_PREFERENCE = 2;

export interface LocalChange {
  /** The negative logarithm of the chance that real load does anything as striking in one tick. */
  readonly score: number;
  /** Whether other loads gained much of what some lost. */
  readonly conserved: boolean;
  /** Worst first. */
  readonly buses: readonly number[];
}

interface Suspect {
  readonly bus: number;
  readonly change: number;
  readonly variance: number;
  /** Whether the injection grew in size. */
  readonly grew: boolean;
  /** In nats: how unlikely the change is as ordinary movement at any bus, and as a real jump. */
  readonly asMovement: number;
  readonly asJump: number;
}

/** Suspects that moved the same way. */
interface Side {
  readonly suspects: readonly Suspect[];
  readonly change: number;
  readonly variance: number;
  /** They may be one area, so they are no more surprising than the largest of their jumps. */
  readonly score: number;
  /** How much is explained by naming them. */
  readonly merit: number;
}

const NO_SIDE: Side = { suspects: [], change: 0, variance: 0, score: 0, merit: 0 };

/** The most striking change at a few buses: a jump that is too large, or load that moved from some to others. */
export function findLocalChange(map: LoadMap, left: Leftovers): LocalChange {
  const suspects = suspectsOf(map, left);
  const [risen, fallen] = [1, -1].map((sign) => suspects.filter(({ change }) => sign * change > 0));
  const [rises, falls] = [subsets(risen), subsets(fallen)];

  let score = 0;
  let best = { merit: -Infinity, rise: NO_SIDE, fall: NO_SIDE };
  for (const rise of rises) {
    for (const fall of falls) {
      const balance = balanceOf(rise, fall);
      score = Math.max(
        score,
        rise.score,
        fall.score,
        balance > 0 ? rise.score + fall.score + balance - TRANSFER_COST : 0,
      );
      const merit = rise.merit + fall.merit + Math.max(0, balance + TRANSFER_PREFERENCE);
      if (merit > best.merit) best = { merit, rise, fall };
    }
  }
  // A change at more buses than the sets hold is named in full.
  const beyond = [risen, fallen].flatMap((side) => side.slice(SUSPECTS_PER_SIDE));
  const named = [
    ...best.rise.suspects,
    ...best.fall.suspects,
    ...beyond.filter((suspect) => meritOf(suspect) > ORDINARY_SURPRISE + 2),
  ];
  named.sort((one, other) => meritOf(other) - meritOf(one));
  return {
    score,
    conserved: balanceOf(best.rise, best.fall) > -Infinity && isMostlyConserved(map, named),
    buses: named.map(({ bus }) => bus),
  };
}

function isMostlyConserved(map: LoadMap, named: readonly Suspect[]): boolean {
  // Generators make up for a real load that trips, so only loads count.
  const loads = named.filter(({ bus }) => !map.isDispatched[bus]);
  const moved = (sign: number): number => loads.reduce((sum, { change }) => sum + Math.max(0, sign * change), 0);
  const [gained, lost] = [moved(1), moved(-1)];
  return Math.min(gained, lost) > Math.max(gained, lost) / 3;
}

/** Worst first. */
function suspectsOf(map: LoadMap, left: Leftovers): Suspect[] {
  // On a tick when every load is restless, no one of them stands out by being so. Few loads show that badly.
  const restlessness = Math.max(1, (left.scatter ?? 1) / (1 + 2 / Math.sqrt(left.watched)));
  const anywhere = Math.log(Math.max(left.watched, 1));
  const suspects: Suspect[] = [];
  for (let bus = 0; bus < left.own.length; bus++) {
    const variance = (restlessness * left.stdDev[bus]) ** 2;
    const squared = left.own[bus] ** 2 / variance;
    if (!(squared > LEAST_DEVIATION ** 2) || (map.isDispatched[bus] && map.modelLoad[bus] === 0)) continue;
    const asMovement = ((DEGREES_OF_FREEDOM + 1) / 2) * Math.log1p(squared / DEGREES_OF_FREEDOM) - anywhere;
    suspects.push({
      bus,
      change: left.own[bus],
      variance,
      grew: left.own[bus] * left.expected[bus] > 0,
      asMovement,
      asJump: jumpSurprise(map, left, bus),
    });
  }
  const worstFirst = (one: Suspect, other: Suspect): number => meritOf(other) - meritOf(one);
  const worst = suspects.sort(worstFirst).at(0);

  // Beside the worst bus there are few places to look, so less is needed to stand out.
  const near = worst ? map.neighbours[worst.bus] : [];
  const saved = Math.max(0, anywhere - Math.log(2 * NEIGHBOURS));
  return suspects
    .map((suspect) => (near.includes(suspect.bus) ? { ...suspect, asMovement: suspect.asMovement + saved } : suspect))
    .sort(worstFirst);
}

function jumpSurprise(map: LoadMap, { own, change, expected, stdDev }: Leftovers, bus: number): number {
  const size = map.isDispatched[bus] ? map.modelLoad[bus] : Math.abs(expected[bus]);
  const moved = Math.max(0, Math.sign(own[bus]) * change[bus] - stdDev[bus] / 2);
  const share = Math.min(moved / Math.max(size, stdDev[bus]), LARGEST_JUMP);
  const surprise = Math.max(0, ORDINARY_SURPRISE + JUMP_TAIL_POWER * Math.log(share / ORDINARY_JUMP));
  // Any change at a dispatched bus may be an operator's doing.
  return map.isDispatched[bus] ? Math.min(surprise, ORDINARY_SURPRISE / 2) : surprise;
}

function meritOf({ asMovement, asJump }: Suspect): number {
  return Math.min(asMovement, asJump);
}

function subsets(suspects: readonly Suspect[]): Side[] {
  const sides: Side[] = [NO_SIDE];
  for (const suspect of suspects.slice(0, SUSPECTS_PER_SIDE)) {
    sides.push(...sides.map((side) => withSuspect(side, suspect)));
  }
  return sides;
}

function withSuspect(side: Side, suspect: Suspect): Side {
  const suspects = [...side.suspects, suspect];
  const asMovement = suspects.reduce((sum, each) => sum + each.asMovement, 0);
  return {
    suspects,
    change: side.change + suspect.change,
    variance: side.variance + suspect.variance,
    score: Math.min(asMovement, Math.max(...suspects.map(({ asJump }) => asJump))),
    merit: side.merit + meritOf(suspect) - 1,
  };
}

/** The logarithm of how much likelier the two sums are to be this close if they are equal than if they are unrelated. */
function balanceOf(rise: Side, fall: Side): number {
  if (rise.suspects.length === 0 || fall.suspects.length === 0) return -Infinity;
  // When an area jumps, its loads and its negative loads move opposite ways. That is one event, not a transfer.
  if (rise.suspects[0].grew === fall.suspects[0].grew) return -Infinity;
  const variance = rise.variance + fall.variance;
  const moved = (rise.change - fall.change) / 2;
  return Math.log(moved / Math.sqrt(variance)) - (rise.change + fall.change) ** 2 / (2 * variance);
}
