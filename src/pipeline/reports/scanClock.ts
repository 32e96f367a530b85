import type { SensorReport } from "../../grid/reports/report.ts";

/** A report dated further than this from its arrival, or than one period, is old news or has a wrong clock. */
const ON_TIME_MS = 10_000;

/** Time enough for a reading taken at a scan's instant to cross a utility's network. */
const LONGEST_GRACE_MS = 500;

/** The times at which a grid with `scanSeconds` has its scans: whole multiples of it since 1970. */
export class ScanClock {
  readonly periodMs: number;
  /** How long after its time a scan is closed. */
  readonly graceMs: number;

  constructor(scanSeconds: number) {
    this.periodMs = Math.round(scanSeconds * 1000);
    this.graceMs = Math.min(this.periodMs / 4, LONGEST_GRACE_MS);
  }

  atOrAfter(time: number): number {
    return Math.ceil(time / this.periodMs) * this.periodMs;
  }

  /** The scans that new reports call for: for each, the first that can hold it. */
  scansFor(reports: readonly SensorReport[], arrival: number): number[] {
    const isOnTime = (time: number): boolean => Math.abs(time - arrival) <= Math.max(ON_TIME_MS, this.periodMs);
    return [...new Set(reports.map(({ time }) => this.atOrAfter(isOnTime(time) ? time : arrival)))];
  }
}
