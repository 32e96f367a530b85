import DataLoader from "dataloader";
import type { Prior } from "../../dynwatch/history.ts";
import type { Estimate } from "../../estimation/snapshot.ts";
import type { Scan } from "../../grid/scan.ts";
import { isWhole, tickRemoved } from "../../pipeline/ticks/onDemand.ts";
import type { Session } from "../../store/session.ts";
import { anomaliesOf, storedEstimate, type StoredKind, type Tick, type TickSummary } from "../../store/tick.ts";
import type { StoredAnomaly } from "../../store/ticks/anomalyRow.ts";
import { readAnomalies } from "../../store/ticks/readAnomalies.ts";
import { type Diagnostics, readDiagnostics } from "../../store/ticks/readDiagnostics.ts";
import { readEstimates, readVoltages, type Voltages } from "../../store/ticks/readEstimates.ts";
import { readPriors } from "../../store/ticks/readPriors.ts";
import { readScans } from "../../store/ticks/readScans.ts";

type Read<Part> = (
  session: Session,
  runId: number,
  times: number[],
  ticks: readonly TickSummary[],
) => Promise<ReadonlyMap<number, Part>>;

function storedAnomaliesOf(tick: Tick): StoredAnomaly[] {
  const { time, incidentIds } = tick;
  return anomaliesOf(tick).map((finding, ordinal) => ({ time, ordinal, finding, incidentId: incidentIds[ordinal] }));
}

/**
 * The wide parts of ticks, for one request. A tick that has just been made has them all in memory. For stored ones,
 * each part that the query asks for is read in one statement for the whole page.
 */
export class TickParts {
  private readonly database: Session;
  private readonly loaders = new Map<string, DataLoader<TickSummary, unknown>>();

  constructor(database: Session) {
    this.database = database;
  }

  async scan(tick: TickSummary): Promise<Scan> {
    if (isWhole(tick)) return tick.scan;
    return this.require(tick, "scan", (session, _, times) => readScans(session, tick.grid.key, times));
  }

  async diagnostics(tick: TickSummary): Promise<Diagnostics> {
    return isWhole(tick) ? tick.snapshot : this.require(tick, "diagnostics", readDiagnostics);
  }

  async anomalies(tick: TickSummary): Promise<readonly StoredAnomaly[]> {
    return isWhole(tick) ? storedAnomaliesOf(tick) : this.require(tick, "anomalies", readAnomalies);
  }

  async prior(tick: TickSummary): Promise<Prior | null> {
    return isWhole(tick) ? tick.assessment.prior : this.load(tick, "prior", readPriors);
  }

  /** Null also for an estimate that was put off. */
  async voltages(tick: TickSummary, kind: StoredKind): Promise<Voltages | null> {
    if (isWhole(tick)) return storedEstimate(tick, kind);
    return this.load(tick, `${kind} voltages`, (session, runId, times) => readVoltages(session, runId, times, kind));
  }

  async estimate(tick: TickSummary, kind: StoredKind): Promise<Estimate | null> {
    if (isWhole(tick)) return storedEstimate(tick, kind);
    return this.load(tick, `${kind} estimate`, (session, _, __, ticks) => readEstimates(session, ticks, kind));
  }

  private async require<Part>(tick: TickSummary, name: string, read: Read<Part>): Promise<Part> {
    const part = await this.load(tick, name, read);
    if (part === null) throw tickRemoved(tick);
    return part;
  }

  private load<Part>(tick: TickSummary, name: string, read: Read<Part>): Promise<Part | null> {
    const key = `${tick.runId} ${name}`;
    const loader = this.loaders.get(key) ?? this.createLoader(tick.runId, read);
    this.loaders.set(key, loader);
    return loader.load(tick) as Promise<Part | null>;
  }

  private createLoader(runId: number, read: Read<unknown>): DataLoader<TickSummary, unknown> {
    const readAll = async (ticks: readonly TickSummary[]): Promise<unknown[]> => {
      const times = ticks.map(({ time }) => time);
      const parts = await read(this.database, runId, times, ticks);
      return times.map((time) => parts.get(time) ?? null);
    };
    // Weak, because a subscription keeps one context for all its events. Nothing here calls `clear`.
    const cacheMap = Object.assign(new WeakMap<TickSummary, Promise<unknown>>(), { clear: () => undefined });
    return new DataLoader(readAll, { cacheMap });
  }
}
