import { modelPositions } from "../../grid/equipment.ts";
import { flowsOf } from "../branchFlow.ts";
import type { Circuit } from "../circuit.ts";
import { isAngle, isVoltage, Kind, predictReadings } from "../model/meters.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import { seriesCurrents, terminalCurrents } from "../model/wiring.ts";
import type { Estimate, Reference, Snapshot, Uncertainty } from "../snapshot.ts";
import type { Observability } from "./observability.ts";

/** The part of a snapshot that follows from a state and from what was observable. */
export interface PublishedState extends Pick<Snapshot, "references" | "unobservableBuses" | "observableIslands"> {
  readonly estimate: Estimate;
}

/** Turns each island to its reference, goes back to the model's base, and blanks whatever is not determined. */
export function publishState(
  circuit: Circuit,
  premises: Premises,
  state: Float64Array,
  seen: Observability,
): PublishedState {
  const { network, grid } = circuit;
  const { busCount, branchCount } = network;
  const { groupOf } = premises.partition;
  const toModelBase = network.baseMva / grid.baseMva;
  const angles = seen.references.map((bus) => (bus < 0 ? 0 : Math.atan2(state[4 * bus + 1], state[4 * bus])));
  const cos = angles.map(Math.cos);
  const sin = angles.map(Math.sin);
  /** A factor that blanks, or makes an exact zero of the rounding error in a dead island. */
  const keep = (known: number, bus: number): number => (known ? premises.live[bus] : NaN);

  const [voltageReal, voltageImaginary, activeInjection, reactiveInjection] = [0, 1, 2, 3].map(
    () => new Float64Array(busCount),
  );
  for (let bus = 0; bus < busCount; bus++) {
    const island = groupOf[bus];
    const vr = state[4 * bus];
    const vi = state[4 * bus + 1];
    const ir = circuit.zeroInjection[bus] ? 0 : state[4 * bus + 2] * toModelBase;
    const ii = circuit.zeroInjection[bus] ? 0 : state[4 * bus + 3] * toModelBase;
    const across = bus === seen.references[island] ? 0 : vi * cos[island] - vr * sin[island];
    // Adding 0 turns −0, whose angle would be 180°, into 0.
    voltageReal[bus] = keep(seen.voltage[bus], bus) * (vr * cos[island] + vi * sin[island]) + 0;
    voltageImaginary[bus] = keep(seen.voltage[bus], bus) * across + 0;
    activeInjection[bus] = keep(seen.activeInjection[bus], bus) * (vr * ir + vi * ii) + 0;
    reactiveInjection[bus] = keep(seen.reactiveInjection[bus], bus) * (vi * ir - vr * ii) + 0;
  }

  const series = seriesCurrents(premises.wiring, state);
  const seriesReal = new Float64Array(branchCount);
  const seriesImaginary = new Float64Array(branchCount);
  const openBranches: number[] = [];
  for (let branch = 0; branch < branchCount; branch++) {
    if (!premises.wiring.closed[branch]) {
      openBranches.push(branch);
      continue;
    }
    const island = groupOf[network.from[branch]];
    const factor = keep(seen.seriesCurrent[branch], network.from[branch]) * toModelBase;
    seriesReal[branch] = factor * (series[2 * branch] * cos[island] + series[2 * branch + 1] * sin[island]) + 0;
    seriesImaginary[branch] = factor * (series[2 * branch + 1] * cos[island] - series[2 * branch] * sin[island]) + 0;
  }

  const references = seen.references.flatMap((bus, island): Reference[] =>
    bus < 0 ? [] : [{ bus, clockAngle: premises.islands[island].hasPhasors ? angles[island] : 0 }],
  );
  return {
    estimate: {
      voltageReal,
      voltageImaginary,
      activeInjection,
      reactiveInjection,
      seriesReal,
      seriesImaginary,
      flows: flowsOf(grid.branches, { voltageReal, voltageImaginary, seriesReal, seriesImaginary, openBranches }),
      positions: modelPositions(grid),
      sensorValues: sensorValuesOf(circuit, premises, state, seen),
      uncertainty: blanked(seen, toModelBase),
      openBranches,
      filledBuses: [],
      program: null,
    },
    references,
    unobservableBuses: [...seen.voltage.keys()].filter((bus) => !seen.voltage[bus]),
    observableIslands: seen.observableIslands,
  };
}

function blanked(
  { uncertainty, voltage, activeInjection, reactiveInjection }: Observability,
  toModelBase: number,
): Uncertainty {
  const blank = (values: Float64Array, known: Uint8Array, factor: number): Float64Array =>
    values.map((value, bus) => (known[bus] ? value * factor : NaN));
  return {
    magnitude: blank(uncertainty.magnitude, voltage, 1),
    angle: blank(uncertainty.angle, voltage, 1),
    activeInjection: blank(uncertainty.activeInjection, activeInjection, toModelBase),
    reactiveInjection: blank(uncertainty.reactiveInjection, reactiveInjection, toModelBase),
  };
}

function sensorValuesOf(
  { meters, network }: Circuit,
  premises: Premises,
  state: Float64Array,
  seen: Observability,
): Float64Array {
  const values = predictReadings(meters, state, terminalCurrents(premises.wiring, state));
  const isKnown = (sensor: number): boolean => {
    const [kind, bus, terminal] = [meters.kind[sensor], meters.bus[sensor], meters.terminal[sensor]];
    if (isAngle(kind) && !(premises.live[bus] && islandOf(premises, bus).hasPhasors)) return false;
    // A reading that counts determines its own quantity, even where it determines no voltage.
    if (!Number.isNaN(premises.readings[sensor])) return true;
    if (isVoltage(kind)) return seen.voltage[bus] === 1;
    if (terminal >= network.busCount) return seen.seriesCurrent[(terminal - network.busCount) >> 1] === 1;
    if (kind === Kind.ACTIVE_POWER) return seen.activeInjection[bus] === 1;
    if (kind === Kind.REACTIVE_POWER) return seen.reactiveInjection[bus] === 1;
    return seen.voltage[bus] + seen.activeInjection[bus] + seen.reactiveInjection[bus] === 3;
  };
  for (let sensor = 0; sensor < values.length; sensor++) {
    values[sensor] = isKnown(sensor) ? values[sensor] * meters.units[sensor] : NaN;
  }
  return values;
}
