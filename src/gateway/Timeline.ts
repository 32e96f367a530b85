import { NO_READING, type Reading, type Report } from "./report.ts";

/** How far a source's clock may be ahead of ours. A reading dated later would be kept out of scans until its time. */
export const MOST_AHEAD_MS = 2000;

/**
 * Dates readings. The server takes a sensor's latest report as its value, so what came last from a source must have
 * the latest time, whatever the source's clock says. Otherwise a slow clock could hide a breaker's opening for good.
 */
export class Timeline {
  private readonly latest = new Map<string, number>();

  /** A reading that holds now, on our clock. */
  present(sensor: string, reading: Reading, now: number): Report {
    return this.at(sensor, reading, Math.max(now, this.latestOf(sensor) + 1));
  }

  /** A change with the source's time for it. One dated before the sensor's last report is history, and the present too. */
  change(sensor: string, reading: Reading, time: number, now: number): Report[] {
    const latest = this.latestOf(sensor);
    if (time > latest) return [this.at(sensor, reading, time)];
    return [...(time < latest ? [this.at(sensor, reading, time)] : []), this.present(sensor, reading, now)];
  }

  /** A reading whose time must stay as it is. */
  at(sensor: string, { value, quality }: Reading, time: number): Report {
    this.latest.set(sensor, Math.max(time, this.latestOf(sensor)));
    return { sensor, time, value, quality };
  }

  /** Reports that take back the sensors' standing values. */
  withdraw(sensors: readonly { readonly id: string }[], now: number): Report[] {
    return sensors.map(({ id }) => this.present(id, NO_READING, now));
  }

  private latestOf(sensor: string): number {
    return this.latest.get(sensor) ?? -Infinity;
  }
}
