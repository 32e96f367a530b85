import { isDeepStrictEqual } from "node:util";
import type { History, TopologySignature } from "../../dynwatch/history.ts";
import { statesNeeded } from "../../detection/statesNeeded.ts";
import { type Calibration, CALIBRATION_LAG, UNCALIBRATED } from "../../estimation/calibration.ts";
import type { Snapshot } from "../../estimation/snapshot.ts";
import { reportedOpen } from "../../grid/scan.ts";
import { findLookalike } from "../../store/findLookalike.ts";
import { joinIncidents } from "../../store/incidents/joinIncidents.ts";
import type { Rounded } from "../../store/packing/packEstimate.ts";
import type { PackedSnapshot } from "../../store/packing/packSnapshot.ts";
import type { PendingScan } from "../../store/replays/readNextScans.ts";
import type { Replay } from "../../store/replays/readReplays.ts";
import type { Session } from "../../store/session.ts";
import type { Setup, StoredGrid } from "../../store/storedGrid.ts";
import { anomaliesOf, type Carried, startFrom, type Tick, type TickAddress } from "../../store/tick.ts";
import { insertScan } from "../../store/ticks/insertScan.ts";
import { insertSnapshot } from "../../store/ticks/insertSnapshot.ts";
import { insertTick, type TickRecord } from "../../store/ticks/insertTick.ts";
import { readCarried } from "../../store/ticks/readCarried.ts";
import { readPastStates } from "../../store/ticks/readPastStates.ts";
import { readTicksBefore } from "../../store/ticks/readTicksBefore.ts";
import { weighHistory } from "../../store/weighHistory.ts";
import type { CircuitPlan } from "../threads/circuitPlan.ts";
import { RunLessons } from "../lessons/runLessons.ts";
import { type PlacedScan, placeScans } from "./placeScans.ts";
import type { RunMemory } from "./runMemory.ts";
import { asUsed } from "./scanTask.ts";
import type { Services } from "../services.ts";
import { shareState } from "../threads/sharedState.ts";
import type { SharedHistory } from "../threads/worker.ts";
import { awaitedLater } from "../threads/workers.ts";

export type Conclusions = Pick<Tick, "snapshot" | "assessment" | "timing">;

/** One series of ticks, a grid's own or a replay's, within a transaction that holds its lock. */
export class Run {
  readonly grid: StoredGrid;
  readonly id: number;
  readonly memory: RunMemory;
  readonly lessons: RunLessons;
  private readonly session: Session;
  private readonly replay: Replay | null;
  /** By the scan in hand. */
  private reported: readonly number[] = [];
  private carriedFromMemory = true;
  private foreseen: { time: number; signature: TopologySignature; history: SharedHistory } | null = null;

  constructor({ memories, learner }: Services, session: Session, grid: StoredGrid, replay: Replay | null = null) {
    this.session = session;
    this.grid = grid;
    this.id = replay?.runId ?? grid.key;
    this.memory = memories.borrow(this.id).asOf(grid.historyVersion);
    this.lessons = new RunLessons(learner, session, grid, replay);
    this.replay = replay;
  }

  async place(scans: readonly PendingScan[]): Promise<PlacedScan[]> {
    if (scans.length === 0) return [];
    const times = scans.map(({ scan }) => scan.time);
    const [ticks, rounds] = await Promise.all([
      readTicksBefore(this.session, this.id, times, CALIBRATION_LAG),
      this.lessons.readAround(times),
    ]);
    return placeScans(scans, ticks, rounds);
  }

  /** The tick that calibrates the scan must have been stored. */
  async calibrationOf({ calibration, setup }: PlacedScan): Promise<Calibration> {
    return calibrationFrom(await this.carriedBy(calibration.tickTime), setup);
  }

  /** Only a server that has made the last few ticks in a row can expect to make the next. */
  expectNext({ scan, setup }: PlacedScan, plan: CircuitPlan): void {
    const carried = this.memory.oldestCarried();
    const isInARow = carried && this.carriedFromMemory;
    const next = calibrationFrom(setup.settings.method === "STANDARD" ? carried : null, setup);
    const period = { after: scan.time, before: this.lessons.nextChangeAfter(scan.time) };
    this.memory.outlook = isInARow ? { setupId: setup.id, plan, calibration: next, ...period } : null;
  }

  async carriedBy(time: number | null): Promise<Carried | null> {
    if (time === null) return null;
    const known = this.memory.carriedBy(time);
    if (known) return known;
    this.carriedFromMemory = false;
    const run = { gridKey: this.grid.key, runId: this.holderOf(time) };
    return (await readCarried(this.session, run, [time])).get(time) ?? null;
  }

  async storeScan({ scan, setup }: PendingScan): Promise<void> {
    if (!this.replay) await insertScan(this.session, this.grid.key, setup.id, scan);
  }

  /**
   * A scan that reports the same statuses as the last will nearly always get the same topology, so its history can be
   * weighed while its snapshot is being estimated. `historyOf` uses the result only if that proves true.
   */
  async foreseeHistory(pending: PendingScan): Promise<void> {
    const last = this.memory.lastTopology;
    this.reported = reportedOpen(pending.setup.network, pending.setup.sensors, asUsed(pending));
    if (!last || !isDeepStrictEqual(last.reported, this.reported)) return;
    const { signature } = last;
    this.foreseen = { time: pending.scan.time, signature, history: await this.historyOf(pending, signature) };
  }

  async historyOf({ scan, setup: { settings } }: PendingScan, signature: TopologySignature): Promise<SharedHistory> {
    const { foreseen } = this;
    if (foreseen?.time === scan.time && isDeepStrictEqual(foreseen.signature, signature)) return foreseen.history;

    const ticks = await weighHistory(this.session, { runId: this.id, before: scan.time, signature, settings });
    const needed = statesNeeded(ticks, settings);
    const remembered = this.memory.recall(needed);
    const missing = needed.filter((time) => !remembered.has(time));
    for (const runId of new Set([this.grid.key, this.id])) {
      const times = missing.filter((time) => this.holderOf(time) === runId);
      for (const [time, state] of await readPastStates(this.session, runId, times)) {
        remembered.set(time, shareState(state));
      }
    }
    // In the order asked for, so that nothing computed from them can depend on what this server happened to remember.
    const states = new Map(
      needed.map((time) => {
        const state = remembered.get(time);
        if (!state) throw new Error(`Run ${this.id} has a tick at ${time} without its arrays.`);
        this.memory.remember(time, state);
        return [time, state];
      }),
    );
    return { ticks: JSON.stringify(ticks), states };
  }

  async lookalikeOf({ scan, setup }: PendingScan, fingerprint: Float64Array | null): Promise<History["lookalike"]> {
    const query = { runId: this.id, before: scan.time, sensorCount: setup.sensorCount };
    return fingerprint && findLookalike(this.session, { ...query, fingerprint });
  }

  storeSnapshot(pending: PendingScan, snapshot: Rounded<Snapshot, PackedSnapshot>): Promise<void> {
    return insertSnapshot(this.session, this.addressOf(pending), pending.setup.id, snapshot);
  }

  async storeTick(pending: PlacedScan, conclusions: Conclusions, record: TickRecord): Promise<Tick> {
    const { scan, setup } = pending;
    const { snapshot, assessment } = conclusions;
    const anomalies = anomaliesOf(conclusions);
    const flagged = assessment.attack !== null;
    const tick: Tick = {
      ...this.addressOf(pending),
      ...conclusions,
      setup,
      calibration: pending.calibration,
      status: snapshot.status,
      statusReason: snapshot.statusReason,
      flagged,
      accepted: flagged ? pending.accepted : null,
      hasPrior: assessment.prior !== null,
      evidence: { ...snapshot.evidence, falseDataInjection: assessment.evidence },
      scan,
      incidentIds: this.replay
        ? anomalies.map(() => null)
        : await joinIncidents(
            this.session,
            this.grid.key,
            { time: scan.time, previous: pending.previousTime },
            anomalies,
          ),
    };
    const inserting = awaitedLater(insertTick(this.session, tick, record));
    const { estimate } = snapshot;
    const { tracking, repeats, signature } = record;
    if (estimate) this.memory.remember(scan.time, shareState({ ...estimate, ...assessment }));
    this.memory.carry(scan.time, { tracking, start: startFrom(flagged, estimate), readings: scan.values, repeats });
    this.memory.lastTopology = { reported: this.reported, signature };
    await inserting;
    await this.lessons.storeIfDue(pending);
    return tick;
  }

  /** The run that has the arrays of this one's tick at a time. A replay inherits the ticks before its period. */
  private holderOf(time: number): number {
    return this.replay && time < this.replay.from ? this.grid.key : this.id;
  }

  private addressOf({ scan }: PendingScan): TickAddress {
    return { grid: this.grid, runId: this.id, time: scan.time };
  }
}

function calibrationFrom(carried: Carried | null, { network }: Setup): Calibration {
  const { tracking, start } = carried ?? UNCALIBRATED;
  // A revision that adds buses leaves the old voltages without a place for them.
  return { tracking, start: start?.voltageReal.length === network.buses.length ? start : null };
}
