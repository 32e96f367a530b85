import { checkScans, type ScanInput } from "../../grid/checkScans.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { asUsed } from "./scanTask.ts";
import { objectionTo } from "./scanTimes.ts";
import type { Services } from "../services.ts";
import type { SnapshotResult, SnapshotTask } from "../threads/worker.ts";
import { awaitedLater, type Timed } from "../threads/workers.ts";

/** A snapshot that a worker is estimating. */
export interface Started {
  readonly task: SnapshotTask;
  readonly estimating: Promise<Timed<SnapshotResult>>;
}

export function startSnapshot({ workers }: Services, task: SnapshotTask): Started {
  return { task, estimating: awaitedLater(workers.run("snapshot", task)) };
}

/**
 * Starts on a scan as if nothing had happened to its grid since this server's last tick, without waiting for the
 * database to say so. A snapshot depends on its task alone, so the result is used only if the task proves the same.
 */
export function startEarly(services: Services, gridId: string, input: ScanInput | undefined): Started | null {
  const grid = services.grids.lastSeen(gridId);
  const next = grid && services.memories.takeOutlook(grid.key);
  if (!input || !grid || next?.setupId !== grid.setup.id) return null;
  const { setup } = grid;
  try {
    const [scan] = checkScans(grid.network, grid.sensors, [input], {
      timeFault: (time) => objectionTo(time, grid, services.limits),
      formerSensorCounts: grid.sensorCounts,
    });
    if (scan.time <= next.after || scan.time >= next.before) return null;
    const { plan, calibration } = next;
    return startSnapshot(services, {
      plan,
      scan: asUsed({ setup, scan }),
      calibration,
      usuallyOpen: setup.usuallyOpen,
    });
  } catch (error) {
    // Whether the scan is refused is decided under the grid's lock.
    if (error instanceof GridtruthError) return null;
    throw error;
  }
}
