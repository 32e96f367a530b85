import { FULL_HISTORY, modelOf, TimedGrid, withServer } from "./timedGrid.ts";
import { withClient } from "./withClient.ts";

/** By then every tick has a prior. */
const FIRST_TICKS = 56;

export interface StoredSize {
  readonly sensors: number;
  readonly bytesPerTick: number;
}

/** How much the whole database grows with each tick, its indexes and what is learned meanwhile included. */
export function measureBytes(name: string, seed: number, ticks = FULL_HISTORY - FIRST_TICKS): Promise<StoredSize> {
  return withServer(async (server) => {
    const subject = await TimedGrid.create(server, name, modelOf(name), seed);
    await subject.fill(FIRST_TICKS - 1);
    const before = await databaseBytes(server.databaseUrl);
    await subject.fill(ticks);
    const bytesPerTick = ((await databaseBytes(server.databaseUrl)) - before) / ticks;
    return { sensors: subject.remote.sensors.length, bytesPerTick };
  });
}

function databaseBytes(url: string): Promise<number> {
  return withClient(url, async (client) => {
    const { rows } = await client.query<{ bytes: number }>(
      "SELECT pg_database_size(current_database())::float8 AS bytes",
    );
    return rows[0].bytes;
  });
}
