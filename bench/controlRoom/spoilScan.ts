import type { Scan } from "../../src/grid/scan.ts";
import { isAnalog, type Sensor } from "../../src/grid/sensor.ts";
import type { Random } from "../../src/simulation/random.ts";
import type { Room } from "./room.ts";

export type Spoiler = (scan: Scan, room: Room, random: Random) => Scan;

const isPower = ({ kind }: Sensor): boolean => kind.endsWith("_POWER");

function eachValue(spoil: (value: number, sensor: Sensor, random: Random) => number): Spoiler {
  return (scan, { sensors }, random) => ({
    ...scan,
    values: scan.values.map((value, at) => spoil(value, sensors[at], random)),
  });
}

/** This share of all readings, all of them powers, is too high by 1 per unit. */
export function wrongReadings(share: number): Spoiler {
  return (scan, { grid, sensors }, random) => {
    const powers = [...sensors.keys()].filter((sensor) => isPower(sensors[sensor]));
    const values = scan.values.slice();
    for (const sensor of random.sample(powers, Math.round(share * sensors.length))) values[sensor] += grid.baseMva;
    return { ...scan, values };
  };
}

function shiftedFrom(share: number): Spoiler {
  return (scan) => {
    const first = Math.floor(share * scan.values.length);
    return { ...scan, values: scan.values.slice().copyWithin(first, first + 1) };
  };
}

/** Scans that are hard to explain, or cannot be. */
export const SPOILERS: Readonly<Record<string, Spoiler>> = {
  "3% of the readings wrong": wrongReadings(0.03),
  "10% of the readings wrong": wrongReadings(0.1),
  "Values shifted by one place": shiftedFrom(0),
  "The same from the middle on": shiftedFrom(0.5),
  "Values shuffled": (scan, _, random) => ({
    ...scan,
    values: Float64Array.from(random.sample([...scan.values], scan.values.length)),
  }),
  "Powers with the wrong sign": eachValue((value, sensor) => (isPower(sensor) ? -value : value)),
  "Powers in kW": eachValue((value, sensor) => (isPower(sensor) ? 1000 * value : value)),
  "Noise ten times as stated": eachValue((value, sensor, random) =>
    isAnalog(sensor.kind) ? value + 10 * sensor.stdDev * random.normal() : value,
  ),
  "Half the readings missing": eachValue((value, _, random) => (random.uniform(0, 1) < 0.5 ? NaN : value)),
  "All zeros": eachValue(() => 0),
  "A tenth of the branches reported open": (scan, { grid }, random) => ({
    ...scan,
    openBranches: random.sample([...grid.branches.keys()], Math.round(grid.branches.length / 10)).sort((a, b) => a - b),
  }),
};
