import { type Content, CONTENTS } from "../packing/layouts.ts";
import { during, empty, join, type Period, raw, type Sql, sql } from "../sql.ts";
import type { StoredKind } from "../tick.ts";

type FieldOf<Of extends Content> = keyof (typeof CONTENTS)[Of]["layout"]["widths"] & string;

/** The tables that have a row for each live tick, or for each of its estimates, and the columns that say whose. */
const OWNER_COLUMN = {
  ticks: "run_id",
  scans: "grid_key",
  estimates: "run_id",
  assessments: "run_id",
  pages: "run_id",
} as const;

type Table = keyof typeof OWNER_COLUMN;

/**
 * Collects the numbers that a series needs of each tick, and makes the query that reads those alone. It goes through
 * each table once, in order of time, so that no plan can make it look up each tick in each table.
 */
export class PickedNumbers {
  private readonly picks: { readonly table: Table; readonly value: Sql }[] = [];
  private readonly pages = new Set<number>();

  /** An expression on a table's rows, null on those to which it does not apply. Gives its column in `query`. */
  from(table: Table, value: Sql): Sql {
    this.picks.push({ table, value });
    return raw(`picked${this.picks.length - 1}`);
  }

  fromEstimate(kind: StoredKind, value: Sql): Sql {
    return this.from("estimates", sql`CASE WHEN kind = ${kind} THEN ${value} END`);
  }

  /** One field of a bus, a branch or a sensor. Null in a tick without pages, or from before the thing was there. */
  fromPage<Of extends Content>(content: Of, field: FieldOf<Of>, position: number): Sql {
    const { layout, firstPage } = CONTENTS[content];
    const page = firstPage + Math.floor(position / layout.recordsPerPage);
    const width = (layout.widths as Record<string, number>)[field];
    const offset = (layout.offsets as Record<string, number>)[field];
    const start = (position % layout.recordsPerPage) * layout.recordBytes + offset;
    const value = width === 8 ? `exact_at(bytes, ${start})` : `rounded_at(bytes, ${start}, ${width})`;
    this.pages.add(page);
    return this.from("pages", raw(`CASE WHEN page = ${page} AND length(bytes) > ${start} THEN ${value} END`));
  }

  /** A row for each time in the period, with all the numbers picked. */
  query(gridKey: number, period: Period): Sql {
    const tables = new Set(this.picks.map(({ table }) => table));
    const parts = Array.from(tables, (table) => {
      const columns = this.picks.map(
        (pick, at) => sql`(${pick.table === table ? pick.value : raw("NULL")})::float8 AS ${raw(`picked${at}`)}`,
      );
      return sql`
        SELECT time, ${join(columns)} FROM ${raw(table)}
        WHERE ${raw(OWNER_COLUMN[table])} = ${gridKey} AND ${during(period)}
          ${table === "pages" ? raw(`AND page IN (${[...this.pages].join()})`) : empty}`;
    });
    const gathered = this.picks.map((_, at) => `max(picked${at}) AS picked${at}`);
    return sql`SELECT time, ${raw(gathered.join())} FROM (${join(parts, " UNION ALL ")}) AS part GROUP BY time`;
  }
}
