import { EventEmitter, once } from "node:events";
import { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import type { Link } from "./link.ts";
import { Silence, unlessSilent } from "./unlessSilent.ts";

/** Its payload is a grid's key and a tick's time in milliseconds, or `GRID_DELETED`, with a space between. */
export const TICK_CHANNEL = "gridtruth_ticks";
export const GRID_DELETED = "deleted";

const RECONNECT_MS = 250;

/** A network that fails in silence closes no socket, so the database is asked this often, and given this long. */
const HEARTBEAT_MS = 2000;
const PATIENCE_MS = 5000;

interface Events {
  tick: [gridKey: number, time: number];
  deleted: [gridKey: number];
  /** Whatever was announced since the last connection was lost has been missed. */
  connected: [];
  /** The connection has failed, or could not be made. */
  lost: [inSilence: boolean];
}

/** The ticks that any server commits, as PostgreSQL announces them. */
export class TickFeed extends EventEmitter<Events> {
  /** Whether the database answers. The feed's connection is otherwise idle, so no amount of work makes this false. */
  connected = false;
  private readonly closing = new AbortController();
  private readonly listening: Promise<void>;

  constructor(link: Link) {
    super();
    // One set of listeners for each subscription.
    this.setMaxListeners(0);
    this.listening = this.keepListening(link);
  }

  async ready(): Promise<void> {
    if (!this.connected) await once(this, "connected");
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.listening;
  }

  private async keepListening(link: Link): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      const socket = new Socket();
      const client = link.createClient(socket);
      const failure = await this.listenUntilLost(client).catch((error: unknown) => error);
      socket.destroy();
      this.connected = false;
      this.emit("lost", failure instanceof Silence);
      await sleep(RECONNECT_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  private async listenUntilLost(client: pg.Client): Promise<never> {
    const lost = new AbortController();
    const giveUp = (): void => lost.abort();
    const listen = (): Promise<unknown> => unlessSilent(client.query(`LISTEN ${TICK_CHANNEL}`), PATIENCE_MS);
    this.closing.signal.addEventListener("abort", giveUp);
    try {
      await unlessSilent(client.on("error", giveUp).connect(), PATIENCE_MS);
      await listen();
      // Heard only from here on, so that no tick overtakes the news that others were missed.
      client.on("notification", ({ payload = "" }) => this.announce(payload));
      this.connected = true;
      this.emit("connected");
      for (;;) await sleep(HEARTBEAT_MS, undefined, { signal: lost.signal }).then(listen);
    } finally {
      this.closing.signal.removeEventListener("abort", giveUp);
    }
  }

  private announce(payload: string): void {
    const [key, event] = payload.split(" ");
    if (event === GRID_DELETED) this.emit("deleted", Number(key));
    else this.emit("tick", Number(key), Number(event));
  }
}
