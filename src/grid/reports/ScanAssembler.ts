import { type Grid, openInModel } from "../grid.ts";
import type { Scan } from "../scan.ts";
import { isAnalog, type Sensor, type SensorKind } from "../sensor.ts";
import { LatestReports, type SensorReport } from "./report.ts";

/**
 * How far before the newest angle the phasors' instant may lie. It lets the PMUs whose reports are a little behind be
 * heard, and is too short for those that have stopped to outvote those that have not.
 */
const PHASOR_WINDOW_MS = 2000;

export interface ScanBasis {
  readonly network: Grid;
  readonly sensors: readonly Sensor[];
  readonly ignoredSensors: readonly number[];
  readonly settings: { readonly maxReportAgeSeconds: number };
}

/** Makes the scan for one time from reports, which it may be shown in any order. */
export class ScanAssembler {
  private readonly basis: ScanBasis;
  private readonly time: number;
  private readonly latest = new LatestReports();
  private readonly isPhasor: readonly boolean[];
  private readonly ignored: ReadonlySet<number>;
  /** The readings of phasors, by instant. */
  private readonly phasors = new Map<number, SensorReport[]>();

  constructor(basis: ScanBasis, time: number) {
    this.basis = basis;
    this.time = time;
    this.isPhasor = partsOfPhasors(basis.sensors);
    this.ignored = new Set(basis.ignoredSensors);
  }

  add(report: SensorReport): void {
    const { sensor, time, value } = report;
    const { sensors, settings } = this.basis;
    if (time > this.time) return;
    if (isAnalog(sensors[sensor].kind) && this.time - time > settings.maxReportAgeSeconds * 1000) return;
    this.latest.add(report);
    if (!this.isPhasor[sensor] || Number.isNaN(value)) return;
    if (!this.phasors.get(time)?.push(report)) this.phasors.set(time, [report]);
  }

  scan(): Scan {
    const { network, sensors } = this.basis;
    const standing = this.latest.all().filter(({ value }) => !Number.isNaN(value));
    const chosen = new Map(standing.map((report) => [report.sensor, report]));
    const phasors = this.phasorsOfOneInstant(new Set(chosen.keys()));
    for (const { sensor } of standing) if (isAngle(sensors[sensor].kind)) chosen.delete(sensor);
    for (const report of phasors) chosen.set(report.sensor, report);

    const values = new Float64Array(sensors.length).fill(NaN);
    const suspect: number[] = [];
    for (const report of chosen.values()) {
      values[report.sensor] = report.value;
      if (report.suspect) suspect.push(report.sensor);
    }
    suspect.sort((a, b) => a - b);
    const scan: Scan = { time: this.time, values, openBranches: openInModel(network), fromReports: true };
    return suspect.length > 0 ? { ...scan, suspect } : scan;
  }

  /**
   * Off its nominal frequency a grid's angles all turn, by 36° a second at 0.1 Hz, so only those of one instant can be
   * compared. This takes the recent instant that has the most, and of two such the later.
   */
  private phasorsOfOneInstant(reading: ReadonlySet<number>): SensorReport[] {
    const counts = ({ sensor }: SensorReport): boolean =>
      isAngle(this.basis.sensors[sensor].kind) && !this.ignored.has(sensor);
    const instants = Array.from(this.phasors, ([time, all]) => {
      const reports = all.filter(({ sensor }) => reading.has(sensor));
      return { time, reports, angles: reports.filter(counts).length };
    })
      .filter(({ angles }) => angles > 0)
      .sort((a, b) => b.time - a.time);
    const recent = instants.filter(({ time }) => instants[0].time - time <= PHASOR_WINDOW_MS);
    return recent.sort((a, b) => b.angles - a.angles).at(0)?.reports ?? [];
  }
}

function isAngle(kind: SensorKind): boolean {
  return kind === "VOLTAGE_ANGLE" || kind === "CURRENT_ANGLE";
}

/** For each sensor, whether it is an angle, or a magnitude in the same place as one. */
function partsOfPhasors(sensors: readonly Sensor[]): boolean[] {
  const phasorOf = ({ kind, bus, branch }: Sensor): string | null => {
    if (kind === "VOLTAGE_ANGLE" || kind === "VOLTAGE_MAGNITUDE") return `V ${bus}`;
    return kind === "CURRENT_ANGLE" || kind === "CURRENT_MAGNITUDE" ? `I ${bus} ${branch}` : null;
  };
  const withAngle = new Set(sensors.filter(({ kind }) => isAngle(kind)).map(phasorOf));
  return sensors.map((sensor) => withAngle.size > 0 && withAngle.has(phasorOf(sensor)));
}
