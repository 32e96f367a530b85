import { setTimeout as sleep } from "node:timers/promises";
import { GridtruthError } from "../grid/errors.ts";
import { noSuchGrid } from "../pipeline/grids/gridCache.ts";
import type { StoredGrid } from "../store/storedGrid.ts";
import type { TickSummary } from "../store/tick.ts";
import { readSummaries } from "../store/ticks/readSummaries.ts";
import { readTimesAfter } from "../store/ticks/readTimesAfter.ts";
import type { Context } from "./context.ts";

const OUTAGE_PAUSE_MS = 500;

/** A sender whose clock is only a little fast sends its scans in order all the same. */
const CLOCK_TOLERANCE_MS = 60_000;

/** How many of a grid's last ticks are looked through for one that is not dated ahead. */
const MOST_AHEAD = 1000;

/**
 * A subscription's events, made from a grid's new ticks. Only their times wait here: a tick is read when the socket
 * has taken the last event, so a slow subscriber costs eight bytes a tick until it is dropped.
 * An error is the last event rather than a rejection, which would close the socket's other subscriptions too.
 */
export class TickWatch<Event> implements AsyncIterableIterator<Event | Error> {
  private readonly context: Context;
  private readonly grid: StoredGrid;
  private readonly eventsOf: (tick: TickSummary) => Promise<Event[]>;
  private waiting: number[] = [];
  private ready: (Event | Error)[] = [];
  /** Leaves out ticks dated ahead of the clock, or else the real ones before them would never be looked up. */
  private latest = -Infinity;
  /** Those ticks, so that looking up what was missed does not repeat them. */
  private readonly ahead = new Set<number>();
  /** Announcements were missed while the database was away, so the ticks after this time have to be looked up. */
  private missedAfter: number | null = null;
  private lookedUp = new Set<number>();
  private ended = false;
  private wake: () => void = () => undefined;

  static async open<Event>(
    context: Context,
    grid: StoredGrid,
    eventsOf: (tick: TickSummary) => Promise<Event[]>,
  ): Promise<TickWatch<Event>> {
    const watch = new TickWatch(context, grid, eventsOf);
    try {
      for (const time of await readTimesAfter(context.database, grid.key, -Infinity, MOST_AHEAD)) watch.note(time);
    } catch (error) {
      watch.end();
      throw error;
    }
    return watch;
  }

  private constructor(context: Context, grid: StoredGrid, eventsOf: (tick: TickSummary) => Promise<Event[]>) {
    this.context = context;
    this.grid = grid;
    this.eventsOf = eventsOf;
    context.feed.on("tick", this.onTick).on("deleted", this.onDeleted).on("connected", this.onConnected);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Event | Error>> {
    while (this.ready.length === 0 && !this.ended) {
      if (this.waiting.length === 0 && this.missedAfter === null) await new Promise<void>((wake) => (this.wake = wake));
      else await this.advance().catch((error: unknown) => this.recoverFrom(error));
    }
    const value = this.ready.shift();
    return value === undefined ? { done: true, value } : { done: false, value };
  }

  return(): Promise<IteratorResult<Event | Error>> {
    this.end();
    return Promise.resolve({ done: true, value: undefined });
  }

  private async advance(): Promise<void> {
    const { database, gate, gridtruth, authorization, limits } = this.context;
    if (this.missedAfter !== null) {
      const after = this.missedAfter;
      const missed = await readTimesAfter(database, this.grid.key, after, limits.subscriberLag + 1);
      this.missedAfter = null;
      const announced = this.waiting.filter((time) => time > after);
      this.waiting = this.waiting.filter((time) => time <= after);
      this.lookedUp = new Set(missed.filter((time) => !this.ahead.has(time)));
      // A tick that was announced while the others were being looked up was stored after them.
      for (const time of new Set([...this.lookedUp, ...announced])) this.enqueue(time);
      return;
    }
    const [time] = this.waiting;
    await gate.identify(authorization);
    // Read again, because the tick may have sensors that were added after the subscription began.
    const grid = await gridtruth.getGrid(this.grid.id);
    const tick = (await readSummaries(database, grid, this.grid.key, { times: [time] })).at(0);
    const events = tick ? await this.eventsOf(tick) : [];
    this.waiting.shift();
    if (!this.ended) this.ready.push(...events);
  }

  private async recoverFrom(error: unknown): Promise<void> {
    if (error instanceof GridtruthError && error.code === "OVERLOADED") await sleep(OUTAGE_PAUSE_MS);
    else this.end(error instanceof Error ? error : new Error(String(error)));
  }

  private note(time: number): void {
    if (time > Date.now() + CLOCK_TOLERANCE_MS) this.ahead.add(time);
    else this.latest = Math.max(this.latest, time);
  }

  private enqueue(time: number): void {
    const most = this.context.limits.subscriberLag;
    this.note(time);
    this.wake();
    if (this.waiting.push(time) <= most) return;
    const cure = "Read the ticks that it missed with Grid.ticks, and subscribe again.";
    this.end(new GridtruthError("OVERLOADED", `The subscription fell more than ${most} ticks behind. ${cure}`));
  }

  private end(error?: Error): void {
    if (this.ended) return;
    this.context.feed.off("tick", this.onTick).off("deleted", this.onDeleted).off("connected", this.onConnected);
    this.ended = true;
    this.waiting = [];
    this.ready = error ? [error] : [];
    this.wake();
  }

  private readonly onTick = (gridKey: number, time: number): void => {
    if (gridKey === this.grid.key && !this.lookedUp.delete(time)) this.enqueue(time);
  };

  private readonly onDeleted = (gridKey: number): void => {
    if (gridKey === this.grid.key) this.end(noSuchGrid(this.grid.id));
  };

  private readonly onConnected = (): void => {
    this.missedAfter ??= this.latest;
    this.wake();
  };
}
