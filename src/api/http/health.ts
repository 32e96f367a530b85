import { checkFitness } from "../../store/checkFitness.ts";
import type { Session } from "../../store/session.ts";
import type { TickFeed } from "../../store/tickFeed.ts";

/** A trial of the database is repeated once it is this old, and waited for once it is too old to go by. */
const FRESH_MS = 1000;
const USABLE_MS = 3000;

/** One failure may be that call's own. */
const FAILURES_IN_A_ROW = 3;

/** A balancer sends no calls to a server that is not ready, so failures must lapse for it to be tried again. */
const FAILURE_MEMORY_MS = 15_000;

export type CallKind = "read" | "write";

/** Whether this server can do its work, by trials of the database and by how its calls have fared. */
export class Health {
  private readonly database: Session;
  private readonly feed: TickFeed;
  private latest: { readonly at: number; readonly fault: string | null } | null = null;
  private trial: Promise<string | null> | null = null;
  private readonly failures = { read: { count: 0, at: 0 }, write: { count: 0, at: 0 } };

  constructor(database: Session, feed: TickFeed) {
    this.database = database;
    this.feed = feed;
    feed.on("connected", () => (this.latest = null));
  }

  /** Reads that succeed say nothing of writes, but a write that succeeds has also read. */
  succeeded(kind: CallKind): void {
    this.failures.read.count = this.failures[kind].count = 0;
  }

  /** For a failure that was not the caller's fault. */
  failed(kind: CallKind): void {
    this.failures[kind] = { count: this.failures[kind].count + 1, at: performance.now() };
    this.latest = null;
  }

  /** Null when ready. */
  async fault(): Promise<string | null> {
    if (!this.feed.connected) return "the database cannot be reached";
    const failing = Object.values(this.failures).some(
      ({ count, at }) => count >= FAILURES_IN_A_ROW && performance.now() - at < FAILURE_MEMORY_MS,
    );
    return (await this.databaseFault()) ?? (failing ? "calls are failing; the log has the cause" : null);
  }

  private async databaseFault(): Promise<string | null> {
    const { latest } = this;
    const age = performance.now() - (latest?.at ?? -Infinity);
    if (latest && age < FRESH_MS) return latest.fault;
    this.trial ??= checkFitness(this.database).then((fault) => {
      this.latest = { at: performance.now(), fault };
      this.trial = null;
      return fault;
    });
    return latest && age < USABLE_MS ? latest.fault : this.trial;
  }
}
