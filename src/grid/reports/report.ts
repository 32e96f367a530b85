/** One sensor's reading at an instant of its own. */
export interface SensorReport {
  readonly sensor: number;
  /** Milliseconds since 1970 UTC. */
  readonly time: number;
  /** As sent: before `scale`. NaN says that there is no reading from `time` on. */
  readonly value: number;
  readonly suspect: boolean;
}

/** Each sensor's latest report, of those that it is shown in any order. */
export class LatestReports {
  private readonly bySensor: (SensorReport | undefined)[] = [];

  add(report: SensorReport): void {
    while (this.bySensor.length <= report.sensor) this.bySensor.push(undefined);
    const known = this.bySensor[report.sensor];
    if (!known || report.time > known.time) this.bySensor[report.sensor] = report;
  }

  /** In the order of their sensors. */
  all(): SensorReport[] {
    return this.bySensor.filter((report) => report !== undefined);
  }
}
