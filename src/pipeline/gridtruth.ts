import { type Logger, pino } from "pino";
import type { Estimate, ProgramReport } from "../estimation/snapshot.ts";
import type { ReportInput } from "../grid/checkReports.ts";
import type { ScanInput } from "../grid/checkScans.ts";
import type { SensorChangeInput } from "../grid/checkSensorChanges.ts";
import type { SensorInput } from "../grid/checkSensors.ts";
import { quoted } from "../grid/checkText.ts";
import { formatTime } from "../grid/checkTime.ts";
import { GridtruthError } from "../grid/errors.ts";
import type { BranchCorrectionInput } from "../grid/revision/correctBranches.ts";
import { Database, type DatabaseLocation } from "../store/database.ts";
import { deleteGrid } from "../store/grids/deleteGrid.ts";
import { deleteScans } from "../store/grids/deleteScans.ts";
import { deleteReplay } from "../store/replays/deleteReplay.ts";
import type { Replay, ReplaySetup } from "../store/replays/readReplays.ts";
import { updateReplay } from "../store/replays/updateReplay.ts";
import { type BareGrid, withEquipment } from "../formats/withEquipment.ts";
import { upgradeRevisions } from "../store/revisions/upgradeRevisions.ts";
import type { Session } from "../store/session.ts";
import type { Period } from "../store/sql.ts";
import type { StoredGrid, Thinning } from "../store/storedGrid.ts";
import type { EstimateKind, Tick, TickSummary } from "../store/tick.ts";
import { markAccepted } from "../store/ticks/markAccepted.ts";
import { readTicks } from "../store/ticks/readTicks.ts";
import { appendSensors, changeRetention, changeSensors, changeSettings, retireSensor } from "./grids/changeGrid.ts";
import type { SettingsInput } from "../estimation/checkSettings.ts";
import type { ModelInput } from "./grids/checkModel.ts";
import { createGrid } from "./grids/createGrid.ts";
import { GridCache } from "./grids/gridCache.ts";
import { ingest } from "./ticks/ingest.ts";
import { IngestQueue } from "./ticks/ingestQueue.ts";
import { Learner } from "./lessons/learner.ts";
import { PIPELINE_LIMITS, type PipelineLimits } from "./limits.ts";
import { Metrics } from "./metrics.ts";
import { OnDemand } from "./ticks/onDemand.ts";
import { getReplay, startReplay } from "./jobs/replays.ts";
import { closeScan } from "./reports/closeScan.ts";
import { reportReadings } from "./reports/reportReadings.ts";
import { reviseBranches, type Revised, reviseGrid, type ReviseOptions } from "./grids/reviseGrid.ts";
import { RunMemories } from "./ticks/runMemory.ts";
import type { Services } from "./services.ts";
import { DEFAULT_WORKERS, Workers } from "./threads/workers.ts";

export interface GridtruthOptions {
  readonly database: DatabaseLocation;
  readonly workers?: number;
  readonly limits?: Partial<PipelineLimits>;
  /** Silent by default. */
  readonly log?: Logger;
}

/** The estimator with its store, in this process. The API, the command line and the benchmarks all go through it. */
export class Gridtruth {
  readonly services: Services;
  private readonly queue: IngestQueue;
  private readonly onDemand: OnDemand;

  static async open(options: GridtruthOptions): Promise<Gridtruth> {
    const log = options.log ?? pino({ enabled: false });
    const metrics = new Metrics();
    // They load their code while the database starts.
    const workers = new Workers(options.workers ?? DEFAULT_WORKERS, metrics, log);
    const database = await openDatabase(options.database, log).catch(async (error: unknown) => {
      await workers.close();
      throw error;
    });
    const limits = { ...PIPELINE_LIMITS, ...options.limits };
    const services = { database, workers, metrics, log, limits, grids: new GridCache(), memories: new RunMemories() };
    return new Gridtruth({ ...services, learner: new Learner(services) });
  }

  private constructor(services: Services) {
    this.services = services;
    this.queue = new IngestQueue(services.limits, services.metrics);
    this.onDemand = new OnDemand(services);
  }

  createGrid(id: string, model: ModelInput, settings: SettingsInput = {}): Promise<StoredGrid> {
    return createGrid(this.services, id, model, settings);
  }

  findGrid(id: string): Promise<StoredGrid | null> {
    return this.services.grids.find(this.services.database, id);
  }

  /** Throws NOT_FOUND if there is none. */
  getGrid(id: string): Promise<StoredGrid> {
    return this.services.grids.get(this.services.database, id);
  }

  listGrids(): Promise<StoredGrid[]> {
    return this.services.grids.all(this.services.database);
  }

  addSensors(gridId: string, sensors: readonly SensorInput[]): Promise<StoredGrid> {
    return this.change(gridId, (session, grid) => appendSensors(session, grid, sensors, this.services.limits));
  }

  /** For the scans that arrive from now on. */
  updateSensors(gridId: string, changes: readonly SensorChangeInput[]): Promise<StoredGrid> {
    return this.change(gridId, (session, grid) => changeSensors(session, grid, changes));
  }

  /** A new model for the scans from `from` on. Stored ticks do not change. */
  reviseGrid(gridId: string, model: ModelInput, from: number, options: ReviseOptions = {}): Promise<Revised> {
    return reviseGrid(this.services, gridId, model, from, options);
  }

  correctBranches(
    gridId: string,
    corrections: readonly BranchCorrectionInput[],
    from: number,
    by: string,
  ): Promise<StoredGrid> {
    return this.change(gridId, (session, grid) => reviseBranches(session, grid, corrections, from, by));
  }

  updateSettings(gridId: string, settings: SettingsInput): Promise<StoredGrid> {
    return this.change(gridId, (session, grid) => changeSettings(session, grid, settings));
  }

  retireSensor(gridId: string, sensorId: string): Promise<StoredGrid> {
    return this.change(gridId, (session, grid) => retireSensor(session, grid, sensorId));
  }

  setRetention(gridId: string, days: number | null): Promise<StoredGrid> {
    return this.change(gridId, (session, grid) => changeRetention(session, grid, days, grid.thinning));
  }

  setThinning(gridId: string, thinning: Thinning | null): Promise<StoredGrid> {
    return this.change(gridId, (session, grid) => changeRetention(session, grid, grid.retentionDays, thinning));
  }

  /** Removes the scans of a period with their ticks, and says how many. */
  async deleteScans(gridId: string, period: Period): Promise<number> {
    const { database, grids } = this.services;
    if (period.from >= period.to) {
      const empty = `The period from ${formatTime(period.from)} to ${formatTime(period.to)} is empty`;
      throw new GridtruthError("BAD_USER_INPUT", `${empty}; \`to\` must be later, and is not included.`);
    }
    return database.transaction(async (session) =>
      deleteScans(session, (await grids.lock(session, gridId)).key, period),
    );
  }

  async deleteGrid(id: string): Promise<void> {
    const { database, grids, memories } = this.services;
    const key = await database.transaction(async (session) => {
      const grid = await grids.lock(session, id);
      await deleteGrid(session, grid.key);
      return grid.key;
    });
    grids.forget(key);
    memories.forget(key);
  }

  /** A tick for each scan, committed. All the scans are stored, or none. */
  ingest(
    gridId: string,
    scans: readonly ScanInput[],
    whileCommitting?: (ticks: readonly Tick[]) => void,
  ): Promise<Tick[]> {
    const values = scans.reduce((sum, { values, readings }) => sum + (values ?? readings ?? []).length, 0);
    return this.queue.add(gridId, "scans", values, () => ingest(this.services, gridId, scans, whileCommitting));
  }

  /** Stores readings as they come, all or none. Says how many were new, once they are committed. */
  reportReadings(gridId: string, readings: readonly ReportInput[]): Promise<number> {
    return this.queue.add(gridId, "reports", readings.length, () => reportReadings(this.services, gridId, readings));
  }

  /** The tick for `time`, committed. If there is none yet, its scan is made from the reports. */
  closeScan(gridId: string, time: number): Promise<Tick> {
    return this.queue.add(gridId, "scans", 0, () => closeScan(this.services, gridId, time));
  }

  acceptTick(gridId: string, time: number, by: string): Promise<Tick> {
    return this.services.database.transaction(async (session) => {
      const grid = await this.services.grids.lock(session, gridId);
      await markAccepted(session, grid.key, time, by);
      const tick = (await readTicks(session, grid, grid.key, [time])).get(time);
      if (tick) return tick;
      const missing = `Grid ${quoted(gridId)} has no tick at ${formatTime(time)}.`;
      throw new GridtruthError("NOT_FOUND", `${missing} Give a tick's time exactly, to the millisecond.`);
    });
  }

  /** Computes it if it was put off. Work that has not begun when `signal` aborts is dropped. */
  estimateOf(tick: TickSummary, kind: EstimateKind, signal?: AbortSignal): Promise<Estimate | null> {
    return this.onDemand.estimateOf(tick, kind, signal);
  }

  /** Solves it if it was put off. Null where there is no such estimate, or its program does not converge. */
  programOf(tick: TickSummary, kind: EstimateKind, signal?: AbortSignal): Promise<ProgramReport | null> {
    return this.onDemand.programOf(tick, kind, signal);
  }

  /** Queues it for whichever process runs `startBackgroundJobs`. */
  startReplay(
    gridId: string,
    period: Period,
    settings: SettingsInput,
    by: string,
    setup?: ReplaySetup,
  ): Promise<Replay> {
    return startReplay(this.services, gridId, period, settings, by, setup);
  }

  cancelReplay(runId: number): Promise<Replay> {
    return this.services.database.transaction(async (session) => {
      await updateReplay(session, runId, { status: "CANCELLED" });
      return getReplay(session, runId);
    });
  }

  async deleteReplay(runId: number): Promise<void> {
    await this.cancelReplay(runId);
    await this.services.database.transaction((session) => deleteReplay(session, runId));
  }

  async close(): Promise<void> {
    // The workers go first. A batch that is still under way then rolls back, and does not keep the database open.
    await this.services.workers.close();
    await this.services.database.close();
  }

  private change(gridId: string, work: (session: Session, grid: StoredGrid) => Promise<void>): Promise<StoredGrid> {
    const { database, grids } = this.services;
    return database.transaction(async (session) => {
      await work(session, await grids.lock(session, gridId));
      return grids.get(session, gridId);
    });
  }
}

async function openDatabase(location: DatabaseLocation, log: Logger): Promise<Database> {
  const database = await Database.open(location, log);
  try {
    await upgradeRevisions(database, (network, model) => withEquipment(JSON.parse(network) as BareGrid, model));
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
