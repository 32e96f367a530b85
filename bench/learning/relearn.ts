import { isDeepStrictEqual } from "node:util";
import { unpackLesson } from "../../src/store/lessons/lessonResults.ts";
import { processorMsOf } from "./processorMsOf.ts";
import type { Server } from "../speed/timedGrid.ts";
import { withClient } from "../speed/withClient.ts";
import type { ControlRoom } from "./ControlRoom.ts";

const OF_GRID = "grid_key = (SELECT key FROM grids WHERE id = $1)";

export interface Relearning {
  /** What the server spent on reading the scans, learning from them and storing the lessons. */
  readonly processorMs: number;
  /** Whether each lesson has the same values as before. The bytes may differ, with how V8 happened to hold an array. */
  readonly isSame: boolean;
}

/** Takes away a grid's stored lessons, and has an idle server work them all out again. */
export function relearn(server: Pick<Server, "pid" | "databaseUrl">, room: ControlRoom): Promise<Relearning> {
  return withClient(server.databaseUrl, async (client) => {
    const results = async (): Promise<unknown[]> => {
      await room.ask("lesson { round }");
      const text = `SELECT result FROM lessons WHERE ${OF_GRID} ORDER BY time`;
      const { rows } = await client.query<{ result: Uint8Array }>(text, [room.remote.id]);
      return rows.map(({ result }) => unpackLesson(result));
    };
    const first = await results();
    // The server knows the lessons that it holds in memory by when they were created.
    await client.query(`UPDATE lessons SET result = NULL, created_at = now() WHERE ${OF_GRID}`, [room.remote.id]);
    const before = processorMsOf(server.pid);
    const second = await results();
    return { processorMs: processorMsOf(server.pid) - before, isSame: isDeepStrictEqual(first, second) };
  });
}
