import { deserialize, serialize } from "node:v8";
import { deflateSync, inflateSync } from "node:zlib";
import type { Lesson } from "../../learning/lesson.ts";
import type { Session } from "../session.ts";
import { sql } from "../sql.ts";

/** In V8's format, which keeps typed arrays and NaN as they are, and which Node promises to go on reading. */
export function packLesson(lesson: Lesson | null): Uint8Array {
  return deflateSync(serialize(lesson));
}

export function unpackLesson(result: Uint8Array): Lesson | null {
  return deserialize(inflateSync(result)) as Lesson | null;
}

export async function readResult(session: Session, id: number): Promise<Uint8Array | null> {
  const row = await session.row<{ result: Uint8Array | null }>(sql`SELECT result FROM lessons WHERE id = ${id}`);
  return row?.result ?? null;
}

/** It waits for nobody: whoever holds the row is storing the same result, or deleting it. */
export async function storeResult(session: Session, id: number, result: Uint8Array): Promise<void> {
  await session.rows(sql`
    UPDATE lessons SET result = ${result}
    WHERE id = (SELECT id FROM lessons WHERE id = ${id} AND result IS NULL FOR UPDATE SKIP LOCKED)`);
}
