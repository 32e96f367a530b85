import { quoted } from "./checkText.ts";
import { formatTime, readTime } from "./checkTime.ts";
import { Faults } from "./errors.ts";
import { type Grid, openInModel } from "./grid.ts";
import { positionsOf } from "./positions.ts";
import type { Scan } from "./scan.ts";
import type { Sensor } from "./sensor.ts";

/** A scan as a gateway gives it: either `values` or `readings`, in which null or NaN means that there is none. */
export interface ScanInput {
  /** RFC 3339 text, or milliseconds since 1970 UTC. */
  readonly time: string | number;
  readonly values?: ArrayLike<number | null | undefined> | null;
  readonly readings?: readonly ReadingInput[] | null;
  readonly openBranches?: readonly string[] | null;
}

export interface ReadingInput {
  readonly sensor: string;
  readonly value?: number | null;
}

type Report = (fault: string) => void;

/** Throws with the faults of all the scans. `timeFault` may object to a time, with the end of a sentence. */
export function checkScans(
  grid: Grid,
  sensors: readonly Sensor[],
  inputs: readonly ScanInput[],
  timeFault: (time: number) => string | null = () => null,
): Scan[] {
  const faults = new Faults();
  const scans = inputs.map((input, index): Scan => {
    const read = readTime(input.time);
    const time = typeof read === "number" ? read : NaN;
    const report: Report = (fault) => {
      const which = inputs.length > 1 ? `Scan ${index + 1} of ${inputs.length}` : "The scan";
      faults.add(`${which}${Number.isNaN(time) ? "" : ` at ${formatTime(time)}`} ${fault}.`);
    };
    const objection = typeof read === "number" ? timeFault(read) : null;
    if (objection) report(objection);
    if (typeof read !== "number") report(`has the time ${quoted(String(input.time))}, which ${read.fault}`);
    return { time, values: checkValues(sensors, input, report), openBranches: checkStatuses(grid, input, report) };
  });
  faults.throwIfAny();
  return scans;
}

function checkValues(sensors: readonly Sensor[], { values, readings }: ScanInput, report: Report): Float64Array {
  const checked = new Float64Array(sensors.length).fill(NaN);
  const put = (sensor: number, value: number | null | undefined): void => {
    if (value == null) return;
    checked[sensor] = value;
    if (Math.abs(value * sensors[sensor].scale) === Infinity) {
      report(`gives sensor ${quoted(sensors[sensor].id)} the value ${value}; send a finite number, or null for none`);
    }
  };

  if (values && readings) report("has both `values` and `readings`; give one of them");
  if (!values && !readings) report("has neither `values` nor `readings`; give one of them");

  if (values && values.length !== sensors.length) {
    report(`has ${values.length} values, but the grid has ${sensors.length} sensors; send one for each, null for none`);
  } else if (values) {
    for (let sensor = 0; sensor < values.length; sensor++) put(sensor, values[sensor]);
  }

  if (readings) {
    const positions = positionsOf(sensors);
    const seen = new Uint8Array(sensors.length);
    for (const { sensor: id, value } of readings) {
      const sensor = positions.get(id);
      if (sensor === undefined) report(`has a reading of sensor ${quoted(id)}, which the grid does not have`);
      else if (seen[sensor]) report(`has more than one reading of sensor ${quoted(id)}; send one`);
      else {
        seen[sensor] = 1;
        put(sensor, value);
      }
    }
  }
  return checked;
}

function checkStatuses(grid: Grid, { openBranches }: ScanInput, report: Report): number[] {
  if (!openBranches) return openInModel(grid);
  const positions = positionsOf(grid.branches);
  const open = new Set<number>();
  for (const id of openBranches) {
    const branch = positions.get(id);
    if (branch === undefined) report(`reports branch ${quoted(id)} open, which the model does not have`);
    else open.add(branch);
  }
  return [...open].sort((a, b) => a - b);
}
