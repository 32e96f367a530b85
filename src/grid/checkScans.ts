import { quoted, type Report } from "./checkText.ts";
import { formatTime, readTime } from "./checkTime.ts";
import { Faults } from "./errors.ts";
import { type Grid, openInModel } from "./grid.ts";
import { positionsOf, positionsWhere } from "./positions.ts";
import type { Scan } from "./scan.ts";
import type { Sensor } from "./sensor.ts";

export type Quality = "GOOD" | "SUSPECT" | "BAD";

/** A scan as a gateway gives it: either `values` or `readings`, in which null or NaN means that there is none. */
export interface ScanInput {
  /** RFC 3339 text, or milliseconds since 1970 UTC. */
  readonly time: string | number;
  readonly values?: ArrayLike<number | null | undefined> | null;
  readonly readings?: readonly ReadingInput[] | null;
  /** The sensors whose readings have the quality SUSPECT, which is how `values` can say so. */
  readonly suspect?: readonly string[] | null;
  readonly openBranches?: readonly string[] | null;
}

export interface ReadingInput {
  readonly sensor: string;
  readonly value?: number | null;
  readonly quality?: Quality | null;
}

/** What a stored grid adds to the checks on its scans. */
export interface ScanRules {
  /** May object to a time, with the end of a sentence. */
  readonly timeFault?: (time: number) => string | null;
  /** How many sensors the grid has had before now. A gateway that still sends as many `values` is understood. */
  readonly formerSensorCounts?: readonly number[];
  /** The model whose statuses stand in a scan that lists no open branches. */
  readonly modelAt?: (time: number) => Grid;
}

/** Throws with the faults of all the scans. */
export function checkScans(
  grid: Grid,
  sensors: readonly Sensor[],
  inputs: readonly ScanInput[],
  { timeFault, formerSensorCounts = [], modelAt }: ScanRules = {},
): Scan[] {
  const faults = new Faults();
  const scans = inputs.map((input, index): Scan => {
    const read = readTime(input.time);
    const time = typeof read === "number" ? read : NaN;
    const report: Report = (fault) => {
      const which = inputs.length > 1 ? `Scan ${index + 1} of ${inputs.length}` : "The scan";
      faults.add(`${which}${Number.isNaN(time) ? "" : ` at ${formatTime(time)}`} ${fault}.`);
    };
    const objection = typeof read === "number" ? timeFault?.(read) : null;
    if (objection) report(objection);
    if (typeof read !== "number") report(`has the time ${quoted(String(input.time))}, which ${read.fault}`);
    const values = checkValues(sensors, formerSensorCounts, input, report);
    const suspect = checkSuspects(sensors, input, report).filter((sensor) => !Number.isNaN(values[sensor]));
    const openBranches = checkStatuses(modelAt?.(time) ?? grid, input, report);
    return { time, values, openBranches, ...(suspect.length > 0 ? { suspect } : {}) };
  });
  faults.throwIfAny();
  return scans;
}

/** Why a sensor cannot have read this, as the end of a sentence about the scan or report; null if it can. */
export function valueFault({ id, scale }: Sensor, value: number): string | null {
  if (Math.abs(value * scale) !== Infinity) return null;
  return `gives sensor ${quoted(id)} the value ${value}; send a finite number, or null for none`;
}

/** The product of two numbers up to this is finite, so nearly every value is checked without a look at its sensor. */
const HUGE = 1e150;
const hugelyScaled = positionsWhere(({ scale }: Sensor) => Math.abs(scale) > HUGE);

function checkValues(
  sensors: readonly Sensor[],
  formerCounts: readonly number[],
  { values, readings }: ScanInput,
  report: Report,
): Float64Array {
  const checked = new Float64Array(sensors.length).fill(NaN);
  const put = (sensor: number, value: number | null | undefined): void => {
    if (value == null) return;
    checked[sensor] = value;
    const fault = valueFault(sensors[sensor], value);
    if (fault) report(fault);
  };

  if (values && readings) report("has both `values` and `readings`; give one of them");
  if (!values && !readings) report("has neither `values` nor `readings`; give one of them");

  if (values && values.length !== sensors.length && !formerCounts.includes(values.length)) {
    report(`has ${values.length} values, but the grid has ${sensors.length} sensors; send one for each, null for none`);
  } else if (values) {
    for (let sensor = 0; sensor < values.length; sensor++) {
      const value = values[sensor] ?? NaN;
      checked[sensor] = value;
      if (Math.abs(value) > HUGE) put(sensor, value);
    }
    for (const sensor of hugelyScaled(sensors)) if (Math.abs(checked[sensor]) <= HUGE) put(sensor, checked[sensor]);
  }

  if (readings) {
    const positions = positionsOf(sensors);
    const seen = new Uint8Array(sensors.length);
    for (const { sensor: id, value, quality } of readings) {
      const sensor = positions.get(id);
      if (sensor === undefined) report(`has a reading of sensor ${quoted(id)}, which the grid does not have`);
      else if (seen[sensor]) report(`has more than one reading of sensor ${quoted(id)}; send one`);
      else {
        seen[sensor] = 1;
        if (quality !== "BAD") put(sensor, value);
      }
    }
  }
  return checked;
}

function checkSuspects(sensors: readonly Sensor[], { readings, suspect }: ScanInput, report: Report): number[] {
  const positions = positionsOf(sensors);
  for (const id of suspect ?? []) {
    if (!positions.has(id)) report(`calls sensor ${quoted(id)} suspect, which the grid does not have`);
  }
  const marked = readings?.filter(({ quality }) => quality === "SUSPECT").map(({ sensor }) => sensor) ?? [];
  return [...new Set([...marked, ...(suspect ?? [])])].flatMap((id) => positions.get(id) ?? []).sort((a, b) => a - b);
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
