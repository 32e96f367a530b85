/** Rows by their `time`, each made into what the caller wants of it. */
export function byTime<Row extends { time: number }, Value>(
  rows: readonly Row[],
  valueOf: (row: Row) => Value,
): Map<number, Value> {
  return new Map(rows.map((row) => [row.time, valueOf(row)]));
}
