import type { Positions } from "../../grid/equipment.ts";
import type { Circuit } from "../circuit.ts";
import { isAngle, isVoltage, Kind, predictReadings } from "../model/meters.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import { terminalCurrents } from "../model/wiring.ts";
import type { Estimate, Flows, Reference, Snapshot, Uncertainty } from "../snapshot.ts";
import type { Observability } from "./observability.ts";

/** The part of a snapshot that follows from a state and from what was observable. */
export interface PublishedState extends Pick<Snapshot, "references" | "unobservableBuses" | "observableIslands"> {
  readonly estimate: Estimate;
}

/** What an estimate holds beyond its state. */
export interface Equipment {
  readonly positions: Positions;
  readonly loadedBuses: readonly number[];
}

/** Turns each island to its reference, goes back to the model's base, and blanks whatever is not determined. */
export function publishState(
  circuit: Circuit,
  premises: Premises,
  state: Float64Array,
  seen: Observability,
  { positions, loadedBuses }: Equipment = { positions: premises.wiring.parameters.positions, loadedBuses: [] },
): PublishedState {
  const { network, grid } = circuit;
  const { busCount } = network;
  const isEmpty = circuit.zeroInjection.slice();
  for (const bus of loadedBuses) isEmpty[bus] = 0;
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
    const ir = isEmpty[bus] ? 0 : state[4 * bus + 2] * toModelBase;
    const ii = isEmpty[bus] ? 0 : state[4 * bus + 3] * toModelBase;
    const across = bus === seen.references[island] ? 0 : vi * cos[island] - vr * sin[island];
    // Adding 0 turns −0, whose angle would be 180°, into 0.
    voltageReal[bus] = keep(seen.voltage[bus], bus) * (vr * cos[island] + vi * sin[island]) + 0;
    voltageImaginary[bus] = keep(seen.voltage[bus], bus) * across + 0;
    activeInjection[bus] = keep(seen.activeInjection[bus], bus) * (vr * ir + vi * ii) + 0;
    reactiveInjection[bus] = keep(seen.reactiveInjection[bus], bus) * (vi * ir - vr * ii) + 0;
  }

  const current = terminalCurrents(premises.wiring, state);
  const openBranches: number[] = [];
  premises.wiring.closed.forEach((closed, branch) => closed || openBranches.push(branch));
  const references = seen.references.flatMap((bus, island): Reference[] =>
    bus < 0 ? [] : [{ bus, clockAngle: premises.islands[island].hasPhasors ? angles[island] : 0 }],
  );
  return {
    estimate: {
      voltageReal,
      voltageImaginary,
      activeInjection,
      reactiveInjection,
      flows: flowsOf(premises, state, current, seen, toModelBase),
      positions,
      sensorValues: sensorValuesOf(circuit, premises, predictReadings(circuit.meters, state, current), seen, positions),
      uncertainty: blanked(circuit, seen, toModelBase),
      openBranches,
      filledBuses: [],
      program: null,
    },
    references,
    unobservableBuses: [...seen.voltage.keys()].filter((bus) => !seen.voltage[bus] && !grid.buses[bus].removed),
    observableIslands: seen.observableIslands,
  };
}

// prettier-ignore
function flowsOf({ wiring, live }: Premises, state: Float64Array, current: Float64Array, seen: Observability, scale: number): Flows {
  const { busCount, branchCount, from, to } = wiring.network;
  const [fromActive, fromReactive, toActive, toReactive] = [0, 1, 2, 3].map(() => new Float64Array(branchCount));
  for (let k = 0, i = 2 * busCount; k < branchCount; k++, i += 4) {
    if (!wiring.closed[k]) continue;
    const factor = seen.seriesCurrent[k] ? scale * live[from[k]] : NaN, f = 4 * from[k], t = 4 * to[k];
    fromActive[k] = factor * (state[f] * current[i] + state[f + 1] * current[i + 1]) + 0;
    fromReactive[k] = factor * (state[f + 1] * current[i] - state[f] * current[i + 1]) + 0;
    toActive[k] = factor * (state[t] * current[i + 2] + state[t + 1] * current[i + 3]) + 0;
    toReactive[k] = factor * (state[t + 1] * current[i + 2] - state[t] * current[i + 3]) + 0;
  }
  return { fromActive, fromReactive, toActive, toReactive };
}

function blanked({ corrections }: Circuit, seen: Observability, toModelBase: number): Uncertainty {
  const { uncertainty, voltage, activeInjection, reactiveInjection } = seen;
  const blank = (values: Float64Array, known: Uint8Array, factor: number, common?: Float64Array): Float64Array => {
    const stdDev = new Float64Array(values.length);
    for (let bus = 0; bus < values.length; bus++) {
      const shared = common && values[bus] > 0 && bus < common.length ? common[bus] : 0;
      stdDev[bus] = known[bus] ? factor * Math.sqrt(values[bus] ** 2 + shared ** 2) : NaN;
    }
    return stdDev;
  };
  return {
    magnitude: blank(uncertainty.magnitude, voltage, 1, corrections?.buses?.magnitudeStdDev),
    angle: blank(uncertainty.angle, voltage, 1, corrections?.buses?.angleStdDev),
    activeInjection: blank(uncertainty.activeInjection, activeInjection, toModelBase),
    reactiveInjection: blank(uncertainty.reactiveInjection, reactiveInjection, toModelBase),
  };
}

/** Turns the readings predicted into the sensors' units, in place. */
function sensorValuesOf(
  { meters, network, sensors }: Circuit,
  premises: Premises,
  values: Float64Array,
  seen: Observability,
  positions: Positions,
): Float64Array {
  const isKnown = (sensor: number): boolean => {
    const kind = meters.kind[sensor];
    const bus = meters.bus[sensor];
    const terminal = meters.terminal[sensor];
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
  for (const sensor of meters.discrete) {
    const { kind, branch, shunt = 0 } = sensors[sensor];
    const ofBranches = kind === "TAP_POSITION" ? positions.taps : premises.wiring.closed;
    values[sensor] = kind === "SHUNT_STEPS" ? positions.shunts[shunt] : ofBranches[branch ?? 0];
  }
  return values;
}
