import { Command } from "commander";
import { makeRoomForGarbage } from "../pipeline/threads/roomForGarbage.ts";
import { stopRequest } from "./stopRequest.ts";

const HELP = `
Environment:
  PORT                 4000
  HOST                 127.0.0.1; on any address but loopback, keys are required
  GRIDTRUTH_AUTH       "required" to require keys on loopback too
  DATABASE_URL         a PostgreSQL or TimescaleDB; unset, an embedded PostgreSQL is started
  GRIDTRUTH_DATA_DIR   where the embedded one keeps its data; .gridtruth
  docs/operations.md has the rest.

Example:
  PORT=8080 gridtruth serve`;

export function serveCommand(): Command {
  return new Command("serve")
    .description("run the server: the GraphQL API, the console, replays and metrics")
    .addHelpText("after", HELP)
    .action(serve);
}

async function serve(): Promise<void> {
  // Loaded only now, so that the other commands start quickly.
  const [{ pino, stdTimeFunctions }, { collectDefaultMetrics }, { optionsFromEnvironment }, { startServer }] =
    await Promise.all([
      import("pino"),
      import("prom-client"),
      import("../api/optionsFromEnvironment.ts"),
      import("../api/startServer.ts"),
    ]);
  makeRoomForGarbage();
  const { logLevel, ...options } = optionsFromEnvironment(process.env);
  const log = pino({
    level: logLevel,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  // Whatever matters is in the database, so a promise that a library dropped is no reason to stop serving.
  process.on("unhandledRejection", (error) => log.error({ err: error }, "a failure that nothing was waiting for"));
  const stopping = stopRequest();

  const { url, keyRequired, gridtruth, close } = await startServer({ ...options, log });
  collectDefaultMetrics({ register: gridtruth.services.metrics.registry });
  log.info({ url, keyRequired }, `ready: the console is at ${url}/ and the API at ${url}/graphql`);

  log.info({ reason: await stopping }, "stopping");
  await close();
  log.info("stopped");
}
