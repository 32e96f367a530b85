import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

const FIRST_WAIT_MS = 250;

/** The longest wait between tries. A connection that has lasted this long counts as sound, and the waits start anew. */
const LONGEST_WAIT_MS = 10_000;

export interface Dialogue {
  readonly endpoint: Endpoint;
  readonly connectSeconds: number;
  /** Speaks a protocol on the connected socket, and ends the dialogue by destroying it. */
  readonly start: (socket: Socket) => void;
}

/** Holds one connection until it ends or `signal` aborts. Resolves to the reason, in words. */
export function converse({ endpoint, connectSeconds, start }: Dialogue, signal: AbortSignal): Promise<string> {
  return new Promise((resolve) => {
    let reason = "it closed the connection";
    const socket = connect({ ...endpoint, noDelay: true });
    const stop = (): void => void socket.destroy();
    const late = setTimeout(
      () => socket.destroy(new Error(`no connection within ${connectSeconds} s`)),
      1000 * connectSeconds,
    );
    signal.addEventListener("abort", stop);
    socket
      .on("connect", () => {
        clearTimeout(late);
        start(socket);
      })
      // A name with several addresses fails with a code and no message.
      .on("error", (error: NodeJS.ErrnoException) => (reason = error.message || (error.code ?? reason)))
      .on("close", () => {
        clearTimeout(late);
        signal.removeEventListener("abort", stop);
        resolve(reason);
      });
  });
}

/** Connects again whenever the connection ends, until `signal` aborts. */
export async function keepConnected(
  dialogue: Dialogue,
  onLost: (reason: string) => void,
  signal: AbortSignal,
): Promise<void> {
  const stopped = (): boolean => signal.aborted;
  for (let wait = FIRST_WAIT_MS; !stopped(); wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    const start = performance.now();
    const reason = await converse(dialogue, signal);
    if (stopped()) return;
    onLost(reason);
    if (performance.now() - start > LONGEST_WAIT_MS) wait = FIRST_WAIT_MS;
    await pause(wait, signal);
  }
}

/** Ends early, and without an error, when `signal` aborts. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => undefined);
}
