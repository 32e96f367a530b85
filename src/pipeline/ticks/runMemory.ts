import { LRUCache } from "lru-cache";
import type { TopologySignature } from "../../dynwatch/history.ts";
import { type Calibration, CALIBRATION_LAG } from "../../estimation/calibration.ts";
import type { Carried } from "../../store/tick.ts";
import type { CircuitPlan } from "../threads/circuitPlan.ts";
import type { SharedState } from "../threads/sharedState.ts";

/** Room for the 256 states that PAPER may need of a 25,000-bus grid. */
const MOST_BYTES = 256 * 2 ** 20;

/** Beyond what one tick needs, so that a topology which comes back finds its ticks still here. */
const SPARE_STATES = 24;

/** What the next scan will be estimated with, unless something changes first. */
export interface Outlook {
  /** It holds for a scan between these times: after the last tick, and before the next lesson comes into force. */
  readonly after: number;
  readonly before: number;
  readonly setupId: number;
  readonly plan: CircuitPlan;
  readonly calibration: Calibration;
}

/**
 * What a server remembers of a run to save reading it again. It is never the source of truth: the database says
 * which ticks matter, and a stored tick's state never changes, whichever server wrote it.
 */
export class RunMemory {
  /** By time, the least recently used first. */
  private readonly states: Map<number, SharedState>;
  private mostNeeded: number;
  /** By time, for the last few ticks made. */
  private readonly carried: Map<number, Carried>;
  private historyVersion: number | null;
  /** The last scan's reported statuses, and the topology that was estimated from it. */
  lastTopology: { readonly reported: readonly number[]; readonly signature: TopologySignature } | null;
  outlook: Outlook | null = null;

  constructor(from?: RunMemory) {
    this.states = new Map(from?.states);
    this.carried = new Map(from?.carried);
    this.historyVersion = from?.historyVersion ?? null;
    this.mostNeeded = from?.mostNeeded ?? 0;
    this.lastTopology = from?.lastTopology ?? null;
  }

  get bytes(): number {
    return [...this.states.values()].reduce((sum, { byteLength }) => sum + byteLength, 0);
  }

  /** Itself, or an empty one if scans have been deleted since, after which a time may stand for another tick. */
  asOf(historyVersion: number): RunMemory {
    const memory = this.historyVersion === historyVersion ? this : new RunMemory();
    memory.historyVersion = historyVersion;
    return memory;
  }

  carriedBy(time: number): Carried | undefined {
    return this.carried.get(time);
  }

  /** Of the tick that calibrates the next, if scans have come in order. */
  oldestCarried(): Carried | null {
    const [oldest] = this.carried.values();
    return this.carried.size === CALIBRATION_LAG ? oldest : null;
  }

  carry(time: number, carried: Carried): void {
    this.carried.set(time, carried);
    const [oldest] = this.carried.keys();
    if (this.carried.size > CALIBRATION_LAG) this.carried.delete(oldest);
  }

  /** Those of the states that are here. */
  recall(times: readonly number[]): Map<number, SharedState> {
    this.mostNeeded = Math.max(this.mostNeeded, times.length);
    const found = new Map<number, SharedState>();
    for (const time of times) {
      const state = this.states.get(time);
      if (state) found.set(time, state);
    }
    for (const [time, state] of found) this.remember(time, state);
    return found;
  }

  remember(time: number, state: SharedState): void {
    this.states.delete(time);
    this.states.set(time, state);
    for (const oldest of this.states.keys()) {
      if (this.states.size <= this.mostNeeded + SPARE_STATES) break;
      this.states.delete(oldest);
    }
  }
}

/** A transaction works on a copy, which is kept only once it has committed. So nothing rolled back is remembered. */
export class RunMemories {
  private readonly runs = new LRUCache<number, RunMemory>({
    maxSize: MOST_BYTES,
    sizeCalculation: ({ bytes }) => Math.max(1, bytes),
  });

  borrow(runId: number): RunMemory {
    return new RunMemory(this.runs.get(runId));
  }

  keep(runId: number, memory: RunMemory): void {
    this.runs.set(runId, memory);
  }

  /** Each is given out once, so scans that are refused start no more work than ticks were committed. */
  takeOutlook(runId: number): Outlook | null {
    const memory = this.runs.peek(runId);
    const outlook = memory?.outlook ?? null;
    if (memory) memory.outlook = null;
    return outlook;
  }

  forget(runId: number): void {
    this.runs.delete(runId);
  }

  clear(): void {
    this.runs.clear();
  }
}
