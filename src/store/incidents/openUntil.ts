import { type Sql, sql } from "../sql.ts";

/**
 * The last time at which an incident is open, from expressions for its kind and its span.
 *
 * A broken meter agrees now and then: one that is stuck does so for hours each day, while the truth passes its value.
 * So bad data stays open for as long again as it has lasted, but for at least an hour and at most a day.
 */
export function openUntil(kind: Sql, firstTime: Sql, lastTime: Sql): Sql {
  return sql`${lastTime} + CASE WHEN ${kind} = 'BAD_DATA'
    THEN make_interval(secs => least(greatest(extract(epoch FROM ${lastTime} - ${firstTime}), 3600), 86400))
    ELSE interval '0'
  END`;
}
