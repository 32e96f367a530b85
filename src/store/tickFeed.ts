import { EventEmitter } from "node:events";
import pg from "pg";

/** Its payload is a grid's key and a tick's time in milliseconds, or `GRID_DELETED`, with a space between. */
export const TICK_CHANNEL = "gridtruth_ticks";
export const GRID_DELETED = "deleted";

const RECONNECT_MS = 250;
const PROBE_TIMEOUT_MS = 5000;

interface Events {
  tick: [gridKey: number, time: number];
  deleted: [gridKey: number];
  /** Whatever was announced since the last connection was lost has been missed. */
  connected: [];
}

/** The ticks that any server commits, as PostgreSQL announces them. */
export class TickFeed extends EventEmitter<Events> {
  private readonly url: string;
  private client: pg.Client | null = null;
  private retry: NodeJS.Timeout | undefined;
  private probing: Promise<boolean> | null = null;
  private closed = false;

  constructor(url: string) {
    super();
    this.url = url;
    // One set of listeners for each subscription.
    this.setMaxListeners(0);
  }

  /** Whether the database answers. The feed's connection is otherwise idle, so no query can keep this waiting. */
  probe(): Promise<boolean> {
    this.probing ??= (this.client?.query("SELECT 1") ?? Promise.reject(new Error("There is no connection.")))
      .then(() => true)
      .catch(() => {
        // A connection that has gone silent is given up, and so made anew.
        void this.client?.end();
        return false;
      })
      .finally(() => (this.probing = null));
    return this.probing;
  }

  /** Resolves after the first attempt, and goes on trying for as long as it has no connection. */
  async listen(): Promise<void> {
    const client = new pg.Client({
      connectionString: this.url,
      application_name: "gridtruth",
      connectionTimeoutMillis: 10_000,
      query_timeout: PROBE_TIMEOUT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
    });
    // Every failure also ends the connection.
    client.on("error", () => undefined);
    try {
      await client.connect();
      await client.query(`LISTEN ${TICK_CHANNEL}`);
      this.client = client.once("end", () => this.reconnect());
      // Heard only from here on, so that no tick overtakes the news that others were missed.
      client.on("notification", ({ payload = "" }) => this.announce(payload));
      this.emit("connected");
      if (this.closed) await client.end();
    } catch {
      await client.end();
      this.reconnect();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.retry);
    await this.client?.end();
  }

  private announce(payload: string): void {
    const [key, event] = payload.split(" ");
    if (event === GRID_DELETED) this.emit("deleted", Number(key));
    else this.emit("tick", Number(key), Number(event));
  }

  private reconnect(): void {
    this.client = null;
    if (!this.closed) this.retry = setTimeout(() => void this.listen(), RECONNECT_MS);
  }
}
