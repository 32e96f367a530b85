import type { Grid } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import { NOMINAL_NOISE, unitsPerUnit, type Sensor, type SensorKind } from "../../grid/sensor.ts";
import { median } from "../../numeric/median.ts";
import { endTerminal, type Network } from "./network.ts";

export const Kind = {
  VOLTAGE_MAGNITUDE: 0,
  VOLTAGE_ANGLE: 1,
  ACTIVE_POWER: 2,
  REACTIVE_POWER: 3,
  CURRENT_MAGNITUDE: 4,
  CURRENT_ANGLE: 5,
  TAP_POSITION: 6,
  SHUNT_STEPS: 7,
  BREAKER_STATUS: 8,
} as const satisfies Record<SensorKind, number>;

/** The sensors as flat arrays, per unit on the network's base and in radians. */
export interface Meters {
  readonly count: number;
  readonly kind: Uint8Array;
  readonly bus: Int32Array;
  /** A voltage is its bus's, whichever branch the meter sits on. */
  readonly terminal: Int32Array;
  readonly stdDev: Float64Array;
  /** How many of the kind's units make one of ours. */
  readonly units: Float64Array;
  readonly scale: Float64Array;
  /** Terminal t has the sensors `atTerminal[terminalStart[t]]` up to `atTerminal[terminalStart[t + 1]]`. */
  readonly terminalStart: Int32Array;
  readonly atTerminal: Int32Array;
  /** The sensors of a current's magnitude or angle. */
  readonly currents: readonly number[];
  /** The median standard deviation of power and current readings. */
  readonly typicalNoise: number;
}

/** A meter that claims to be exact gets this, which is far below any other and still leaves digits to work with. */
export const LEAST_STD_DEV = 1e-5;
/** Per unit. A flow is never known better than the current that this voltage drives through its branch. */
const LEAST_DROP = 1e-8;

export function compileMeters(grid: Grid, network: Network, sensors: readonly Sensor[]): Meters {
  const kind = Uint8Array.from(sensors, (sensor) => Kind[sensor.kind]);
  const terminal = Int32Array.from(sensors, ({ bus, branch }, index) =>
    branch === null || isVoltage(kind[index])
      ? bus
      : endTerminal(network, branch, network.from[branch] === bus ? 0 : 1),
  );
  const units = Float64Array.from(sensors, (sensor) => unitsPerUnit(sensor.kind, grid.baseMva, network.baseMva));
  const stdDev = units.map((unit, index) =>
    Math.max(sensors[index].stdDev / unit, isAngle(kind[index]) ? LEAST_STD_DEV : leastAt(network, terminal[index])),
  );

  const terminalStart = new Int32Array(network.busCount + 2 * network.branchCount + 1);
  for (const place of terminal) terminalStart[place + 1]++;
  for (let place = 1; place < terminalStart.length; place++) terminalStart[place] += terminalStart[place - 1];

  return {
    count: sensors.length,
    kind,
    bus: Int32Array.from(sensors, (sensor) => sensor.bus),
    terminal,
    stdDev,
    units,
    scale: Float64Array.from(sensors, (sensor) => sensor.scale),
    terminalStart,
    atTerminal: Int32Array.from(sensors.keys()).sort((a, b) => terminal[a] - terminal[b] || a - b),
    currents: [...kind.keys()].filter((sensor) => isCurrent(kind[sensor])),
    typicalNoise:
      median(stdDev.filter((_, index) => !isVoltage(kind[index]) && !isAngle(kind[index]))) || NOMINAL_NOISE,
  };
}

/** The least standard deviation of a power or a current at a terminal. */
export function leastAt(network: Network, terminal: number): number {
  const end = terminal - network.busCount;
  return end < 0 ? LEAST_STD_DEV : Math.max(LEAST_STD_DEV, leastCurrentIn(network, end >> 1));
}

export function leastCurrentIn({ seriesAdmittance: y }: Network, branch: number): number {
  return LEAST_DROP * (Math.abs(y[2 * branch]) + Math.abs(y[2 * branch + 1]));
}

export function isVoltage(kind: number): boolean {
  return kind === Kind.VOLTAGE_MAGNITUDE || kind === Kind.VOLTAGE_ANGLE;
}

function isCurrent(kind: number): boolean {
  return kind === Kind.CURRENT_MAGNITUDE || kind === Kind.CURRENT_ANGLE;
}

export function isAngle(kind: number): boolean {
  return kind === Kind.VOLTAGE_ANGLE || kind === Kind.CURRENT_ANGLE;
}

/** A scan's values in our units, with angles brought between −π and π. */
export function readingsOf({ kind, scale, units }: Meters, scan: Scan): Float64Array {
  const readings = new Float64Array(kind.length);
  for (let sensor = 0; sensor < kind.length; sensor++) {
    const reading = (scan.values[sensor] * scale[sensor]) / units[sensor];
    readings[sensor] = isAngle(kind[sensor]) ? wrapAngle(reading % (2 * Math.PI)) : reading;
  }
  return readings;
}

export function without(readings: Float64Array, sensors: Iterable<number>): Float64Array {
  const kept = readings.slice();
  for (const sensor of sensors) kept[sensor] = NaN;
  return kept;
}

export function wrapAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/** The first sensor of a kind at a terminal that has a reading, or −1. */
export function firstAt(meters: Meters, readings: Float64Array, terminal: number, kind: number): number {
  for (let at = meters.terminalStart[terminal]; at < meters.terminalStart[terminal + 1]; at++) {
    const sensor = meters.atTerminal[at];
    if (meters.kind[sensor] === kind && !Number.isNaN(readings[sensor])) return sensor;
  }
  return -1;
}

/** The kinds that have a reading at a terminal, one bit each. */
export function kindsAt(meters: Meters, readings: Float64Array, terminal: number): number {
  let kinds = 0;
  for (let at = meters.terminalStart[terminal]; at < meters.terminalStart[terminal + 1]; at++) {
    const sensor = meters.atTerminal[at];
    if (!Number.isNaN(readings[sensor])) kinds |= 1 << meters.kind[sensor];
  }
  return kinds;
}

export function has(kinds: number, kind: number): boolean {
  return (kinds & (1 << kind)) !== 0;
}

/** What each sensor would read in a state that has these terminal currents. */
// prettier-ignore
export function predictReadings(meters: Meters, state: Float64Array, current: Float64Array): Float64Array {
  const predicted = new Float64Array(meters.count);
  for (let sensor = 0; sensor < meters.count; sensor++) {
    const v = 4 * meters.bus[sensor], i = 2 * meters.terminal[sensor];
    const vr = state[v], vi = state[v + 1], ir = current[i], ii = current[i + 1];
    switch (meters.kind[sensor]) {
      case Kind.VOLTAGE_MAGNITUDE: predicted[sensor] = Math.sqrt(vr * vr + vi * vi); break;
      case Kind.VOLTAGE_ANGLE: predicted[sensor] = Math.atan2(vi, vr); break;
      case Kind.ACTIVE_POWER: predicted[sensor] = vr * ir + vi * ii; break;
      case Kind.REACTIVE_POWER: predicted[sensor] = vi * ir - vr * ii; break;
      case Kind.CURRENT_MAGNITUDE: predicted[sensor] = Math.sqrt(ir * ir + ii * ii); break;
      default: predicted[sensor] = Math.atan2(ii, ir);
    }
  }
  return predicted;
}

/** Within this many standard deviations of zero, a current's magnitude is noise and its angle means nothing. */
const NO_CURRENT = 5;

/** The noise of a current phasor across its measured direction. */
export function noiseAcross(magnitude: number, magnitudeStdDev: number, angleStdDev: number, least: number): number {
  return magnitude < NO_CURRENT * magnitudeStdDev ? magnitudeStdDev : Math.max(magnitude * angleStdDev, least);
}

/** Whether a reading is a current's magnitude without its angle, or its angle without its magnitude. */
export function isLoneCurrent(meters: Meters, readings: Float64Array, sensor: number): boolean {
  const kind = meters.kind[sensor];
  if (!isCurrent(kind) || Number.isNaN(readings[sensor])) return false;
  const partner = kind === Kind.CURRENT_ANGLE ? Kind.CURRENT_MAGNITUDE : Kind.CURRENT_ANGLE;
  return firstAt(meters, readings, meters.terminal[sensor], partner) < 0;
}

export function loneCurrents(meters: Meters, readings: Float64Array): number[] {
  return meters.currents.filter((sensor) => isLoneCurrent(meters, readings, sensor));
}
