import { STEP_MS } from "../../src/simulation/load.ts";
import { copyIntoThePast } from "./copyIntoThePast.ts";
import { modelOf, type Server, TimedGrid, withServer } from "./timedGrid.ts";
import { withClient } from "./withClient.ts";

export const SHORT_HISTORY = 300;
export const LONG_HISTORY = 100_000;

/** On a small grid the cost of history has no other cost to hide behind. */
const GRID = "synthetic14";

/** The times of the same ticks on two servers, whose databases hold a short and a long history. They take turns. */
export function measureLongHistory(seed: number, ticks: number): Promise<{ shortMs: number[]; longMs: number[] }> {
  const prepare = async (server: Server, stored: number): Promise<TimedGrid> => {
    const subject = await TimedGrid.create(server, GRID, modelOf(GRID), seed);
    await subject.fill(SHORT_HISTORY - 1);
    await withClient(server.databaseUrl, (client) =>
      copyIntoThePast(client, GRID, Math.ceil(stored / SHORT_HISTORY) - 1, SHORT_HISTORY * STEP_MS),
    );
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
