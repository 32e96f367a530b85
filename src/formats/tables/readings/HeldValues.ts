import { openInModel, type Grid } from "../../../grid/grid.ts";
import type { Scan } from "../../../grid/scan.ts";
import { isAnalog, type Sensor } from "../../../grid/sensor.ts";
import type { TableOptions } from "../tableOptions.ts";
import { NO_VALUE, type PartialScan } from "./partialScan.ts";

/** Makes whole scans, oldest first, of what a table says at each time and of what still holds from before. */
export class HeldValues {
  /** For each sensor, how long its value holds, in milliseconds. */
  private readonly lifetimes: Float64Array;
  private readonly values: Float64Array;
  private readonly times: Float64Array;
  private readonly suspect: Uint8Array;
  private readonly holdsStatuses: boolean;
  private openBranches: readonly number[];

  /** In a table that `isByReading`, as in SCADA, a status or a position is only ever listed when it changes. */
  constructor(grid: Grid, sensors: readonly Sensor[], { hold, holdFor }: TableOptions, isByReading: boolean) {
    this.holdsStatuses = hold === true || holdFor !== undefined;
    const analog = this.holdsStatuses ? 1000 * (holdFor ?? Infinity) : 0;
    const discrete = this.holdsStatuses || isByReading ? Infinity : 0;
    this.lifetimes = Float64Array.from(sensors, ({ kind }) => (isAnalog(kind) ? analog : discrete));
    this.values = new Float64Array(sensors.length).fill(NO_VALUE);
    this.times = new Float64Array(sensors.length);
    this.suspect = new Uint8Array(sensors.length);
    this.openBranches = openInModel(grid);
  }

  complete({ time, values: said, openBranches, suspect: saidSuspect }: PartialScan): Scan {
    const values = new Float64Array(said.length).fill(NaN);
    const suspect: number[] = [];
    for (let sensor = 0; sensor < said.length; sensor++) {
      if (!Number.isNaN(said[sensor])) {
        this.values[sensor] = said[sensor];
        this.times[sensor] = time;
        this.suspect[sensor] = saidSuspect?.has(sensor) ? 1 : 0;
      }
      if (this.values[sensor] === NO_VALUE || time - this.times[sensor] > this.lifetimes[sensor]) continue;
      values[sensor] = this.values[sensor];
      if (this.suspect[sensor]) suspect.push(sensor);
    }
    if (openBranches && this.holdsStatuses) this.openBranches = openBranches;
    return { time, values, openBranches: openBranches ?? this.openBranches, ...(suspect.length > 0 && { suspect }) };
  }
}
