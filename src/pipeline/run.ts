import { isDeepStrictEqual } from "node:util";
import type { Assessment } from "../detection/assessment.ts";
import type { TopologySignature } from "../dynwatch/history.ts";
import { statesNeeded } from "../dynwatch/statesNeeded.ts";
import type { Snapshot } from "../estimation/snapshot.ts";
import { joinIncidents } from "../store/incidents/joinIncidents.ts";
import type { PendingScan } from "../store/replays/readNextScans.ts";
import type { Replay } from "../store/replays/readReplays.ts";
import type { Session } from "../store/session.ts";
import type { StoredGrid } from "../store/storedGrid.ts";
import { anomaliesOf, type Tick, type TickAddress, type Timing } from "../store/tick.ts";
import { insertScan } from "../store/ticks/insertScan.ts";
import { insertSnapshot } from "../store/ticks/insertSnapshot.ts";
import { insertTick } from "../store/ticks/insertTick.ts";
import { readPastStates } from "../store/ticks/readPastStates.ts";
import { weighHistory } from "../store/weighHistory.ts";
import type { RunMemory } from "./runMemory.ts";
import { shareState } from "./sharedState.ts";
import type { SharedHistory } from "./worker.ts";

export interface Conclusions {
  readonly snapshot: Snapshot;
  readonly signature: TopologySignature;
  readonly assessment: Assessment;
  readonly timing: Timing;
}

/** One series of ticks, a grid's own or a replay's, within a transaction that holds its lock. */
export class Run {
  readonly grid: StoredGrid;
  readonly id: number;
  readonly memory: RunMemory;
  private readonly session: Session;
  private readonly replay: Replay | null;
  private foreseen: { time: number; signature: TopologySignature; history: SharedHistory } | null = null;

  constructor(session: Session, grid: StoredGrid, memory: RunMemory, replay: Replay | null = null) {
    this.session = session;
    this.grid = grid;
    this.id = replay?.runId ?? grid.key;
    this.memory = memory;
    this.replay = replay;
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
    if (!last || !isDeepStrictEqual(last.reported, pending.scan.openBranches)) return;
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
    const ownFrom = this.replay?.from ?? -Infinity;
    const [inherited, own] = [missing.filter((time) => time < ownFrom), missing.filter((time) => time >= ownFrom)];
    for (const [runId, times] of [[this.grid.key, inherited] as const, [this.id, own] as const]) {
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
    return { ticks, states };
  }

  storeSnapshot(pending: PendingScan, snapshot: Snapshot): Promise<void> {
    return insertSnapshot(this.session, this.addressOf(pending), pending.setup.id, snapshot);
  }

  async storeTick(pending: PendingScan, { snapshot, signature, assessment, timing }: Conclusions): Promise<Tick> {
    const { scan, setup } = pending;
    const anomalies = anomaliesOf({ snapshot, assessment });
    const flagged = assessment.attack !== null;
    const tick: Tick = {
      ...this.addressOf(pending),
      setup,
      status: snapshot.status,
      statusReason: snapshot.statusReason,
      flagged,
      accepted: flagged ? pending.accepted : null,
      hasPrior: assessment.prior !== null,
      evidence: { ...snapshot.evidence, falseDataInjection: assessment.evidence },
      timing,
      scan,
      snapshot,
      assessment,
      incidentIds: this.replay
        ? anomalies.map(() => null)
        : await joinIncidents(this.session, this.grid.key, scan.time, anomalies),
    };
    await insertTick(this.session, tick, signature);
    if (snapshot.estimate)
      this.memory.remember(scan.time, shareState({ ...snapshot.estimate, memory: assessment.memory }));
    this.memory.lastTopology = { reported: scan.openBranches, signature };
    return tick;
  }

  private addressOf({ scan }: PendingScan): TickAddress {
    return { grid: this.grid, runId: this.id, time: scan.time };
  }
}
