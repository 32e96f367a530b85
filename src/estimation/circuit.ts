import type { Grid } from "../grid/grid.ts";
import type { Sensor } from "../grid/sensor.ts";
import type { Corrections } from "./calibration.ts";
import { CircuitSystem } from "./model/circuitSystem.ts";
import { Covariance } from "./model/covariance.ts";
import { compileMeters, isVoltage, type Meters } from "./model/meters.ts";
import { networkOf } from "./model/network.ts";
import { type Model, modelParameters, type NetworkParameters } from "./model/parameters.ts";
import { Rows } from "./model/rows.ts";
import { wire } from "./model/wiring.ts";
import type { Settings } from "./settings.ts";

/** Everything about an estimate that is the same for every scan. */
export interface CompiledGrid extends Model {
  readonly sensors: readonly Sensor[];
  readonly settings: Settings;
  /** With every tap and shunt where the model has it. A scan's own are in its wiring. */
  readonly parameters: NetworkParameters;
  readonly meters: Meters;
  /** 1 for each bus that injects nothing. */
  readonly zeroInjection: Uint8Array;
  /** The buses, best angle reference first: the model's own, then those with a source, then the rest. */
  readonly referenceOrder: Int32Array;
  /** 1 for each bus that can keep an island alive. */
  readonly isSource: Uint8Array;
  /** A model without any generator or converter does not say where its sources are. */
  readonly hasSources: boolean;
}

/** The arrays in which an estimate is worked out. They serve one computation at a time. */
export interface Workspace {
  readonly rows: Rows;
  readonly system: CircuitSystem;
  readonly covariance: Covariance;
}

export type Circuit = CompiledGrid & Workspace;

/** Two for a zero injection, two pins, two tethers and five beliefs. */
const MOST_OTHER_ROWS_AT_A_BUS = 11;

export function buildCircuit(
  grid: Grid,
  sensors: readonly Sensor[],
  settings: Settings,
  corrections: Corrections | null = null,
): Circuit {
  const network = networkOf(grid);
  const model = { grid, network, corrections };
  const parameters = modelParameters(model);
  const meters = compileMeters(model, parameters, sensors);
  const isSource = Uint8Array.from(grid.buses, (bus) => Number(bus.isReference));
  for (const { kind, bus } of grid.injectors) if (kind !== "LOAD") isSource[bus] = 1;
  const rank = (bus: number): number => (grid.buses[bus].isReference ? 0 : 2 - isSource[bus]);
  // A current magnitude may bring a bend beside its own row.
  const currents = sensors.filter((sensor) => sensor.kind === "CURRENT_MAGNITUDE").length;
  // One row is kept spare, for working out variances.
  const capacity =
    sensors.length + currents + MOST_OTHER_ROWS_AT_A_BUS * network.busCount + 2 * network.branchCount + 1;
  const rows = new Rows(wire(network, parameters, new Uint8Array(network.branchCount)), capacity);
  return {
    grid,
    network,
    corrections,
    sensors,
    settings,
    parameters,
    meters,
    zeroInjection: zeroInjectionFlags(grid, meters, settings),
    referenceOrder: Int32Array.from(grid.buses.keys()).sort((a, b) => rank(a) - rank(b) || a - b),
    isSource,
    hasSources: grid.injectors.some(({ kind }) => kind !== "LOAD"),
    rows,
    system: new CircuitSystem(rows),
    covariance: new Covariance(rows),
  };
}

/** A model without any load says nothing about injections, and a bus with an injection sensor is taken to have one. */
function zeroInjectionFlags(grid: Grid, meters: Meters, { zeroInjectionBuses }: Settings): Uint8Array {
  const flags = new Uint8Array(grid.buses.length);
  if (zeroInjectionBuses) {
    for (const bus of zeroInjectionBuses) flags[bus] = 1;
  } else if (grid.injectors.some(({ kind }) => kind === "LOAD")) {
    grid.buses.forEach(({ isReference }, bus) => (flags[bus] = isReference ? 0 : 1));
    for (const { bus } of grid.injectors) flags[bus] = 0;
    for (const sensor of meters.atTerminal) {
      if (meters.terminal[sensor] < flags.length && !isVoltage(meters.kind[sensor])) flags[meters.bus[sensor]] = 0;
    }
  }
  return flags;
}
