import { type Command, InvalidArgumentError, Option } from "commander";
import { endpointOf } from "../../client/endpointOf.ts";
import { Client, GridtruthError, type Operation, type RequestOptions } from "../../client/index.ts";
import { printable } from "../files/tell.ts";

export interface ServerOptions {
  readonly url: URL;
  readonly key?: string;
}

export function addServerOptions(command: Command): Command {
  // Every command passes through here, and a wrong PORT is for `serve` to report.
  const port = Number(process.env.PORT);
  const local = `http://127.0.0.1:${Number.isInteger(port) && port > 0 && port < 2 ** 16 ? port : 4000}`;
  return command
    .addOption(
      new Option("--url <url>", "the server").env("GRIDTRUTH_URL").argParser(address).default(address(local), local),
    )
    .addOption(new Option("--key <key>", "an API key, if the server needs one").env("GRIDTRUTH_KEY"));
}

/** A client whose errors are fit for a terminal, and name the flag that cures them. */
export function connect({ url, key }: ServerOptions, retrySeconds?: number): Client {
  return new CommandLineClient({ url, key, retrySeconds });
}

class CommandLineClient extends Client {
  override async request<Data, Variables extends object = object>(
    operation: Operation<Data, Variables>,
    variables?: NoInfer<Variables>,
    options?: RequestOptions,
  ): Promise<Data> {
    try {
      return await super.request(operation, variables, options);
    } catch (error) {
      if (!(error instanceof GridtruthError)) throw error;
      const message = error.message.split("\n").map(printable).join("\n");
      throw new GridtruthError(error.code, message + cureOf(error), error.details);
    }
  }
}

function cureOf({ code, details }: GridtruthError): string {
  if (code === "UNAUTHENTICATED") return " Give a key with --key or GRIDTRUTH_KEY.";
  return details.unanswered ? " Start it with gridtruth serve, or name another with --url." : "";
}

function address(text: string): URL {
  try {
    return endpointOf(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}
