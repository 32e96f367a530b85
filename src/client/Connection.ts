import { setTimeout as sleep } from "node:timers/promises";
import type { DocumentTypeDecoration } from "@graphql-typed-document-node/core";
import { GridtruthError } from "../grid/errors.ts";
import { type Answer, type AnswerError, dataOf, errorOf, unanswered } from "./answers.ts";
import { endpointOf } from "./endpointOf.ts";

const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 8000;

/** A WebSocket that a network has dropped without a word is noticed within twice this. */
const PING_MS = 10_000;

/** The codes with which a server closes a WebSocket whose key it refuses. */
const KEY_REFUSED = [4401, 4403];

export interface ClientOptions {
  /** Such as `http://127.0.0.1:4000`. */
  readonly url: string | URL;
  /** An API key, if the server needs one. */
  readonly key?: string;
  /** For how long a busy or lost server is tried again. 30 by default; 0 tries once. */
  readonly retrySeconds?: number;
}

export interface CallOptions {
  /** Ends the call and its retries. */
  readonly signal?: AbortSignal;
}

export interface RequestOptions extends CallOptions {
  /** The mutation does no harm if it runs twice, so it may be sent again when its answer was lost. */
  readonly idempotent?: boolean;
}

export interface SubscribeOptions extends CallOptions {
  /** Called when a lost connection is back. The events in between are not sent again. */
  readonly onReconnect?: () => void;
}

/** GraphQL text, or a document that graphql-codegen has typed in its string mode. */
export type Operation<Data, Variables> = string | (DocumentTypeDecoration<Data, Variables> & { toString(): string });

/** Carries any GraphQL operation to a server, through its busy spells and restarts. */
export class Connection {
  readonly url: URL;
  private readonly authorization: Readonly<Record<string, string>>;
  private readonly retryMs: number;
  /** An address that has never answered is more likely wrong than restarting, so it is not waited for. */
  private hasAnswered = false;

  constructor({ url, key = "", retrySeconds = 30 }: ClientOptions) {
    if (!/^[!-~]*$/.test(key)) throw new GridtruthError("BAD_USER_INPUT", "The key holds characters that no key has.");
    this.url = endpointOf(url);
    this.authorization = key === "" ? {} : { authorization: `Bearer ${key}` };
    this.retryMs = 1000 * retrySeconds;
  }

  /** Runs a query or a mutation. A refusal is thrown as a `GridtruthError` with the server's code. */
  async request<Data, Variables extends object = object>(
    operation: Operation<Data, Variables>,
    variables?: NoInfer<Variables>,
    { signal, idempotent }: RequestOptions = {},
  ): Promise<Data> {
    const query = operation.toString();
    const body = JSON.stringify({ query, variables });
    const repeatable = idempotent ?? !/\bmutation\b/.test(query);
    let firstFailure: number | undefined;
    for (let attempt = 0; ; attempt++) {
      try {
        return dataOf(await this.post<Data>(body, signal), this.url);
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof GridtruthError) || error.code !== "OVERLOADED" || error.details.failed) throw error;
        if (error.details.unanswered && !(repeatable && this.hasAnswered)) throw error;
        const wait = Math.max(waitBefore(attempt), Number(error.details.retryAfterMs ?? 0));
        firstFailure ??= Date.now();
        if (Date.now() + wait > firstFailure + this.retryMs) throw error;
        await sleep(wait, undefined, { signal });
      }
    }
  }

  /** The events of a subscription, until the loop over them is left or `signal` aborts. */
  async *subscribe<Data, Variables extends object = object>(
    operation: Operation<Data, Variables>,
    variables?: NoInfer<Variables>,
    { signal, onReconnect }: SubscribeOptions = {},
  ): AsyncGenerator<Data, void> {
    const [{ createClient }, { WebSocket }] = await Promise.all([import("graphql-ws"), import("ws")]);
    if (signal?.aborted) return;
    let lostAt: number | undefined;
    let pongDue: NodeJS.Timeout | undefined;
    const socket = createClient({
      url: this.url.href.replace(/^http/, "ws"),
      webSocketImpl: WebSocket,
      connectionParams: this.authorization,
      connectionAckWaitTimeout: PING_MS,
      keepAlive: PING_MS,
      retryAttempts: Infinity,
      retryWait: (attempt) => sleep(waitBefore(attempt)),
      shouldRetry: (event) =>
        this.hasAnswered && !isKeyRefusal(event) && Date.now() < (lostAt ??= Date.now()) + this.retryMs,
      on: {
        connected: (_socket, _payload, wasRetry) => {
          this.hasAnswered = true;
          lostAt = undefined;
          if (wasRetry) onReconnect?.();
        },
        ping: (received) => {
          if (!received) pongDue = setTimeout(() => socket.terminate(), PING_MS).unref();
        },
        pong: () => clearTimeout(pongDue),
        closed: () => clearTimeout(pongDue),
      },
    });
    const events = socket.iterate<Data>({ query: operation.toString(), variables: { ...variables } });
    const end = (): void => void events.return?.();
    signal?.addEventListener("abort", end);
    try {
      for await (const event of events) yield dataOf(event, this.url);
    } catch (error) {
      throw this.subscriptionError(error);
    } finally {
      signal?.removeEventListener("abort", end);
      // This waits for a connection under way, and fails with it.
      Promise.resolve(socket.dispose()).catch(() => undefined);
    }
  }

  private async post<Data>(body: string, signal?: AbortSignal): Promise<Answer<Data>> {
    const headers = { "content-type": "application/json", ...this.authorization };
    // A redirect could take the key and the readings to another host.
    const response = await fetch(this.url, { method: "POST", headers, body, signal, redirect: "manual" }).catch(
      (error: unknown) => {
        const { cause, message } = error as Error & { cause?: Error };
        throw unanswered(`The server at ${this.url.origin} does not answer (${cause?.message ?? message}).`);
      },
    );
    const answer = (await response.json().catch(() => null)) as Answer<Data> | null;
    if (!answer?.data && !Array.isArray(answer?.errors)) {
      // A proxy with a lower limit than the server's.
      if (response.status === 413) throw new GridtruthError("TOO_LARGE", `${this.url.href} takes no request so large.`);
      throw unanswered(`${this.url.href} gave no GraphQL answer (HTTP ${response.status}).`);
    }
    this.hasAnswered = true;
    return answer;
  }

  /** graphql-ws throws the server's list of errors, or the event that ended the socket. */
  private subscriptionError(error: unknown): GridtruthError {
    if (error instanceof GridtruthError) return error;
    if (Array.isArray(error)) return errorOf(error as AnswerError[], this.url);
    if (isKeyRefusal(error)) return new GridtruthError("UNAUTHENTICATED", "The key is missing, unknown or revoked.");
    const { message, reason } = error as { message?: string; reason?: string };
    return unanswered(`The server at ${this.url.origin} does not answer (${message ?? (reason || "closed")}).`);
  }
}

function isKeyRefusal(event: unknown): boolean {
  return KEY_REFUSED.includes((event as { code: number }).code);
}

/** Doubles with each attempt, and is partly random so that many clients do not return together. */
function waitBefore(attempt: number): number {
  return Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** attempt) * (0.75 + Math.random() / 4);
}
