import { Counter, exponentialBuckets, Gauge, Histogram, Registry } from "prom-client";
import { anomaliesOf, type Tick, type Timing } from "../store/tick.ts";

export type Stage = "queue" | "snapshot" | "history" | "assessment" | "store" | "commit" | "learning";

/** From half a millisecond to about half a minute. */
export const SECONDS_BUCKETS = exponentialBuckets(0.0005, 2, 17);

/** No label holds a grid's id: /metrics would show one grid's names to the holder of another's key. */
export class Metrics {
  readonly registry = new Registry();

  private readonly stages = new Histogram({
    name: "gridtruth_stage_seconds",
    help: "Wall time of each stage of a tick, and of each round of learning. For `history` and `store`, the part that no other stage hides.",
    labelNames: ["stage"],
    buckets: SECONDS_BUCKETS,
    registers: [this.registry],
  });

  private readonly ticks = this.counter("gridtruth_ticks_total", "Live ticks committed, by status.", "status");
  private readonly anomalies = this.counter("gridtruth_anomalies_total", "Anomalies in live ticks, by kind.", "kind");
  readonly fallbacks = this.counter("gridtruth_solver_fallbacks_total", "Live ticks on which HiGHS had to take over.");
  readonly workerDeaths = this.counter("gridtruth_worker_deaths_total", "Tasks lost because their worker stopped.");

  readonly queuedCalls = new Gauge({
    name: "gridtruth_queued_calls",
    help: "Calls whose scans are waiting or being estimated.",
    registers: [this.registry],
  });

  observe(stage: Stage, milliseconds: number): void {
    this.stages.observe({ stage }, milliseconds / 1000);
  }

  observeTick({ snapshotMs, historyMs, assessmentMs }: Timing, storeMs: number): void {
    this.observe("snapshot", snapshotMs);
    this.observe("history", historyMs);
    this.observe("assessment", assessmentMs);
    this.observe("store", storeMs);
  }

  countCommitted(tick: Tick): void {
    this.ticks.inc({ status: tick.status });
    for (const { kind } of anomaliesOf(tick)) this.anomalies.inc({ kind });
    if (tick.snapshot.estimate?.program?.fellBack) this.fallbacks.inc();
  }

  counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name, help, labelNames, registers: [this.registry] });
  }
}
