import pg from "pg";
import { STEP_MS } from "../../src/simulation/load.ts";
import { modelOf, type Server, TimedGrid, withServer } from "./timedGrid.ts";
import { withClient } from "./withClient.ts";

export const SHORT_HISTORY = 300;
export const LONG_HISTORY = 100_000;

/** On a small grid the cost of history has no other cost to hide behind. */
const GRID = "synthetic14";

/** The tables that hold a tick, each with the column that says whose it is. */
const TICK_TABLES = {
  scans: "grid_key",
  ticks: "run_id",
  snapshots: "run_id",
  estimates: "run_id",
  assessments: "run_id",
};

/** The times of the same ticks on two servers, whose databases hold a short and a long history. They take turns. */
export function measureLongHistory(seed: number, ticks: number): Promise<{ shortMs: number[]; longMs: number[] }> {
  const prepare = async (server: Server, stored: number): Promise<TimedGrid> => {
    const subject = await TimedGrid.create(server, GRID, modelOf(GRID), seed);
    await subject.fill(SHORT_HISTORY - 1);
    await withClient(server.databaseUrl, (client) => copyIntoThePast(client, Math.ceil(stored / SHORT_HISTORY) - 1));
    return subject;
  };
  return withServer((one) =>
    withServer(async (other) => {
      const [short, long] = [await prepare(one, SHORT_HISTORY), await prepare(other, LONG_HISTORY)];
      const times = { shortMs: new Array<number>(), longMs: new Array<number>() };
      for (const scan of short.take(ticks)) {
        times.shortMs.push(...(await short.timeEach([scan])));
        times.longMs.push(...(await long.timeEach([scan])));
      }
      return times;
    }),
  );
}

/** Stores the grid's ticks again and again, whole, each time further back. Estimating so many would take an hour. */
async function copyIntoThePast(client: pg.Client, copies: number): Promise<void> {
  for (const [table, owner] of Object.entries(TICK_TABLES)) {
    const { fields } = await client.query(`SELECT * FROM ${table} LIMIT 0`);
    const columns = fields.map(({ name }) =>
      name === "time" ? "time - copy * $2::float8 * interval '1 millisecond'" : pg.escapeIdentifier(name),
    );
    await client.query(
      `INSERT INTO ${table} SELECT ${columns.join()} FROM generate_series($1::int, 1, -1) AS copy, ${table}
       WHERE ${owner} = (SELECT key FROM grids WHERE id = $3)`,
      [copies, SHORT_HISTORY * STEP_MS, GRID],
    );
  }
  // A database that grew over a year has had both done long since.
  await client.query("VACUUM ANALYZE");
  await client.query("CHECKPOINT");
}
