import type { Grid } from "../../grid/grid.ts";
import type { Sensor } from "../../grid/sensor.ts";

/** The meters on single appliances. The estimator knows a bus's total injection, and nothing of its parts. */
export interface ApplianceMeters {
  /** Each has a meter of one kind on every appliance of a bus. Their sum counts as a reading of the first. */
  readonly sets: readonly (readonly number[])[];
  /** Those in no set, because another appliance of their bus has no meter. Nothing follows from their readings. */
  readonly lone: readonly number[];
}

export function applianceMeters({ injectors }: Grid, sensors: readonly Sensor[]): ApplianceMeters {
  const alike = new Map<string, number[]>();
  sensors.forEach(({ appliance, bus, kind }, sensor) => {
    if (appliance !== undefined) alike.set(`${bus} ${kind}`, [...(alike.get(`${bus} ${kind}`) ?? []), sensor]);
  });
  if (alike.size === 0) return { sets: [], lone: [] };

  const appliancesAt = new Map<number, (string | undefined)[]>();
  for (const { bus, id } of injectors) appliancesAt.set(bus, [...(appliancesAt.get(bus) ?? []), id]);
  const sets = [...alike.values()].flatMap((meters) => {
    const appliances = appliancesAt.get(sensors[meters[0]].bus) ?? [];
    const onEach = appliances.map((id) => meters.filter((sensor) => sensors[sensor].appliance === id));
    const count = Math.min(meters.length * onEach.length, ...onEach.map(({ length }) => length));
    return Array.from({ length: count }, (_, rank) => onEach.map((list) => list[rank]));
  });
  const inSets = new Set(sets.flat());
  return {
    sets: sets.filter(({ length }) => length > 1),
    lone: [...alike.values()].flat().filter((sensor) => !inSets.has(sensor)),
  };
}
