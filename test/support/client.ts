import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "graphql-ws";
import { WebSocket } from "ws";
import { cleanUpLater } from "./database.ts";

export type Client = ReturnType<typeof clientOf>;

/** A caller of a running server, over real HTTP and WebSocket. */
export function clientOf(url: string, key?: string) {
  const authorization: Record<string, string> = key ? { authorization: `Bearer ${key}` } : {};

  /** The whole answer, errors and all. */
  async function send(query: string, variables: object = {}): Promise<{ status: number; data?: any; errors?: any[] }> {
    const response = await fetch(`${url}/graphql`, {
      method: "POST",
      headers: { "content-type": "application/json", ...authorization },
      body: JSON.stringify({ query, variables }),
    });
    return { status: response.status, ...((await response.json()) as object) };
  }

  /** The value of the query's first field. Throws on any error. */
  async function ask(query: string, variables: object = {}): Promise<any> {
    const { data, errors } = await send(query, variables);
    if (errors) throw new Error(JSON.stringify(errors));
    return Object.values(data)[0];
  }

  /** The first error's message and extensions. Throws if there is none. */
  async function refusal(query: string, variables: object = {}) {
    const { data, errors, status } = await send(query, variables);
    if (!errors) throw new Error(`Expected an error, and got ${JSON.stringify(data).slice(0, 200)}`);
    return { status, message: errors[0].message, ...errors[0].extensions };
  }

  /** Resolves once the server has the subscription, or has refused it. `events` and `errors` go on filling. */
  async function subscribe(query: string, variables: Record<string, unknown> = {}) {
    const socket = createClient({
      url: `${url.replace("http", "ws")}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: authorization,
      retryAttempts: 0,
    });
    const stream = { events: [] as any[], errors: [] as any[], ended: false, close: async () => socket.dispose() };
    cleanUpLater(() => stream.close().catch(() => undefined));
    socket.subscribe(
      { query, variables },
      {
        next: ({ data, errors }) =>
          errors ? stream.errors.push(...errors) : stream.events.push(Object.values(data!)[0]),
        error(error: any) {
          stream.errors.push(...(Array.isArray(error) ? error : [{ closeCode: error.code }]));
          stream.ended = true;
        },
        complete: () => (stream.ended = true),
      },
    );
    // The protocol does not confirm a subscription, but the server answers a query behind it only once it listens.
    await socket
      .iterate({ query: "{ viewer { role } }" })
      .next()
      .catch(() => undefined);
    return stream;
  }

  return { url, send, ask, refusal, subscribe };
}

/** The first truthy value of `probe`. A throw counts as "not yet". */
export async function eventually<Value>(
  probe: () => Value | Promise<Value>,
  seconds = 60,
): Promise<NonNullable<Value>> {
  const deadline = Date.now() + 1000 * seconds;
  for (let failure: unknown; ; await sleep(40)) {
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      failure = error;
    }
    if (Date.now() > deadline) throw new Error(`Still not so after ${seconds} s: ${probe}`, { cause: failure });
  }
}
