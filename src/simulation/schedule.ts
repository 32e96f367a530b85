/** Something planted in a tick. Several in one tick make a mixture, of which at most one may be an attack. */
export type Event = BadDataEvent | WrongStatusesEvent | AttackEvent | LoadJumpEvent | GapEvent;

export type AttackEvent =
  | { readonly kind: "UNIFORM_ATTACK"; readonly size: number }
  | { readonly kind: "LOCAL_ATTACK"; readonly size: number; readonly leastMw: number }
  | { readonly kind: "REPLAY_ATTACK"; readonly ticksBack: number; readonly freshNoise: number };

export interface BadDataEvent {
  readonly kind: "BAD_DATA";
  readonly count: number;
  readonly perUnit: number;
  /** Takes the place of `perUnit`. */
  readonly stdDevs: number | null;
}

interface WrongStatusesEvent {
  readonly kind: "WRONG_STATUSES";
}

interface LoadJumpEvent {
  readonly kind: "LOAD_JUMP";
  readonly size: number;
  readonly zone: number | null;
}

interface GapEvent {
  readonly kind: "GAP";
  readonly ticks: number;
}

/** What is planted when. Join schedules as lists: `[...one, ...other]`. */
export type Schedule = readonly { readonly tick: number; readonly event: Event }[];

/** Adds an error to power or current readings, chosen at random. */
export function badData(options: { count?: number; perUnit?: number; stdDevs?: number } = {}): Event {
  return {
    kind: "BAD_DATA",
    count: options.count ?? 2,
    perUnit: options.perUnit ?? 1,
    stdDevs: options.stdDevs ?? null,
  };
}

/** Reports one open line as closed, and one closed line as open. */
export function wrongStatuses(): Event {
  return { kind: "WRONG_STATUSES" };
}

/** All readings come from the power flow of a load that is lower by the share `size` everywhere. */
export function uniformAttack(size = 0.2): Event {
  return { kind: "UNIFORM_ATTACK", size };
}

/**
 * All readings come from a power flow in which the share `size` of two neighbouring loads has moved to two others
 * nearby. Loads below `leastMw` in the model take no part. In consecutive ticks it keeps to the same four.
 */
export function localAttack(size = 0.3, leastMw = 0): Event {
  return { kind: "LOCAL_ATTACK", size, leastMw };
}

/** The honest readings and statuses of an earlier tick are sent again, with `freshNoise` times their own. */
export function replayAttack(ticksBack = 72, freshNoise = 0): Event {
  return { kind: "REPLAY_ATTACK", ticksBack, freshNoise };
}

/** A real rise in one zone's load, which stays. */
export function loadJump(size = 0.1, zone: number | null = null): Event {
  return { kind: "LOAD_JUMP", size, zone };
}

/** The time of this many ticks passes without a scan, before the tick that has the event. */
export function gap(ticks: number): Event {
  return { kind: "GAP", ticks };
}

export function at(tick: number, ...events: Event[]): Schedule {
  return events.map((event) => ({ tick, event }));
}

export function lasting(first: number, length: number, ...events: Event[]): Schedule {
  return Array.from({ length }, (_, step) => at(first + step, ...events)).flat();
}

/** A uniform attack that grows by `step` each tick. */
export function ramp(first: number, length: number, step = 0.005): Schedule {
  return Array.from({ length }, (_, done) => at(first + done, uniformAttack((done + 1) * step))).flat();
}

/** One turn every so many ticks, round and round, from `from` up to but not including `to`. */
export function inTurn(span: { from: number; to: number; every: number }, ...turns: (Event | Event[])[]): Schedule {
  const length = Math.ceil((span.to - span.from) / span.every);
  return Array.from({ length }, (_, turn) =>
    at(span.from + turn * span.every, ...[turns[turn % turns.length]].flat()),
  ).flat();
}
