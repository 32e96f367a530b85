import { spawnServer } from "../../bench/serverProcess.ts";
import { type ServerOptions, startServer } from "../../src/api/startServer.ts";
import { Gridtruth, type GridtruthOptions } from "../../src/pipeline/gridtruth.ts";
import { clientOf } from "./client.ts";
import { cleanUpLater, emptyDatabase } from "./database.ts";

// Each of these is stopped after the test file.

/** A server in this process, with a database of its own unless it is given one. */
export async function testServer(options: Partial<ServerOptions> = {}) {
  const database = options.database ?? { url: (await emptyDatabase()).url };
  const server = await startServer({ port: 0, workers: 1, ...options, database });
  cleanUpLater(server.close);
  return { ...server, database: server.gridtruth.services.database, client: clientOf(server.url) };
}

/** The pipeline alone. */
export async function testPipeline(options: Partial<GridtruthOptions> = {}) {
  const database = options.database ?? { url: (await emptyDatabase()).url };
  const gridtruth = await Gridtruth.open({ workers: 1, ...options, database });
  cleanUpLater(() => gridtruth.close());
  return gridtruth;
}

/** `gridtruth serve` in a process of its own. */
export async function testProcess(variables: Record<string, string>, bin?: string) {
  const server = await spawnServer({ GRIDTRUTH_WORKERS: "1", ...variables }, bin);
  cleanUpLater(() => server.stop());
  return { ...server, client: clientOf(server.url) };
}
