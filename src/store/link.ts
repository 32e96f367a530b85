import { Socket } from "node:net";
import pg from "pg";
import type { Logger } from "pino";
import { prepareSession, type Timeouts } from "./connection/prepareSession.ts";
import { reachDatabase } from "./connection/reachDatabase.ts";

/** The way to one database. It makes the pools and knows their sockets, so that all can be given up together. */
export class Link {
  readonly url: string;
  private readonly config: pg.ClientConfig;
  private readonly log?: Logger;
  private readonly sockets = new Set<Socket>();
  private isCut = false;

  /** Throws if the database cannot be reached now. */
  static async open(url: string, log?: Logger): Promise<Link> {
    return new Link(url, await reachDatabase(url), log);
  }

  private constructor(url: string, config: pg.ClientConfig, log?: Logger) {
    this.url = url;
    this.config = config;
    this.log = log;
  }

  /** A pool that outlives the loss of its connections. */
  createPool(config: pg.PoolConfig, timeouts: Timeouts = {}): pg.Pool {
    const pool = new pg.Pool({
      ...this.config,
      stream: () => this.createSocket(),
      // A new connection has no prepared statements and no cached catalogue, so its first tick is slow.
      idleTimeoutMillis: 600_000,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool waits for it, whatever its types say.
      onConnect: (client) => prepareSession(client, timeouts),
      ...config,
    });
    pool.on("error", (error) => this.log?.debug({ reason: error.message }, "an idle database connection was lost"));
    // A connection that breaks while in use fails its next statement; unheard, its event would end the process.
    pool.on("connect", (client) => client.on("error", () => undefined));
    return pool;
  }

  /** A connection on a socket of the caller's, which outlasts `cut`. */
  createClient(socket: Socket): pg.Client {
    return new pg.Client({ ...this.config, stream: () => socket });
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
