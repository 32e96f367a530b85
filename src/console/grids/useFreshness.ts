import { useQuery } from "../requests/useQuery.ts";
import { type GridHeadFragment, TickTimeDocument } from "../generated/operations.ts";
import { MINUTE_MS, SECOND_MS, toIso, useNow } from "../ui/time.ts";

/** Data is stale once this many scans are overdue, going by the gap between the last two. */
const MISSED_SCANS = 3;
/** Allows for clocks that differ a little, and for the way from the meter to the screen. */
const SOONEST_STALE_MS = 30 * SECOND_MS;
/** The last gap may itself have been an outage. A quarter of an hour between scans still passes. */
const LATEST_STALE_MS = 20 * MINUTE_MS;

/** The age of a grid's latest scan, by the browser's clock. Null without a scan. */
export function useFreshness({ id, tick }: GridHeadFragment): { age: number; stale: boolean } | null {
  const now = useNow();
  const latest = tick && Date.parse(tick.time);
  const { data } = useQuery(TickTimeDocument, latest === null ? null : { grid: id, at: toIso(latest - 1) }, {
    constant: true,
  });
  if (latest === null) return null;
  const before = data?.grid?.tick?.time;
  const gap = before === undefined ? Infinity : latest - Date.parse(before);
  const patience = Math.min(Math.max(MISSED_SCANS * gap, SOONEST_STALE_MS), LATEST_STALE_MS);
  return { age: now - latest, stale: now - latest > patience };
}
