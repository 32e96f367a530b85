import { formatTime } from "../../grid/checkTime.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import { DAY_MS, HOUR_MS, type PipelineLimits } from "../limits.ts";

/** Clocks that are merely not synchronised differ by less. */
const CLOCK_TOLERANCE_MS = 60_000;

/** Why nothing can be dated so late, as the end of a sentence; null if it can. */
export function tooFarAhead(time: number, now: number, { futureHours }: PipelineLimits): string | null {
  if (time <= now + futureHours * HOUR_MS) return null;
  return `is more than ${futureHours} hours ahead of the server's clock (${formatTime(now)}); check the sender's`;
}

/** Why a grid can take no scan at this time, as the end of a sentence; null if it can. */
export function objectionTo(time: number, grid: StoredGrid, limits: PipelineLimits): string | null {
  const now = Date.now();
  if (grid.retentionDays !== null && time < now - grid.retentionDays * DAY_MS) {
    return `is older than the ${grid.retentionDays} days that this grid keeps; raise its retention first`;
  }
  if (grid.purgedBefore !== null && time < grid.purgedBefore) {
    return `lies in history that retention has removed (before ${formatTime(grid.purgedBefore)}); use another grid`;
  }
  if (grid.thinnedBefore !== null && time < grid.thinnedBefore) {
    return `lies in history that has been thinned (before ${formatTime(grid.thinnedBefore)}); use another grid`;
  }
  return tooFarAhead(time, now, limits);
}

export function isAhead(time: number, now: number): boolean {
  return time > now + CLOCK_TOLERANCE_MS;
}

/** What the sender of a scan should know now, though the scan was taken. */
export function scanWarnings({ time }: { readonly time: number }): string[] {
  const now = Date.now();
  if (!isAhead(time, now)) return [];
  const minutes = Math.round((time - now) / 60_000);
  return [
    `The scan at ${formatTime(time)} is ${minutes} min ahead of the server's clock (${formatTime(now)}), and is not ` +
      "shown as the latest until its time. Check the sender's clock and time zone. deleteScans removes it.",
  ];
}
