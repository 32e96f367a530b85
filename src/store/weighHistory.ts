import { earlierDays } from "../detection/load/earlierDays.ts";
import type { PastTick, TopologySignature } from "../dynwatch/history.ts";
import type { Method, Settings } from "../estimation/settings.ts";
import type { Session } from "./session.ts";

export interface HistoryQuery {
  readonly runId: number | string;
  /** Milliseconds since 1970 UTC. Only earlier ticks count. */
  readonly before: number;
  readonly signature: TopologySignature;
  readonly settings: Settings;
}

const CANDIDATES = 256;

/** Older ticks are from another season. The bound also spares the planner all older chunks of a hypertable. */
const HORIZON_MS = 60 * 24 * 3_600_000;

/** The distance that a tick gains with each usual interval between scans. At 1/18, the last six share the weight. */
const DISTANCE_PER_INTERVAL: Readonly<Record<Method, number>> = { PAPER: 0, STANDARD: 1 / 18 };

const EARLIER = "run_id = $1 and time < $2 and time >= $3";
const TRUSTED = "consistent and (not flagged or accepted_at is not null)";
const COLUMNS = "time, flagged, accepted_at, switched_branches, switched_importance, statistics";

/**
 * Minimising Σ w·d + ½ Σ w² over weights that sum to 1 gives w = max(0, ν − d). If the nearest k ticks have weight,
 * ν = (1 + their Σ d) / k, and the right k is the one that makes this least.
 *
 * The topology's hash is sought as a range, and sorted by, so that only its own index can serve. Given an equality, a
 * planner without fresh statistics walks back through every tick in search of a topology that never occurred.
 * Every sum has a fixed order, so that no plan changes the last bit of a result.
 */
const WEIGH_HISTORY = `
  with candidates as (
    (select ${COLUMNS} from ticks where ${EARLIER} and ${TRUSTED} order by time desc limit ${CANDIDATES})
    union
    (select ${COLUMNS} from ticks
     where ${EARLIER} and ${TRUSTED}
       and hash_array(switched_branches) between hash_array($4::int[]) and hash_array($4) and switched_branches = $4
     order by hash_array(switched_branches) desc, time desc limit 1)
  ),
  topologies as materialized (
    select switched_branches, (
      select coalesce(sum(coalesce(past.importance, present.importance) order by branch), 0)
      from unnest(switched_branches, switched_importance) as past (branch, importance)
      full join unnest($4::int[], $5::float8[]) as present (branch, importance) using (branch)
      where past.importance is null or present.importance is null
    ) as difference
    from (select distinct on (switched_branches) switched_branches, switched_importance from candidates) as seen
  ),
  spacing as (
    select percentile_disc(0.5) within group (order by seconds) as usual_seconds
    from (select date_part('epoch', time - lag(time) over (order by time)) as seconds from candidates) as intervals
  ),
  distances as (
    select time, flagged, accepted_at, statistics,
      coalesce(0.5 * difference / nullif(avg(difference) over all_in_order, 0), 0)
        + coalesce($6::float8 * date_part('epoch', $2 - time) / (select usual_seconds from spacing), 0) as distance
    from candidates join topologies using (switched_branches)
    window all_in_order as (order by time rows between unbounded preceding and unbounded following)
  ),
  levels as (
    select *, (1 + sum(distance) over nearest) / count(*) over nearest as level
    from distances window nearest as (order by distance)
  ),
  history as (
    select time, flagged, accepted_at, statistics, distance, greatest(0, min(level) over () - distance) as weight
    from levels
    union all
    select time, flagged, accepted_at, statistics, null, 0
    from (select consistent, ${COLUMNS} from ticks where ${EARLIER} order by time desc limit ${CANDIDATES}) as latest
    where consistent and flagged and accepted_at is null
  )
  select round(extract(epoch from time) * 1000)::float8 as time, flagged, accepted_at is not null as accepted,
    distance, weight, statistics
  from history order by 1 desc`;

const ON_EARLIER_DAYS = `
  select distinct on (time) round(extract(epoch from time) * 1000)::float8 as time, flagged,
    accepted_at is not null as accepted, null as distance, 0 as weight, statistics
  from unnest($4::timestamptz[]) as instant, lateral (
    select time, flagged, accepted_at, statistics from ticks
    where ${EARLIER} and consistent and (not flagged or accepted_at is not null or statistics ? 'falseOffset')
      and time between instant - $5::interval and instant + $5::interval
    order by time limit 1
  ) as first`;

/**
 * The candidates for a tick's prior with their distances and optimal weights, and the recent flagged ticks without
 * either, newest first. Under STANDARD, the trusted ticks at this time on earlier days are among them.
 */
export async function weighHistory(db: Pick<Session, "query">, query: HistoryQuery): Promise<PastTick[]> {
  const { runId, before, signature, settings } = query;
  const { rows } = await db.query<PastTick>({ name: "weighHistory", text: WEIGH_HISTORY }, [
    runId,
    new Date(before),
    new Date(before - HORIZON_MS),
    signature.switched,
    signature.importance,
    DISTANCE_PER_INTERVAL[settings.method],
  ]);
  if (settings.method === "PAPER" || rows.length === 0) return rows;

  const { windows, tolerance } = earlierDays(rows[0].time, before);
  const instants = windows.flat();
  const earlier = await db.query<PastTick>({ name: "onEarlierDays", text: ON_EARLIER_DAYS }, [
    runId,
    new Date(before),
    new Date(Math.min(...instants) - tolerance),
    instants.map((instant) => new Date(instant)),
    `${tolerance} milliseconds`,
  ]);
  const ticks = new Map(rows.map((tick) => [tick.time, tick]));
  for (const tick of earlier.rows) ticks.set(tick.time, { ...tick, ...ticks.get(tick.time), onEarlierDay: true });
  return [...ticks.values()].sort((one, other) => other.time - one.time);
}
