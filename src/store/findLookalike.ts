import { SKETCH_SUMS } from "../detection/fingerprint.ts";
import type { Lookalike } from "../dynwatch/history.ts";
import type { Session } from "./session.ts";

/** Past a scan of the same weekday two weeks before. */
const HORIZON_MS = 15 * 24 * 3_600_000;

export interface LookalikeQuery {
  readonly runId: number | string;
  readonly before: number;
  readonly fingerprint: Float64Array | null;
  /** Of the scan. The noise in a fingerprint grows with it. */
  readonly sensorCount: number;
}

/** In standard deviations of a reading: four times the 0.4 by which a replayed one may be disguised. */
const REACH = 1.6;

/** Where load stands still, every tick is within reach. This bounds the work. */
const MOST_COMPARED = 2000;

const EARLIER = "run_id = $1 and time < $2 and time >= $3 and fingerprint is not null and not flagged";
const DISTANCE = "fingerprint_distance(fingerprint, $4)";
const NEAR = [1, 2, 3].map(
  (at) => `fingerprint[${at}] between ($4::float8[])[${at}] - $5 and ($4::float8[])[${at}] + $5`,
);

const FIND_LOOKALIKE = `
  select (select ${DISTANCE} from ticks where ${EARLIER} order by time desc limit 1) as "fromLatest",
    round(extract(epoch from time) * 1000)::float8 as time, distance
  from (select) as always left join (
    select time, ${DISTANCE} as distance
    from (
      select time, fingerprint from ticks where ${EARLIER} and ${NEAR.join(" and ")}
      order by fingerprint[1], fingerprint[2], fingerprint[3] limit ${MOST_COMPARED}
    ) as near
    order by distance, time limit 1
  ) as nearest on true`;

/** How far a scan's fingerprint lies from the latest unflagged tick's, and from the nearest of all. */
export async function findLookalike(db: Pick<Session, "query">, query: LookalikeQuery): Promise<Lookalike | null> {
  const { runId, before, fingerprint, sensorCount } = query;
  if (!fingerprint) return null;
  const { rows } = await db.query<{ fromLatest: number | null; time: number | null; distance: number }>(
    { name: "findLookalike", text: FIND_LOOKALIKE },
    [
      runId,
      new Date(before),
      new Date(before - HORIZON_MS),
      `{${fingerprint.join()}}`,
      REACH * Math.sqrt(sensorCount / SKETCH_SUMS),
    ],
  );
  const [{ fromLatest, time, distance }] = rows;
  return fromLatest === null ? null : { fromLatest, nearest: time === null ? null : { time, distance } };
}
