import { setTimeout as sleep } from "node:timers/promises";
import { type Command, InvalidArgumentError, Option } from "commander";
import { GridtruthError, type ErrorCode } from "../../grid/errors.ts";
import { printable } from "../files/tell.ts";

/** Between tries while a server is too busy; about half a minute in all. */
const WAITS_MS = [250, 1000, 4000, 8000, 16_000];

const CALLERS_FAULTS: readonly ErrorCode[] = [
  "BAD_USER_INPUT",
  "NOT_FOUND",
  "CONFLICT",
  "UNAUTHENTICATED",
  "FORBIDDEN",
  "TOO_LARGE",
];

export interface ServerOptions {
  readonly url: URL;
  readonly key?: string;
}

interface Answer<Data> {
  readonly data?: Data | null;
  readonly errors?: readonly { readonly message: string; readonly extensions?: { readonly code?: string } }[];
}

export function addServerOptions(command: Command): Command {
  // Every command passes through here, and a wrong PORT is for `serve` to report.
  const port = Number(process.env.PORT);
  const local = `http://127.0.0.1:${Number.isInteger(port) && port > 0 && port < 2 ** 16 ? port : 4000}`;
  return command
    .addOption(
      new Option("--url <url>", "the server")
        .env("GRIDTRUTH_URL")
        .argParser(endpointOf)
        .default(endpointOf(local), local),
    )
    .addOption(new Option("--key <key>", "an API key, if the server needs one").env("GRIDTRUTH_KEY"));
}

/** A Gridtruth server's GraphQL API. */
export class Server {
  private readonly url: URL;
  private readonly headers: Record<string, string> = { "content-type": "application/json" };

  constructor({ url, key = "" }: ServerOptions) {
    if (!/^[!-~]*$/.test(key)) throw new GridtruthError("BAD_USER_INPUT", "The key holds characters that no key has.");
    this.url = url;
    if (key !== "") this.headers.authorization = `Bearer ${key}`;
  }

  /** Waits for a busy server. Its refusals are thrown with their code. */
  async request<Data>(query: string, variables: object): Promise<Data> {
    const body = JSON.stringify({ query, variables });
    for (let attempt = 0; ; attempt++) {
      const { data, errors = [] } = await this.post<Data>(body);
      if (errors.length === 0 && data) return data;
      const stated = errors.at(0)?.extensions?.code;
      if (stated === "OVERLOADED" && attempt < WAITS_MS.length) {
        await sleep(WAITS_MS[attempt]);
        continue;
      }
      const message = errors.flatMap((error) => error.message.split("\n").map(printable)).join("\n");
      const code = CALLERS_FAULTS.find((known) => known === stated);
      if (!code) throw unavailable(`The server at ${this.url.origin} failed: ${message}`);
      throw new GridtruthError(
        code,
        code === "UNAUTHENTICATED" ? `${message} Give a key with --key or GRIDTRUTH_KEY.` : message,
      );
    }
  }

  private async post<Data>(body: string): Promise<Answer<Data>> {
    // A redirect could take the key and the readings to another host.
    const response = await fetch(this.url, { method: "POST", headers: this.headers, body, redirect: "manual" }).catch(
      (error: unknown) => {
        const { cause, message } = error as Error & { cause?: Error };
        const cure = "Start it with gridtruth serve, or name another with --url.";
        throw unavailable(`The server at ${this.url.origin} does not answer (${cause?.message ?? message}). ${cure}`);
      },
    );
    const answer = (await response.json().catch(() => null)) as Answer<Data> | null;
    if (answer && (answer.data || Array.isArray(answer.errors))) return answer;
    throw unavailable(`${this.url.href} gave no GraphQL answer (HTTP ${response.status}). Check --url.`);
  }
}

/** Takes the server's address with or without its `/graphql`. */
function endpointOf(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url || !["http:", "https:"].includes(url.protocol) || url.username !== "" || url.password !== "") {
    throw new InvalidArgumentError("Give an address such as http://127.0.0.1:4000, without a user or password.");
  }
  url.pathname = url.pathname.replace(/(\/graphql)?\/*$/, "/graphql");
  return url;
}

/** Like a busy server, one that is down or has failed may do better later; the command line is not at fault. */
function unavailable(message: string): GridtruthError {
  return new GridtruthError("OVERLOADED", message);
}
