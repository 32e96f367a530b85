import type { SensorReport } from "./report.ts";

/** Sorts out which of a call's reports are new. A report is known by its sensor and time, and the first one stands. */
export class NewReports {
  private readonly bySensor = new Map<number, Map<number, SensorReport>>();
  /** For each sensor, a time before which its reports have been dropped, so that any from then may be a repeat. */
  private readonly droppedBefore = new Map<number, number>();
  private readonly compactedUntil: number;

  constructor(reports: readonly SensorReport[], compactedUntil: number) {
    this.compactedUntil = compactedUntil;
    for (const report of reports) {
      const byTime = this.bySensor.get(report.sensor) ?? new Map<number, SensorReport>();
      if (!byTime.has(report.time)) byTime.set(report.time, report);
      this.bySensor.set(report.sensor, byTime);
    }
  }

  leaveOut({ sensor, time }: SensorReport): void {
    this.bySensor.get(sensor)?.delete(time);
    if (time > this.compactedUntil) return;
    this.droppedBefore.set(sensor, Math.max(time, this.droppedBefore.get(sensor) ?? time));
  }

  all(): SensorReport[] {
    return [...this.bySensor.values()]
      .flatMap((byTime) => [...byTime.values()])
      .filter(({ sensor, time }) => time > (this.droppedBefore.get(sensor) ?? -Infinity));
  }
}
