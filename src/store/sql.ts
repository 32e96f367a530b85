import sql, { empty, join, raw, type Sql } from "sql-template-tag";
import { EARLIEST_TIME, formatTime, LATEST_TIME } from "../grid/checkTime.ts";
import { FLOATS_SUFFIX } from "./floatArrays.ts";

export { empty, join, raw, sql, type Sql };

/** A half-open period in milliseconds since 1970 UTC. An open end is infinite. */
export interface Period {
  readonly from: number;
  readonly to: number;
}

function timeText(time: number): string {
  if (time < EARLIEST_TIME) return "-infinity";
  return time > LATEST_TIME ? "infinity" : formatTime(time);
}

export function instant(time: number | null): Sql {
  return sql`${time === null ? null : timeText(time)}::timestamptz`;
}

export function instants(times: readonly number[]): Sql {
  return sql`${times.map(timeText)}::timestamptz[]`;
}

export function during({ from, to }: Period, column = "time"): Sql {
  return sql`${raw(column)} >= ${instant(from)} AND ${raw(column)} < ${instant(to)}`;
}

export function spanOf(times: readonly number[]): Period {
  return { from: Math.min(...times), to: Math.max(...times) + 1 };
}

/** The bounds let TimescaleDB leave out chunks before it plans, which a list alone does not. */
export function among(times: readonly number[], column = "time"): Sql {
  return sql`${raw(column)} = ANY (${instants(times)}) AND ${during(spanOf(times), column)}`;
}

export function integers(values: readonly number[] | null | undefined): Sql {
  return sql`${values ? `{${values.join()}}` : null}::integer[]`;
}

/** Selects float8[] columns in binary. Rows hold each as a Float64Array, under the column's own name. */
export function floatColumns(...columns: string[]): Sql {
  return raw(columns.map((column) => `array_send(${column}) AS ${column}${FLOATS_SUFFIX}`).join(", "));
}

/** A condition that holds only when its value was given. */
export function andIf<Value>(value: Value | null | undefined, condition: (value: Value) => Sql): Sql {
  return value === null || value === undefined ? empty : sql`AND ${condition(value)}`;
}
