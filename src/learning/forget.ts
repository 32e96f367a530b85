import type { Corrections } from "../estimation/calibration.ts";
import type { Grid } from "../grid/grid.ts";
import type { Sensor } from "../grid/sensor.ts";
import type { Lesson } from "./lesson.ts";
import { fitsInto, type Memory, NO_MEMORY, pack, unpack } from "./memory.ts";
import { countsOf } from "./model/Channels.ts";
import { PARAMETERS } from "./model/equations.ts";

/** What has been changed since a lesson was learned. */
export interface Changed {
  readonly sensors: readonly number[];
  readonly branches: readonly number[];
  /** Those whose admittance to ground is another. */
  readonly buses?: readonly number[];
}

/** The lesson without what it says of changed equipment, which is then taken as given until it is learned anew. */
export function forget(lesson: Lesson, grid: Grid, sensors: readonly Sensor[], changed: Changed): Lesson {
  return {
    ...lesson,
    corrections: withoutCorrections(lesson.corrections, changed),
    sensorFaults: lesson.sensorFaults.filter(({ sensor }) => !changed.sensors.includes(sensor)),
    modelErrors: lesson.modelErrors.filter(({ branch }) => !changed.branches.includes(branch)),
    memory: withoutHistory(lesson.memory, grid, sensors, changed),
  };
}

function withoutCorrections(corrections: Corrections, changed: Changed): Corrections {
  const { sensors, branches } = corrections;
  return {
    ...corrections,
    faulty: corrections.faulty?.filter((sensor) => !changed.sensors.includes(sensor)) ?? [],
    sensors: {
      gain: reset(sensors.gain, changed.sensors, 1),
      offset: reset(sensors.offset, changed.sensors, 0),
      stdDev: reset(sensors.stdDev, changed.sensors, NaN),
    },
    // A revised value is no surer than the learned one was, so the standard deviations stay.
    branches: {
      ...branches,
      resistance: reset(branches.resistance, changed.branches, 1),
      reactance: reset(branches.reactance, changed.branches, 1),
      charging: reset(branches.charging, changed.branches, 1),
      ratio: reset(branches.ratio, changed.branches, 1),
    },
  };
}

/** A residual was taken under the old parameters, so every channel that those entered loses its history. */
function withoutHistory(packed: Memory, grid: Grid, sensors: readonly Sensor[], changed: Changed): Memory {
  const counts = countsOf(grid, sensors);
  if (!fitsInto(packed, counts)) return NO_MEMORY;
  const memory = unpack(packed, counts);
  const branches = new Set(changed.branches);
  const ends = changed.branches.flatMap((branch) => [grid.branches[branch].from, grid.branches[branch].to]);
  const buses = new Set([...(changed.buses ?? []), ...ends]);
  const firstLaw = sensors.length + 2 * grid.buses.length;
  const channels = [
    ...changed.sensors,
    ...sensors.flatMap(({ bus, branch }, at) =>
      (branch === null ? buses.has(bus) : branches.has(branch)) ? [at] : [],
    ),
    ...[...buses].flatMap((bus) => [sensors.length + 2 * bus, sensors.length + 2 * bus + 1]),
    ...changed.branches.flatMap((branch) => [firstLaw + 2 * branch, firstLaw + 2 * branch + 1]),
  ];
  for (const { weights } of memory.periods) for (const channel of channels) weights[channel] = 0;
  for (const sensor of changed.sensors) memory.noise.freedom[sensor] = 0;
  const grossDeviations = memory.grossDeviations.filter((at) => !branches.has(Math.floor(at / PARAMETERS.length)));
  const [missing, held, off] = [memory.onsets.missing, memory.onsets.held, memory.onsets.off].map((since) =>
    reset(since, changed.sensors, NaN),
  );
  return pack({ ...memory, grossDeviations, onsets: { missing, held, off } });
}

function reset(values: Float64Array, places: readonly number[], neutral: number): Float64Array {
  const copy = values.slice();
  for (const place of places) copy.fill(neutral, place, place + 1);
  return copy;
}
