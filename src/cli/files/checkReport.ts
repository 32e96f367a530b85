import { adviseSecuring } from "../../detection/adviseSecuring.ts";
import { buildCircuit } from "../../estimation/circuit.ts";
import { estimateSnapshot } from "../../estimation/estimateSnapshot.ts";
import type { Settings } from "../../estimation/settings.ts";
import { openInModel, type Grid } from "../../grid/grid.ts";
import { closedFlags, electricalIslands } from "../../grid/islands.ts";
import { busLabel } from "../../grid/labels.ts";
import type { Sensor } from "../../grid/sensor.ts";
import { dispatch } from "../../simulation/flow/dispatch.ts";
import { exactReadings } from "../../simulation/meters/exactReadings.ts";
import type { GridState } from "../../simulation/flow/gridState.ts";
import { PowerFlow } from "../../simulation/flow/powerFlow.ts";

/** Shares of the model's load. What sensors can see hardly depends on the load, so a lighter one will do. */
const LOADS_TO_TRY = [1, 0.5, 0.1];

/** No grid is run outside these, in per unit. A power flow that is has a wrong ratio, base voltage or setpoint. */
const PLAUSIBLE_VOLTAGES = { lowest: 0.5, highest: 1.5 };

export interface CheckReport {
  readonly model: ModelReport;
  /** Null if there is no solution at any load. */
  readonly powerFlow: PowerFlowReport | null;
  readonly sensorCount: number;
  /** Null without sensors, or without a power flow. */
  readonly observability: ObservabilityReport | null;
  /** Null without sensors. */
  readonly securing: SecuringReport | null;
}

interface SecuringReport {
  /** Those to secure, beside any that are. */
  readonly sensors: readonly string[];
  /** The least share of all load whose falsification they would reveal. Null if they can reveal none. */
  readonly revealedShare: number | null;
  readonly message: string;
}

interface ModelReport {
  readonly baseMva: number;
  readonly buses: number;
  readonly lines: number;
  readonly transformers: number;
  readonly switches: number;
  readonly loads: number;
  readonly generators: number;
  readonly converters: number;
  readonly shunts: number;
  readonly islands: number;
  readonly openBranches: readonly string[];
  readonly warnings: readonly string[];
}

interface PowerFlowReport {
  /** Below 1 if the model's own load has no solution. */
  readonly loadShare: number;
  /** Over the live buses; null if there is none. */
  readonly voltageRangePu: readonly [number, number] | null;
  /** The buses that no source feeds. */
  readonly deadBuses: readonly string[];
}

interface ObservabilityReport {
  /** Live buses only. */
  readonly unobservableBuses: readonly string[];
  readonly observableIslands: number;
  readonly zeroInjectionBuses: number;
  /** Null if nothing could be estimated, as are the critical sensors. */
  readonly degreesOfFreedom: number | null;
  readonly criticalSensors: readonly string[] | null;
  /** Why the estimate from exact readings is not sound, if it is not. */
  readonly statusReason: string | null;
}

/** Observability and critical sensors are the estimator's own verdict on exact readings from the power flow. */
export async function checkReport(grid: Grid, sensors: readonly Sensor[], settings: Settings): Promise<CheckReport> {
  const solved = solveAtSomeLoad(grid);
  const warnings = [...grid.warnings, ...(solved ? absurdVoltages(grid, solved.state) : [])];
  return {
    model: modelReport({ ...grid, warnings }),
    powerFlow: solved && powerFlowReport(grid, solved.state, solved.loadShare),
    sensorCount: sensors.length,
    observability:
      solved && sensors.length > 0 ? await observabilityReport(grid, sensors, settings, solved.state) : null,
    securing: sensors.length > 0 ? securingReport(grid, sensors) : null,
  };
}

function securingReport(grid: Grid, sensors: readonly Sensor[]): SecuringReport {
  const advice = adviseSecuring(grid, sensors);
  return { ...advice, sensors: advice.sensors.map((sensor) => sensors[sensor].id) };
}

function modelReport(grid: Grid): ModelReport {
  const count = (items: readonly { readonly kind: string }[], wanted: string): number =>
    items.filter(({ kind }) => kind === wanted).length;
  const open = openInModel(grid);
  return {
    baseMva: grid.baseMva,
    buses: grid.buses.length,
    lines: count(grid.branches, "LINE"),
    transformers: count(grid.branches, "TRANSFORMER"),
    switches: count(grid.branches, "SWITCH"),
    loads: count(grid.injectors, "LOAD"),
    generators: count(grid.injectors, "GENERATOR"),
    converters: count(grid.injectors, "CONVERTER"),
    shunts: grid.shunts.length,
    islands: electricalIslands(grid, closedFlags(grid, open)).count,
    openBranches: open.map((branch) => grid.branches[branch].id),
    warnings: grid.warnings,
  };
}

function solveAtSomeLoad(grid: Grid): { state: GridState; loadShare: number } | null {
  const powerFlow = new PowerFlow(grid);
  for (const loadShare of LOADS_TO_TRY) {
    const state = powerFlow.solve({ injections: dispatch(grid, new Float64Array(grid.buses.length).fill(loadShare)) });
    if (state) return { state, loadShare };
  }
  return null;
}

function magnitudeAt({ voltageReal, voltageImaginary }: GridState, bus: number): number {
  return Math.hypot(voltageReal[bus], voltageImaginary[bus]);
}

function absurdVoltages(grid: Grid, state: GridState): string[] {
  const { lowest, highest } = PLAUSIBLE_VOLTAGES;
  const absurd = grid.buses
    .map((_, bus) => ({ bus, magnitude: magnitudeAt(state, bus) }))
    .filter(({ magnitude }) => magnitude > highest || (magnitude > 0 && magnitude < lowest));
  if (absurd.length === 0) return [];
  const [{ bus, magnitude }] = absurd;
  const others = absurd.length > 1 ? `, and ${absurd.length - 1} more outside ${lowest} to ${highest} pu` : "";
  return [
    `The power flow has bus ${busLabel(grid, bus)} at ${magnitude.toFixed(3)} pu${others}. Check the setpoints, ratios and base voltages.`,
  ];
}

function powerFlowReport({ buses }: Grid, state: GridState, loadShare: number): PowerFlowReport {
  const live = Float64Array.from(buses.keys(), (bus) => magnitudeAt(state, bus))
    .filter((magnitude) => magnitude > 0)
    .sort();
  return {
    loadShare,
    voltageRangePu: live.length > 0 ? [live[0], live[live.length - 1]] : null,
    deadBuses: buses.filter((_, bus) => magnitudeAt(state, bus) === 0).map(({ id }) => id),
  };
}

async function observabilityReport(
  grid: Grid,
  sensors: readonly Sensor[],
  settings: Settings,
  state: GridState,
): Promise<ObservabilityReport> {
  const circuit = buildCircuit(grid, sensors, settings);
  const scan = { time: 0, values: exactReadings(grid, sensors, state), openBranches: state.openBranches };
  const { estimate, unobservableBuses, observableIslands, fit, statusReason } = await estimateSnapshot(circuit, scan);
  const unseen = estimate ? unobservableBuses : [...grid.buses.keys()];
  return {
    unobservableBuses: unseen.filter((bus) => magnitudeAt(state, bus) > 0).map((bus) => grid.buses[bus].id),
    observableIslands: observableIslands.length,
    zeroInjectionBuses: circuit.zeroInjection.reduce((total, flag) => total + flag, 0),
    degreesOfFreedom: fit?.degreesOfFreedom ?? null,
    criticalSensors: fit?.criticalSensors.map((sensor) => sensors[sensor].id) ?? null,
    statusReason,
  };
}
