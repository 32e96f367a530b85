import { UNIT_OF, type SensorKind } from "../../grid/sensor.ts";
import { raw, type Sql, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";

/** How to pick one quantity out of a tick's arrays. Each expression gives NaN or null for "not known". */
export interface SeriesSource {
  readonly unit: string;
  /** The sensors whose scaled readings are averaged. */
  readonly sensors: readonly number[];
  /** On a row of `estimates`. */
  readonly estimate: Sql;
  /** On a row of `assessments`. */
  readonly median: Sql;
  readonly spread: Sql;
}

type BusKind = Extract<SensorKind, "VOLTAGE_MAGNITUDE" | "VOLTAGE_ANGLE" | "ACTIVE_POWER" | "REACTIVE_POWER">;

const NONE = sql`NULL::float8`;

export function busSource({ network, sensors }: StoredGrid, bus: number, kind: BusKind): SeriesSource {
  const at = (column: string): Sql => sql`${raw(column)}[${bus + 1}]`;
  const magnitude = (a: Sql, b: Sql): Sql => sql`sqrt(${a} ^ 2 + ${b} ^ 2)`;
  const angle = (real: Sql, imaginary: Sql): Sql => sql`degrees(atan2(${imaginary}, ${real}))`;
  const [real, imaginary] = [at("median_real"), at("median_imaginary")];
  const size = sql`nullif(${magnitude(real, imaginary)}, 0)`;
  // The prior's two spreads, taken as independent, along the direction (a, b) / size.
  const spreadAlong = (a: Sql, b: Sql): Sql =>
    sql`${magnitude(sql`(${a} * ${at("spread_real")})`, sql`(${b} * ${at("spread_imaginary")})`)} / ${size}`;
  const metering = (onBranchToo: boolean): number[] =>
    sensors.flatMap((sensor, position) =>
      sensor.kind === kind && sensor.bus === bus && (onBranchToo || sensor.branch === null) ? [position] : [],
    );
  const unit = UNIT_OF[kind];

  if (kind === "VOLTAGE_MAGNITUDE") {
    const estimate = magnitude(at("voltage_real"), at("voltage_imaginary"));
    const median = magnitude(real, imaginary);
    return { unit, sensors: metering(true), estimate, median, spread: spreadAlong(real, imaginary) };
  }
  if (kind === "VOLTAGE_ANGLE") {
    // A phasor's reading is against the scan's clock, not the reference bus, so it has no place here.
    const estimate = angle(at("voltage_real"), at("voltage_imaginary"));
    const spread = sql`degrees(${spreadAlong(imaginary, real)} / ${size})`;
    return { unit, sensors: [], estimate, median: angle(real, imaginary), spread };
  }
  const part = kind === "ACTIVE_POWER" ? "active" : "reactive";
  const power = (column: string): Sql => sql`${at(column)} * ${network.baseMva}`;
  const [estimate, median, spread] = [`${part}_injection`, `median_${part}`, `spread_${part}`].map(power);
  return { unit, sensors: metering(false), estimate, median, spread };
}

/** The prior speaks of buses, so a sensor has a band only if it reads a bus's voltage magnitude or injection. */
export function sensorSource(grid: StoredGrid, position: number): SeriesSource {
  const { kind, bus, branch } = grid.sensors[position];
  const ofBus =
    kind === "VOLTAGE_MAGNITUDE" || (branch === null && (kind === "ACTIVE_POWER" || kind === "REACTIVE_POWER"));
  const { median, spread } = ofBus ? busSource(grid, bus, kind) : { median: NONE, spread: NONE };
  return { unit: UNIT_OF[kind], sensors: [position], estimate: sql`sensor_values[${position + 1}]`, median, spread };
}
