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
  const checks = checksOf(circuit).sort((a, b) => Math.min(...b.sensors) - Math.min(...a.sensors));
  const passesWith = (places: number): boolean[] =>
    checks.map((check) => check.passes(check.sensors.map((sensor) => values[sensor - places] * factor[sensor])));
  const asSent = passesWith(0);
  const failing = checks.filter(
    ({ sensors }, at) => !asSent[at] && sensors.every((sensor) => !Number.isNaN(values[sensor])),
  );
  const least = Math.max(CONVINCING.count, CONVINCING.share * failing.length);
  let best: (Shift & { mended: number }) | null = null;
  for (const places of SHIFTS) {
    let mended = 0;
    for (const [at, passes] of passesWith(places).entries()) {
      mended += Number(passes) - Number(asSent[at]);
      if (mended >= least && mended > (best?.mended ?? 0))
        best = { first: Math.min(...checks[at].sensors), places, mended };
    }
  }
  return best && { first: best.first, places: best.places };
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
