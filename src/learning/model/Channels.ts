import type { Grid } from "../../grid/grid.ts";
import { defaultStdDev, isAnalog, type Sensor, unitsPerUnit } from "../../grid/sensor.ts";
import { analysePattern, type FactorPattern } from "../../numeric/factorPattern.ts";
import { median } from "../../numeric/median.ts";
import type { Round } from "../lesson.ts";

/** What a channel measures. Those of a branch's two laws are given no quantity. */
export const Quantity = {
  NONE: 0,
  VOLTAGE_MAGNITUDE: 1,
  VOLTAGE_ANGLE: 2,
  ACTIVE_POWER: 3,
  REACTIVE_POWER: 4,
  CURRENT_MAGNITUDE: 5,
  CURRENT_ANGLE: 6,
} as const;

export interface Counts {
  readonly sensors: number;
  readonly buses: number;
  readonly branches: number;
}

export function countsOf({ buses, branches }: Grid, sensors: readonly Sensor[]): Counts {
  return { sensors: sensors.length, buses: buses.length, branches: branches.length };
}

/** Per unit or radians. A meter that claims to be exact gets this. */
const LEAST_STD_DEV = 1e-6;

/** A bus that injects nothing is as a meter that reads zero with this share of the typical noise. */
const ZERO_INJECTION_NOISE = 0.1;

/**
 * Every equation that a scan must meet, per unit on the model's base. The channels are the sensors, then the active
 * and reactive balance of each bus, which count where it injects nothing, then Ohm's law in angle and in magnitude
 * for each branch. A terminal is a bus's injection, numbered as the bus, or after those a branch's two ends.
 */
export class Channels {
  readonly grid: Grid;
  readonly sensors: readonly Sensor[];
  readonly counts: Counts;
  readonly count: number;
  /** The first channel of Ohm's law. Those before it measure a quantity at a terminal. */
  readonly firstLaw: number;
  readonly quantity: Uint8Array;
  readonly bus: Int32Array;
  readonly terminal: Int32Array;
  /** As stated. */
  readonly stdDev: Float64Array;
  /** For each sensor, how many of its kind's units make one of ours. */
  readonly units: Float64Array;
  /** The median standard deviation of the power and current readings. */
  readonly typicalNoise: number;
  /** The channels that measure something at each bus, and then at each branch. */
  readonly atSite: readonly (readonly number[])[];
  readonly pattern: FactorPattern;

  constructor({ grid, sensors, settings }: Pick<Round, "grid" | "sensors" | "settings">) {
    const buses = grid.buses.length;
    this.grid = grid;
    this.sensors = sensors;
    this.counts = countsOf(grid, sensors);
    this.firstLaw = sensors.length + 2 * buses;
    this.count = this.firstLaw + 2 * grid.branches.length;
    this.quantity = new Uint8Array(this.firstLaw);
    this.bus = new Int32Array(this.firstLaw);
    this.terminal = new Int32Array(this.firstLaw);
    this.stdDev = new Float64Array(this.firstLaw);
    this.units = Float64Array.from(sensors, ({ kind }) => unitsPerUnit(kind, grid.baseMva));

    const injectorCount = new Int32Array(buses);
    for (const { bus } of grid.injectors) injectorCount[bus]++;
    sensors.forEach(({ kind, bus, branch, stdDev, appliance }, sensor) => {
      // The state has only a bus's total, so a meter on one of several appliances cannot be checked against it.
      const isShare = appliance !== undefined && injectorCount[bus] > 1;
      this.quantity[sensor] = isAnalog(kind) && !isShare ? Quantity[kind] : Quantity.NONE;
      this.bus[sensor] = bus;
      const atBus = branch === null || kind.startsWith("VOLTAGE");
      this.terminal[sensor] = atBus ? bus : buses + 2 * branch + Number(grid.branches[branch].from !== bus);
      this.stdDev[sensor] = Math.max(stdDev / this.units[sensor], LEAST_STD_DEV);
    });
    this.typicalNoise =
      median(this.stdDev.filter((_, channel) => isFlow(this.quantity[channel]))) ||
      defaultStdDev("ACTIVE_POWER", grid.baseMva) / grid.baseMva;

    const empty = new Set(settings.zeroInjectionBuses ?? emptyBuses(grid, sensors));
    for (let channel = sensors.length; channel < this.firstLaw; channel++) {
      const place = channel - sensors.length;
      this.bus[channel] = this.terminal[channel] = place >> 1;
      if (empty.has(place >> 1)) this.quantity[channel] = place & 1 ? Quantity.REACTIVE_POWER : Quantity.ACTIVE_POWER;
      this.stdDev[channel] = ZERO_INJECTION_NOISE * this.typicalNoise;
    }

    const atSite = Array.from({ length: buses + grid.branches.length }, (): number[] => []);
    this.terminal.forEach((terminal, channel) => {
      const site = terminal < buses ? terminal : buses + ((terminal - buses) >> 1);
      if (this.quantity[channel] !== Quantity.NONE) atSite[site].push(channel);
    });
    this.atSite = atSite;
    this.pattern = analysePattern(
      buses,
      grid.branches.map(({ from }) => from),
      grid.branches.map(({ to }) => to),
    );
  }
}

export function isAngle(quantity: number): boolean {
  return quantity === Quantity.VOLTAGE_ANGLE || quantity === Quantity.CURRENT_ANGLE;
}

/** A power or the magnitude of a current. */
export function isFlow(quantity: number): boolean {
  return quantity >= Quantity.ACTIVE_POWER && quantity <= Quantity.CURRENT_MAGNITUDE;
}

/** Those that the estimator takes to inject nothing. A model without any load does not say. */
function emptyBuses({ buses, injectors }: Grid, sensors: readonly Sensor[]): number[] {
  if (!injectors.some(({ kind }) => kind === "LOAD")) return [];
  const metered = sensors.filter(
    ({ kind, branch }) => branch === null && isAnalog(kind) && !kind.startsWith("VOLTAGE"),
  );
  const injecting = new Set([...injectors, ...metered].map(({ bus }) => bus));
  return [...buses.keys()].filter((bus) => !injecting.has(bus) && !buses[bus].isReference);
}
