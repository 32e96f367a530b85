import type { Scan } from "../../grid/scan.ts";
import type { Circuit } from "../circuit.ts";
import { isPlausibleVoltage } from "../model/flatStart.ts";
import { Kind } from "../model/meters.ts";
import { endTerminal } from "../model/network.ts";

/** From the sensor `first` on, each sensor has the value of the one `places` after it. */
export interface Shift {
  readonly first: number;
  readonly places: number;
}

/** A test of a few sensors that needs no state. `passes` is given the reading of each. */
interface Check {
  readonly sensors: readonly number[];
  passes(readings: readonly number[]): boolean;
}

const SHIFTS = [1, -1, 2, -2, 3, -3];
/** A shift must mend this many checks, and this share of all that fail. */
const CONVINCING = { count: 3, share: 0.6 };
/** What a branch or a bus may lose of the active power through it, beyond three standard deviations. */
const LOSS_SHARE = 0.05;

/** The shift that explains why a scan is nonsense: a sender has left a value out of its list, or put one in. */
export function findShift(circuit: Circuit, { values }: Scan): Shift | null {
  const { factor } = circuit.meters;
  const checks = checksOf(circuit).filter(({ sensors }) => sensors.every((sensor) => !Number.isNaN(values[sensor])));
  const passes = (check: Check, { first, places }: Shift): number =>
    Number(
      check.passes(check.sensors.map((sensor) => values[sensor < first ? sensor : sensor - places] * factor[sensor])),
    );
  const asSent = checks.map((check) => passes(check, { first: 0, places: 0 }));

  const least = Math.max(CONVINCING.count, CONVINCING.share * asSent.filter((passed) => !passed).length);
  const best = SHIFTS.map((places) => {
    // For each sensor, how many more checks pass if the shift begins there than if it begins at the next.
    const mendedAt = new Int32Array(values.length);
    checks.forEach((check, at) => {
      let before = asSent[at];
      for (const first of check.sensors.toSorted((a, b) => b - a)) {
        const now = passes(check, { first, places });
        mendedAt[first] += now - before;
        before = now;
      }
    });
    for (let first = values.length - 2; first >= 0; first--) mendedAt[first] += mendedAt[first + 1];
    const mended = mendedAt.reduce((most, count) => Math.max(most, count), 0);
    return { first: mendedAt.indexOf(mended), places, mended };
  }).reduce((one, other) => (other.mended > one.mended ? other : one));
  return best.mended < least ? null : { first: best.first, places: best.places };
}

/** The scan with its values back in their places. Those around the slip, whose place is not sure, are left out. */
export function unshifted({ values, ...scan }: Scan, { first, places }: Shift): Scan {
  const isSure = (sensor: number): boolean => Math.abs(sensor - first) > Math.abs(places);
  const sourceOf = (sensor: number): number => (sensor < first ? sensor : sensor - places);
  return { ...scan, values: values.map((_, sensor) => (isSure(sensor) ? (values[sourceOf(sensor)] ?? NaN) : NaN)) };
}

/** A voltage is near 1 per unit, and active power balances across a branch and at a bus. */
function checksOf({ meters, network, zeroInjection }: Circuit): Check[] {
  const activeAt = (terminal: number): number =>
    meters.atTerminal
      .subarray(meters.terminalStart[terminal], meters.terminalStart[terminal + 1])
      .find((sensor) => meters.kind[sensor] === Kind.ACTIVE_POWER) ?? -1;
  const balance = (terms: readonly (readonly [sensor: number, sign: number])[]): Check[] => {
    if (terms.length < 2 || terms.some(([sensor]) => sensor < 0)) return [];
    const noise = 3 * Math.hypot(...terms.map(([sensor]) => meters.stdDev[sensor]));
    const passes = (readings: readonly number[]): boolean =>
      Math.abs(readings.reduce((sum, reading, at) => sum + terms[at][1] * reading, 0)) <
      noise + LOSS_SHARE * Math.max(...readings.map(Math.abs));
    return [{ sensors: terms.map(([sensor]) => sensor), passes }];
  };
  const ends = Array.from(network.from, (_, k) => [
    activeAt(endTerminal(network, k, 0)),
    activeAt(endTerminal(network, k, 1)),
  ]);
  const leaving = (bus: number, k: number): readonly [number, number] => {
    const [near, far] = network.from[k] === bus ? ends[k] : ends[k].toReversed();
    return near >= 0 ? [near, 1] : [far, -1];
  };
  return [
    ...[...meters.atTerminal]
      .filter((sensor) => meters.kind[sensor] === Kind.VOLTAGE_MAGNITUDE)
      .map((sensor): Check => ({ sensors: [sensor], passes: ([reading]) => isPlausibleVoltage(reading) })),
    ...ends.flatMap(([from, to]) =>
      balance([
        [from, 1],
        [to, 1],
      ]),
    ),
    ...network.branchesAt.flatMap((branches, bus) =>
      balance([...(zeroInjection[bus] ? [] : [[activeAt(bus), -1] as const]), ...branches.map((k) => leaving(bus, k))]),
    ),
  ];
}
