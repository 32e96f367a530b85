import { during, instant, join, raw, spanOf, type Sql, sql } from "../sql.ts";
import { type Content, CONTENTS, PAGES_PER_CONTENT } from "./layouts.ts";

/** A statement that cuts each content into its pages. Its text is the same whether or not a content is null. */
export function insertPages(runId: number, time: number, contents: readonly [Content, Uint8Array | null][]): Sql {
  const given = contents.map(([content, bytes]) => {
    const { layout, firstPage } = CONTENTS[content];
    return sql`(${raw(`${firstPage}, ${layout.recordsPerPage * layout.recordBytes}`)}, ${bytes}::bytea)`;
  });
  return sql`
    INSERT INTO pages (run_id, time, page, bytes)
    SELECT ${runId}, ${instant(time)}, first_page + start / size, substring(bytes FROM start + 1 FOR size)
    FROM (VALUES ${join(given)}) AS content (first_page, size, bytes),
      generate_series(0, length(bytes) - 1, size) AS start`;
}

/**
 * An expression for the whole of one content of the tick at `table`'s time, which is among `times`. Null if the tick
 * has no such pages.
 */
export function contentOf(content: Content, runId: number, table: string, times: readonly number[]): Sql {
  const { firstPage } = CONTENTS[content];
  return sql`(
    SELECT string_agg(bytes, '' ORDER BY page) FROM pages
    WHERE pages.run_id = ${runId} AND pages.time = ${raw(table)}.time AND ${during(spanOf(times), "pages.time")}
      AND page >= ${firstPage} AND page < ${firstPage + PAGES_PER_CONTENT}
  )`;
}

/** A content of no records has no pages. */
export const NO_RECORDS = new Uint8Array();
