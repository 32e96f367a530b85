import { type Client, createClient } from "graphql-ws";
import { Store } from "../state/Store.ts";
import { credentials, ENDPOINT } from "./request.ts";

/** A pulled cable closes no socket, so the server is pinged, and given this long to answer. */
const PING_MS = 5000;
const PONG_MS = 10_000;

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 5000;

/** Only ticks are announced. Other people's acknowledgements and new grids are found by asking this often. */
const POLL_MS = 15_000;

/** When the connection was lost, or null while there is one. */
export const lostSince = new Store<number | null>(null);

/** Counts the occasions on which any answer may have gone out of date. */
export const revision = new Store(0);

/** The WebSocket's client, which renews its subscriptions when it reconnects. */
export const socket = new Store<Client | null>(null);

setInterval(refreshAll, POLL_MS);

export function refreshAll(): void {
  revision.set(revision.value + 1);
}

export function connect(): void {
  disconnect();
  let silence: number | undefined;
  const client = createClient({
    url: ENDPOINT.href.replace(/^http/, "ws"),
    connectionParams: credentials,
    lazy: false,
    keepAlive: PING_MS,
    connectionAckWaitTimeout: PONG_MS,
    retryAttempts: Infinity,
    shouldRetry: () => true,
    retryWait: (retries) => pause(Math.min(FIRST_RETRY_MS * 2 ** retries, LONGEST_RETRY_MS)),
    // graphql-ws gives up after some close codes, such as the server's own failure. A wall display must not.
    onNonLazyError: () => void pause(LONGEST_RETRY_MS).then(() => socket.value === client && connect()),
    on: {
      connected() {
        if (lostSince.value !== null) refreshAll();
        lostSince.set(null);
      },
      closed() {
        clearTimeout(silence);
        if (socket.value === client) lostSince.set(lostSince.value ?? Date.now());
      },
      ping(received) {
        if (!received) silence = window.setTimeout(() => client.terminate(), PONG_MS);
      },
      pong(received) {
        if (received) clearTimeout(silence);
      },
    },
  });
  socket.set(client);
}

export function disconnect(): void {
  const client = socket.value;
  socket.set(null);
  // Disposing of a client that is still trying to connect rejects.
  Promise.resolve(client?.dispose()).catch(() => undefined);
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
