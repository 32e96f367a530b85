import { Socket } from "node:net";
import pg from "pg";
import type { Logger } from "pino";

export const CONNECT_TIMEOUT_MS = 10_000;

const SESSION_SETTINGS = [
  // Compiling a query costs more than any of ours takes to run.
  "jit=off",
  // A server that vanishes in silence keeps its grid's lock until PostgreSQL notices: 25 seconds, not two hours.
  "tcp_keepalives_idle=10",
  "tcp_keepalives_interval=5",
  "tcp_keepalives_count=3",
];

/** The way to one database. It makes the pools and knows their sockets, so that all can be given up together. */
export class Link {
  readonly url: string;
  private readonly log: Logger;
  private readonly sockets = new Set<Socket>();
  private isCut = false;

  constructor(url: string, log: Logger) {
    this.url = url;
    this.log = log;
  }

  /** A pool that outlives the loss of its connections. */
  createPool(config: pg.PoolConfig): pg.Pool {
    const pool = new pg.Pool({
      connectionString: this.url,
      application_name: "gridtruth",
      stream: () => this.createSocket(),
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      // A new connection has no prepared statements and no cached catalogue, so its first tick is slow.
      idleTimeoutMillis: 600_000,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      options: SESSION_SETTINGS.map((setting) => `-c ${setting}`).join(" "),
      ...config,
    });
    pool.on("error", (error) => this.log.debug({ reason: error.message }, "an idle database connection was lost"));
    // A connection that breaks while in use fails its next statement; unheard, its event would end the process.
    pool.on("connect", (client) => client.on("error", () => undefined));
    return pool;
  }

  /** Fails every statement under way, and every new one until `mend`. */
  cut(): void {
    this.isCut = true;
    for (const socket of this.sockets) socket.destroy();
  }

  mend(): void {
    this.isCut = false;
  }

  private createSocket(): Socket {
    const socket = new Socket();
    this.sockets.add(socket.once("close", () => this.sockets.delete(socket)));
    // Not at once: pg has yet to connect it, which would bring it back to life.
    if (this.isCut) process.nextTick(() => socket.destroy());
    return socket;
  }
}
