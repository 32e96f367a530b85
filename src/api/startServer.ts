import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { LRUCache } from "lru-cache";
import { GridtruthError } from "../grid/errors.ts";
import { startBackgroundJobs } from "../pipeline/jobs/backgroundJobs.ts";
import { Gridtruth, type GridtruthOptions } from "../pipeline/gridtruth.ts";
import { buildSchema } from "./buildSchema.ts";
import { createApp } from "./http/createApp.ts";
import { followDatabase } from "./followDatabase.ts";
import { Gate, isLoopback } from "./guards/gate.ts";
import type { GridSize } from "./guards/gridSize.ts";
import { Health } from "./http/health.ts";
import { LIMITS, type Limits } from "./guards/limits.ts";
import { serveSockets } from "./http/serveSockets.ts";
import { WebSocketOnlyUpgrade } from "./http/WebSocketOnlyUpgrade.ts";

export interface ServerOptions extends GridtruthOptions {
  /** 0 for any that is free. */
  readonly port: number;
  readonly host?: string;
  /** Keys are required in any case on a host that is not loopback. */
  readonly requireKeys?: boolean;
  readonly limits?: Partial<Limits>;
}

export interface RunningServer {
  /** Such as http://127.0.0.1:4000, without a path. */
  readonly url: string;
  readonly keyRequired: boolean;
  readonly gridtruth: Gridtruth;
  /** Finishes the requests under way, and then stops. */
  readonly close: () => Promise<void>;
}

/** Within the 30 seconds that orchestrators commonly allow before they kill. */
const DRAIN_MS = 25_000;
const DRAIN_POLL_MS = 50;

/** Longer than a proxy's or a gateway's own, so that it is never this side that closes a connection being reused. */
const KEEP_ALIVE_MS = 75_000;

/** Resolves once the server is ready. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const host = options.host ?? "127.0.0.1";
  const keyRequired = Boolean(options.requireKeys) || !isLoopback(host);
  const limits = { ...LIMITS, ...options.limits };
  const gridtruth = await Gridtruth.open(options);
  const { database } = gridtruth.services;
  const feed = followDatabase(gridtruth.services);
  // The feed goes last, because it is what ends the wait for a silent database.
  const release = (): Promise<void> => gridtruth.close().finally(() => feed.close());

  try {
    await feed.ready();
    const gate = new Gate(database, keyRequired, limits.requestsPerSecond);
    const lastSizes = new LRUCache<string, GridSize>({ max: 1000 });
    const api = { gridtruth, feed, limits, gate, lastSizes, health: new Health(database, feed) };
    const schema = buildSchema();
    const app = await createApp(api, schema);
    const http = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, IncomingMessage: WebSocketOnlyUpgrade }, app);
    const closeSockets = serveSockets(http, api, schema);
    const port = await listen(http, host, options.port);
    const stopJobs = startBackgroundJobs(gridtruth.services);
    let closing: Promise<void> | undefined;
    const close = (): Promise<void> =>
      (closing ??= Promise.all([drain(http), closeSockets(), stopJobs()]).then(release));
    return { url: `http://${host.includes(":") ? `[${host}]` : host}:${port}`, keyRequired, gridtruth, close };
  } catch (error) {
    await release();
    throw error;
  }
}

async function listen(http: Server, host: string, port: number): Promise<number> {
  await once(http.listen(port, host), "listening").catch((error: unknown) => {
    const taken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const reason = taken ? "another program is listening there" : (error as Error).message;
    throw new GridtruthError(
      "CONFLICT",
      `Cannot listen on ${host}, port ${port}: ${reason}. Set another PORT or HOST.`,
    );
  });
  return (http.address() as AddressInfo).port;
}

/** Takes no new connection, and closes each one that it has as soon as it falls idle. */
async function drain(http: Server): Promise<void> {
  http.prependListener("request", (_, response) => response.setHeader("Connection", "close"));
  const sweep = setInterval(() => http.closeIdleConnections(), DRAIN_POLL_MS);
  const cutOff = setTimeout(() => http.closeAllConnections(), DRAIN_MS);
  await once(http.close(), "close");
  clearInterval(sweep);
  clearTimeout(cutOff);
}
