import { isAnalog, UNIT_OF, type SensorKind } from "../../grid/sensor.ts";
import { raw, type Sql, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";
import type { StoredKind } from "../tick.ts";
import type { PickedNumbers } from "./pickedNumbers.ts";

/** A prior's centre and spread. */
interface Band {
  readonly median: Sql;
  readonly spread: Sql;
}

/** How to work one quantity out of the numbers of a tick. Each expression gives NaN or null for "not known". */
export interface SeriesSource {
  readonly unit: string;
  /** The sensors whose scaled readings are averaged. */
  readonly sensors: readonly number[];
  readonly estimate: (picked: PickedNumbers, kind: StoredKind) => Sql;
  readonly prior: (picked: PickedNumbers) => Band;
}

type BusKind = Extract<SensorKind, "VOLTAGE_MAGNITUDE" | "VOLTAGE_ANGLE" | "ACTIVE_POWER" | "REACTIVE_POWER">;
type Part = "Active" | "Reactive";
type End = "from" | "to";

const NO_PRIOR = (): Band => ({ median: sql`NULL::float8`, spread: sql`NULL::float8` });

const magnitude = (a: Sql, b: Sql): Sql => sql`sqrt(${a} ^ 2 + ${b} ^ 2)`;
const angle = (real: Sql, imaginary: Sql): Sql => sql`degrees(atan2(${imaginary}, ${real}))`;

/** An element of the array in which release 0.1.0 stored a field. */
function element(field: string, position: number): Sql {
  return raw(`${field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)}[${position + 1}]`);
}

type StateField = "voltageReal" | "voltageImaginary" | "activeInjection" | "reactiveInjection";

function stateAt(picked: PickedNumbers, kind: StoredKind, field: StateField, bus: number): Sql {
  return sql`coalesce(${picked.fromPage(`${kind}_BUSES`, field, bus)}, ${picked.fromEstimate(kind, element(field, bus))})`;
}

function voltageAt(picked: PickedNumbers, kind: StoredKind, bus: number): [real: Sql, imaginary: Sql] {
  return [stateAt(picked, kind, "voltageReal", bus), stateAt(picked, kind, "voltageImaginary", bus)];
}

function priorAt(picked: PickedNumbers, part: Part | "Real" | "Imaginary", bus: number): Band {
  const [median, spread] = ([`median${part}`, `spread${part}`] as const).map(
    (field) =>
      sql`coalesce(${picked.fromPage("PRIOR", field, bus)}, ${picked.from("assessments", element(field, bus))})`,
  );
  return { median, spread };
}

function voltagePrior(picked: PickedNumbers, bus: number, isAngle: boolean): Band {
  const [real, imaginary] = [priorAt(picked, "Real", bus), priorAt(picked, "Imaginary", bus)];
  const size = sql`nullif(${magnitude(real.median, imaginary.median)}, 0)`;
  // The two spreads, taken as independent, along the direction (a, b) / size.
  const spreadAlong = (a: Sql, b: Sql): Sql =>
    sql`${magnitude(sql`(${a} * ${real.spread})`, sql`(${b} * ${imaginary.spread})`)} / ${size}`;
  return isAngle
    ? {
        median: angle(real.median, imaginary.median),
        spread: sql`degrees(${spreadAlong(imaginary.median, real.median)} / ${size})`,
      }
    : { median: magnitude(real.median, imaginary.median), spread: spreadAlong(real.median, imaginary.median) };
}

export function busSource({ network, sensors }: StoredGrid, bus: number, quantity: BusKind): SeriesSource {
  const metering = (onBranchToo: boolean): number[] =>
    sensors.flatMap((sensor, position) =>
      sensor.kind === quantity && sensor.bus === bus && !sensor.appliance && (onBranchToo || sensor.branch === null)
        ? [position]
        : [],
    );
  const unit = UNIT_OF[quantity];

  if (quantity === "VOLTAGE_MAGNITUDE" || quantity === "VOLTAGE_ANGLE") {
    const isAngle = quantity === "VOLTAGE_ANGLE";
    return {
      unit,
      // A phasor's reading is against the scan's clock, not the reference bus, so it has no place here.
      sensors: isAngle ? [] : metering(true),
      estimate: (picked, kind) => (isAngle ? angle : magnitude)(...voltageAt(picked, kind, bus)),
      prior: (picked) => voltagePrior(picked, bus, isAngle),
    };
  }
  const isActive = quantity === "ACTIVE_POWER";
  const inMegawatts = (power: Sql): Sql => sql`${power} * ${network.baseMva}`;
  return {
    unit,
    sensors: metering(false),
    estimate: (picked, kind) =>
      inMegawatts(stateAt(picked, kind, isActive ? "activeInjection" : "reactiveInjection", bus)),
    prior(picked) {
      const { median, spread } = priorAt(picked, isActive ? "Active" : "Reactive", bus);
      return { median: inMegawatts(median), spread: inMegawatts(spread) };
    },
  };
}

/** The prior speaks of buses, so a sensor has a band only if it reads a bus's voltage magnitude or injection. */
export function sensorSource(grid: StoredGrid, position: number): SeriesSource {
  const { kind: quantity, bus, branch, appliance } = grid.sensors[position];
  const { branches, baseMva } = grid.network;
  const isInjection = branch === null && !appliance && (quantity === "ACTIVE_POWER" || quantity === "REACTIVE_POWER");

  const implied = (picked: PickedNumbers, kind: StoredKind): Sql => {
    if (!isAnalog(quantity)) return sql`NULL`;
    const atBus = (field: StateField): Sql => picked.fromPage(`${kind}_BUSES`, field, bus);
    const [active, reactive] =
      branch === null
        ? [atBus("activeInjection"), atBus("reactiveInjection")]
        : (["Active", "Reactive"] as const).map((part) =>
            picked.fromPage(`${kind}_FLOWS`, `${branches[branch].from === bus ? "from" : "to"}${part}`, branch),
          );
    const clock = picked.fromEstimate(kind, sql`clock_angle`);
    const voltage = sql`${atBus("voltageReal")}, ${atBus("voltageImaginary")}`;
    return sql`implied_reading(${quantity}, ${voltage}, ${active}, ${reactive}, ${baseMva}, ${clock})`;
  };
  return {
    unit: UNIT_OF[quantity],
    sensors: [position],
    estimate(picked, kind) {
      const other = sql`other_sensor_values[array_position(other_sensors, ${position})]`;
      const stored = picked.fromEstimate(kind, sql`coalesce(${other}, ${element("sensorValues", position)})`);
      const wasThere = sql`${position} < (SELECT sensor_count FROM setups WHERE id = setup_id)`;
      return sql`CASE WHEN ${wasThere} THEN coalesce(${stored}, ${implied(picked, kind)}) END`;
    },
    prior: quantity === "VOLTAGE_MAGNITUDE" || isInjection ? busSource(grid, bus, quantity).prior : NO_PRIOR,
  };
}

/** The power that enters a branch at one end, per unit. */
function flowAt(
  picked: PickedNumbers,
  kind: StoredKind,
  grid: StoredGrid,
  position: number,
  end: End,
  part: Part,
): Sql {
  const branch = grid.network.branches[position];
  const column = (field: string): Sql => picked.fromEstimate(kind, element(field, position));
  const [real, imaginary] = ["seriesReal", "seriesImaginary"].map(
    (field) => sql`(${raw(end === "from" ? "" : "-")}${column(field)})`,
  );
  const { g, b } = branch[`${end}Shunt`];
  const current = part === "Active" ? sql`${real}, ${imaginary}, ${g}` : sql`-${imaginary}, ${real}, ${-b}`;
  const ratio = end === "from" ? sql`${branch.tap}, ${branch.shift}` : sql`1, 0`;
  const [re, im] = voltageAt(picked, kind, branch[end]);
  const isOpen = picked.fromEstimate(kind, sql`(${position} = ANY (open_branches))::integer`);
  const fromCurrent = sql`power_from_current(${re}, ${im}, ${current}, ${ratio})`;
  return sql`CASE WHEN ${isOpen} = 1 THEN 0
    ELSE coalesce(${picked.fromPage(`${kind}_FLOWS`, `${end}${part}`, position)}, ${fromCurrent}) END`;
}

/** What enters a branch at its `from` end, or its loading against the rating that it has now. */
export function branchSource(
  grid: StoredGrid,
  position: number,
  quantity: "ACTIVE_POWER" | "REACTIVE_POWER" | "LOADING",
): SeriesSource {
  const branch = grid.network.branches[position];
  const { rating } = branch;
  if (quantity === "LOADING") {
    const shareAt = (picked: PickedNumbers, kind: StoredKind, end: End): Sql => {
      if (!rating?.[end]) return sql`NULL::float8`;
      const [active, reactive] = (["Active", "Reactive"] as const).map((part) =>
        flowAt(picked, kind, grid, position, end, part),
      );
      const voltage = rating.quantity === "POWER" ? sql`1` : magnitude(...voltageAt(picked, kind, branch[end]));
      // A dead end carries no current.
      return sql`${magnitude(active, reactive)} / coalesce(nullif(${voltage}, 0), 1) / ${rating[end]}`;
    };
    return {
      unit: "%",
      sensors: [],
      estimate: (picked, kind) => sql`100 * greatest(${shareAt(picked, kind, "from")}, ${shareAt(picked, kind, "to")})`,
      prior: NO_PRIOR,
    };
  }
  const part = quantity === "ACTIVE_POWER" ? "Active" : "Reactive";
  return {
    unit: UNIT_OF[quantity],
    sensors: grid.sensors.flatMap((sensor, at) =>
      sensor.kind === quantity && sensor.branch === position && sensor.bus === branch.from ? [at] : [],
    ),
    estimate: (picked, kind) => sql`${flowAt(picked, kind, grid, position, "from", part)} * ${grid.network.baseMva}`,
    prior: NO_PRIOR,
  };
}
