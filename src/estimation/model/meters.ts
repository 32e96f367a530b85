import type { Scan } from "../../grid/scan.ts";
import { isAnalog, NOMINAL_NOISE, unitsPerUnit, type Sensor, type SensorKind } from "../../grid/sensor.ts";
import { median } from "../../numeric/median.ts";
import { type ApplianceMeters, applianceMeters } from "./appliances.ts";
import { terminalCapacities } from "./capacity.ts";
import { endTerminal } from "./network.ts";
import type { Model, NetworkParameters } from "./parameters.ts";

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
  /** What a power or a current can plausibly be. Infinite for the other kinds. */
  readonly capacity: Float64Array;
  /** How many of the kind's units make one of ours. */
  readonly units: Float64Array;
  /** A value as sent, times `factor` and less `offset`, is a reading in our units with the meter's known bias removed. */
  readonly factor: Float64Array;
  readonly offset: Float64Array;
  /** The sensors of a position or a status, which give the fit no reading. */
  readonly discrete: readonly number[];
  readonly appliances: ApplianceMeters;
  /** Terminal t has the analog sensors `atTerminal[terminalStart[t]]` up to `atTerminal[terminalStart[t + 1]]`. */
  readonly terminalStart: Int32Array;
  readonly atTerminal: Int32Array;
  /** The sensors of a current's magnitude or angle. */
  readonly currents: readonly number[];
  /** Those of a voltage's or a current's angle. */
  readonly angles: readonly number[];
  /** The median standard deviation of power and current readings. */
  readonly typicalNoise: number;
}

/** A meter that claims to be exact gets this, which is far below any other and still leaves digits to work with. */
export const LEAST_STD_DEV = 1e-5;
/** Per unit. A flow is never known better than the current that this voltage drives through its branch. */
const LEAST_DROP = 1e-8;

export function compileMeters(model: Model, parameters: NetworkParameters, sensors: readonly Sensor[]): Meters {
  const { grid, network } = model;
  const learned = model.corrections?.sensors;
  const kind = Uint8Array.from(sensors, (sensor) => Kind[sensor.kind]);
  const terminal = Int32Array.from(sensors, ({ bus, branch }, index) =>
    branch === null || isVoltage(kind[index])
      ? bus
      : endTerminal(network, branch, network.from[branch] === bus ? 0 : 1),
  );
  const units = Float64Array.from(sensors, (sensor) => unitsPerUnit(sensor.kind, grid.baseMva, network.baseMva));
  const sentPerUnit = units.map((unit, index) => unit * (learned?.gain[index] ?? 1));
  const stdDev = sentPerUnit.map((unit, index) => {
    const own = (learned?.stdDev[index] || sensors[index].stdDev) / Math.abs(unit);
    const least = isAngle(kind[index]) ? LEAST_STD_DEV : leastAt(parameters, terminal[index]);
    return Math.max(
      least,
      kind[index] === Kind.REACTIVE_POWER ? withCharging(model, parameters, terminal[index], own) : own,
    );
  });
  const analog = [...sensors.keys()].filter((sensor) => isAnalog(sensors[sensor].kind));

  const terminalStart = new Int32Array(network.busCount + 2 * network.branchCount + 1);
  for (const sensor of analog) terminalStart[terminal[sensor] + 1]++;
  for (let place = 1; place < terminalStart.length; place++) terminalStart[place] += terminalStart[place - 1];

  const flows = analog.filter((sensor) => !isVoltage(kind[sensor]) && !isAngle(kind[sensor]));
  const capacities = terminalCapacities(model, parameters);
  const capacity = new Float64Array(sensors.length).fill(Infinity);
  for (const sensor of flows) capacity[sensor] = capacities[terminal[sensor]] + 10 * stdDev[sensor];
  return {
    count: sensors.length,
    kind,
    bus: Int32Array.from(sensors, (sensor) => sensor.bus),
    terminal,
    stdDev,
    capacity,
    units,
    factor: sentPerUnit.map((unit, index) => sensors[index].scale / unit),
    offset: sentPerUnit.map((unit, index) => (learned?.offset[index] ?? 0) / unit),
    discrete: [...sensors.keys()].filter((sensor) => !isAnalog(sensors[sensor].kind)),
    appliances: applianceMeters(grid, sensors),
    terminalStart,
    atTerminal: Int32Array.from(analog).sort((a, b) => terminal[a] - terminal[b] || a - b),
    currents: analog.filter((sensor) => isCurrent(kind[sensor])),
    angles: analog.filter((sensor) => isAngle(kind[sensor])),
    typicalNoise: median(flows.map((sensor) => stdDev[sensor])) || NOMINAL_NOISE,
  };
}

/** A doubt about a line's charging has no unknown of its own, and is borne by the reactive meters that see it. */
function withCharging(
  { network, corrections }: Model,
  { charging }: NetworkParameters,
  terminal: number,
  stdDev: number,
): number {
  if (!corrections) return stdDev;
  const ends =
    terminal < network.busCount
      ? network.branchesAt[terminal].map((k) => 2 * k + Number(network.from[k] !== terminal))
      : [terminal - network.busCount];
  const doubts = ends.map((end) => charging[2 * end + 1] * (corrections.branches.chargingStdDev.at(end >> 1) ?? 0));
  return Math.hypot(stdDev, ...doubts);
}

/** The least standard deviation of a power or a current at a terminal. */
export function leastAt(parameters: NetworkParameters, terminal: number): number {
  const end = terminal - parameters.busShunt.length / 2;
  return end < 0 ? LEAST_STD_DEV : Math.max(LEAST_STD_DEV, leastCurrentIn(parameters, end >> 1));
}

export function leastCurrentIn({ seriesAdmittance: y }: NetworkParameters, branch: number): number {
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

/** A reading of the quality SUSPECT counts as much as one that is this many times as noisy. */
const SUSPECT_NOISE = 5;

/** Each sensor's reading in our units, with angles between −π and π, and its standard deviation in this scan. */
export interface Readings {
  readonly readings: Float64Array;
  readonly stdDev: Float64Array;
}

/** As each meter gave them, less its known bias. */
export function ownReadings({ kind, factor, offset, discrete, stdDev: usual }: Meters, scan: Scan): Readings {
  const readings = new Float64Array(kind.length);
  for (let sensor = 0; sensor < kind.length; sensor++) {
    const reading = scan.values[sensor] * factor[sensor] - offset[sensor];
    readings[sensor] = isAngle(kind[sensor]) ? wrapAngle(reading % (2 * Math.PI)) : reading;
  }
  for (const sensor of discrete) readings[sensor] = NaN;
  const stdDev = usual.slice();
  for (const sensor of scan.suspect ?? []) stdDev[sensor] *= SUSPECT_NOISE;
  return { readings, stdDev };
}

/** As the fit takes them, with the meters on the appliances of a bus summed. */
export function readingsOf(meters: Meters, scan: Scan): Readings {
  const { readings, stdDev } = ownReadings(meters, scan);
  for (const [first, ...others] of meters.appliances.sets) {
    for (const other of others) {
      readings[first] += readings[other];
      stdDev[first] = Math.hypot(stdDev[first], stdDev[other]);
      readings[other] = NaN;
    }
  }
  for (const sensor of meters.appliances.lone) readings[sensor] = NaN;
  return { readings, stdDev };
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
export function predictReadings(meters: Meters, state: Float64Array, current: Float64Array): Float64Array {
  const predicted = new Float64Array(meters.count);
  for (let sensor = 0; sensor < meters.count; sensor++) {
    const v = 4 * meters.bus[sensor];
    const i = 2 * meters.terminal[sensor];
    predicted[sensor] = predictReading(meters.kind[sensor], state[v], state[v + 1], current[i], current[i + 1]);
  }
  return predicted;
}

// prettier-ignore
export function predictReading(kind: number, vr: number, vi: number, ir: number, ii: number): number {
  switch (kind) {
    case Kind.VOLTAGE_MAGNITUDE: return Math.sqrt(vr * vr + vi * vi);
    case Kind.VOLTAGE_ANGLE: return Math.atan2(vi, vr);
    case Kind.ACTIVE_POWER: return vr * ir + vi * ii;
    case Kind.REACTIVE_POWER: return vi * ir - vr * ii;
    case Kind.CURRENT_MAGNITUDE: return Math.sqrt(ir * ir + ii * ii);
    default: return Math.atan2(ii, ir);
  }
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
