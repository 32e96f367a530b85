import { closedFlags, electricalIslands } from "../grid/islands.ts";
import { reportedOpen, type Scan } from "../grid/scan.ts";
import type { Circuit } from "./circuit.ts";
import { decoupledFreedom } from "./fit/decoupledFreedom.ts";
import { fitLeastSquares } from "./fit/leastSquares.ts";
import { startingState } from "./fit/startingState.ts";
import { observe, observeRows } from "./fit/observability.ts";
import { type Equipment, publishState } from "./fit/publishedState.ts";
import { solveOnCircuit } from "./linear/circuitProgram.ts";
import { poseProgram } from "./linear/poseProgram.ts";
import { readingsInRange } from "./asReported.ts";
import { beliefRows, type Beliefs } from "./model/beliefRows.ts";
import { isAngle, type Readings, without, wrapAngle } from "./model/meters.ts";
import { branchOffset } from "./model/network.ts";
import { repositioned } from "./model/parameters.ts";
import { DEAD_VOLTAGE, liveBuses, premisesOf, type Premises } from "./model/premises.ts";
import { balanceInjections } from "./model/wiring.ts";
import { withApplianceValues } from "./report/applianceValues.ts";
import type { Estimate, Snapshot } from "./snapshot.ts";

export type { Belief, Beliefs } from "./model/beliefRows.ts";

export interface AugmentedSolution {
  readonly estimate: Estimate;
  /** The weighted absolute slack, without the prior's term, and its share at each bus. */
  readonly slack: number;
  readonly busSlack: Float64Array;
}

/** The paper's weight β on the prior's term, β (v − μ)ᵀ Δ⁻¹ (v − μ). */
const PRIOR_WEIGHT = 0.1;

/** The paper's augmented problem: the scan's linear program, as reported, plus a term for each belief. */
export function solveAugmentedProgram(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  beliefs: Beliefs,
): AugmentedSolution | null {
  const clock = clockAngles(circuit, scan, snapshot);
  const closed = closedFlags(circuit.grid, reportedOpen(circuit.grid, circuit.sensors, scan));
  const premises = framed(circuit, snapshot, beliefs, clock, readingsInRange(circuit, scan), closed);
  const about = knownState(circuit, premises, snapshot, beliefs);
  const believe = beliefRows(circuit, beliefs, { weight: 2 * PRIOR_WEIGHT, absolute: true });
  const { guess } = poseProgram(circuit, premises, { extraRows: (bus) => believe(bus, about) });
  const solution = solveOnCircuit(circuit, guess);
  if (!solution.converged) return null;

  const busSlack = slackAtBuses(circuit, solution.slack);
  const seen = observeRows(circuit, premises, solution.state, decoupledFreedom(circuit, premises, beliefs));
  const { estimate } = publishState(circuit, premises, solution.state, seen, equipmentOf(circuit, snapshot));
  const { objective, iterations } = solution;
  return {
    estimate: {
      ...finished(circuit, scan, snapshot, clock, estimate),
      openBranches: snapshot.estimate?.openBranches ?? estimate.openBranches,
      uncertainty: null,
      program: { objective, iterations, solver: "CIRCUIT", fellBack: false },
    },
    slack: busSlack.reduce((sum, slack) => sum + slack, 0),
    busSlack,
  };
}

/**
 * Least squares on the snapshot's topology, with the beliefs and the readings that it kept, made less certain.
 * The `trusted` sensors count in full, even if it rejected them.
 */
export function fitWithBeliefs(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  beliefs: Beliefs,
  { inflation = 1, trusted = [] }: { inflation?: number; trusted?: readonly number[] } = {},
): Estimate | null {
  const rejected = snapshot.anomalies.flatMap((anomaly) => (anomaly.kind === "BAD_DATA" ? anomaly.sensors : []));
  const given = readingsInRange(circuit, scan);
  const readings = {
    readings: without(
      given.readings,
      rejected.filter((sensor) => !trusted.includes(sensor)),
    ),
    stdDev: given.stdDev.map((own) => own * inflation),
  };
  for (const sensor of trusted) readings.stdDev[sensor] = given.stdDev[sensor];
  const clock = clockAngles(circuit, scan, snapshot);
  const premises = framed(circuit, snapshot, beliefs, clock, readings, estimatedStatuses(circuit, scan, snapshot));
  const extraRows = beliefRows(circuit, beliefs, { weight: 1, absolute: false });
  const start = knownState(circuit, premises, snapshot, beliefs);
  const fit = fitLeastSquares(circuit, premises, start, { extraRows });
  if (!fit) return null;
  circuit.covariance.update();
  const seen = observe(circuit, premises, fit.linearisedAt, decoupledFreedom(circuit, premises, beliefs));
  const { estimate } = publishState(circuit, premises, fit.state, seen, equipmentOf(circuit, snapshot));
  return finished(circuit, scan, snapshot, clock, estimate);
}

function estimatedStatuses({ grid, sensors }: Circuit, scan: Scan, { estimate }: Snapshot): Uint8Array {
  return closedFlags(grid, estimate?.openBranches ?? reportedOpen(grid, sensors, scan));
}

/** The taps, the shunts and the loads at empty buses that the snapshot found. */
function equipmentOf({ parameters, zeroInjection }: Circuit, { estimate }: Snapshot): Equipment {
  const draws = (bus: number): boolean => Boolean(estimate?.activeInjection[bus] || estimate?.reactiveInjection[bus]);
  return {
    positions: estimate?.positions ?? parameters.positions,
    loadedBuses: [...zeroInjection.keys()].filter((bus) => zeroInjection[bus] && draws(bus)),
  };
}

/** For each bus, the angle of its island's reference against the scan's clock. */
function clockAngles(circuit: Circuit, scan: Scan, snapshot: Snapshot): Float64Array {
  const { count, groupOf } = electricalIslands(circuit.grid, estimatedStatuses(circuit, scan, snapshot));
  const ofIsland = new Float64Array(count);
  for (const { bus, clockAngle } of snapshot.references) ofIsland[groupOf[bus]] = clockAngle;
  return Float64Array.from(groupOf, (island) => ofIsland[island]);
}

/** Premises in the frame of the snapshot's references, where an island that fell silent lives on if it is believed to. */
function framed(
  circuit: Circuit,
  snapshot: Snapshot,
  beliefs: Beliefs,
  clock: Float64Array,
  { readings, stdDev }: Readings,
  closed: Uint8Array,
): Premises {
  const { kind, bus } = circuit.meters;
  const turned = readings.map((value, sensor) =>
    isAngle(kind[sensor]) ? wrapAngle(value - clock[bus[sensor]]) : value,
  );
  const { positions, loadedBuses } = equipmentOf(circuit, snapshot);
  const [taps, shunts] = (["taps", "shunts"] as const).map((kind) =>
    circuit.parameters.positions[kind].map((inModel, at) =>
      Number.isNaN(positions[kind][at]) ? inModel : positions[kind][at],
    ),
  );
  const parameters = repositioned(circuit, circuit.parameters, { taps, shunts });
  const premises = premisesOf(circuit, { readings: turned, stdDev }, closed, parameters);
  const zeroInjection = premises.zeroInjection.slice();
  for (const bus of loadedBuses) zeroInjection[bus] = 0;
  const { partition, islands } = premises;
  for (const reference of snapshot.references) islands[partition.groupOf[reference.bus]].anchor = reference.bus;
  for (const island of islands) {
    const believed = Math.abs(beliefs.real?.mean[island.anchor] ?? 0) > DEAD_VOLTAGE;
    if (island.life === "SILENT" && island.hasSource && believed) island.life = "LIVE";
  }
  return { ...premises, zeroInjection, live: liveBuses(partition, islands) };
}

/** The snapshot's state, with the beliefs where it has none, and a fresh start where neither has. */
function knownState(
  circuit: Circuit,
  premises: Premises,
  { estimate }: Snapshot,
  { real, imaginary }: Beliefs,
): Float64Array {
  const { network, grid } = circuit;
  const state = new Float64Array(network.stateSize);
  let fresh: Float64Array | undefined;
  premises.live.forEach((live, bus) => {
    const known = [
      [estimate?.voltageReal[bus] ?? NaN, estimate?.voltageImaginary[bus] ?? NaN],
      [real?.mean[bus] ?? NaN, imaginary?.mean[bus] ?? NaN],
    ].find(([re, im]) => re * re + im * im > DEAD_VOLTAGE ** 2);
    if (live) state.set(known ?? (fresh ??= startingState(circuit, premises)).subarray(4 * bus, 4 * bus + 2), 4 * bus);
  });
  network.stiff.forEach((stiff, branch) => {
    if (!stiff || !estimate) return;
    // The current towards `to` is −conj(S_to / V_to).
    const [vr, vi] = state.subarray(4 * network.to[branch]);
    const [p, q] = [estimate.flows.toActive[branch], estimate.flows.toReactive[branch]];
    const scale = -grid.baseMva / network.baseMva / (vr * vr + vi * vi);
    state.set([scale * (p * vr + q * vi) || 0, scale * (p * vi - q * vr) || 0], branchOffset(network, branch));
  });
  balanceInjections(premises.wiring, state);
  return state;
}

function slackAtBuses({ rows, network }: Circuit, slack: Float64Array): Float64Array {
  const { busCount, branchCount, from, to } = network;
  const atBus = new Float64Array(busCount);
  for (let site = 0; site < busCount + branchCount; site++) {
    let sum = 0;
    for (let row = rows.start[site]; row < rows.start[site + 1]; row++) sum += rows.weight[row] * Math.abs(slack[row]);
    atBus[site < busCount ? site : from[site - busCount]] += sum / 2;
    atBus[site < busCount ? site : to[site - busCount]] += sum / 2;
  }
  return atBus;
}

/** Puts the sensors' angles back on the scan's clock, and lists the buses that only the beliefs determine. */
function finished(circuit: Circuit, scan: Scan, snapshot: Snapshot, clock: Float64Array, estimate: Estimate): Estimate {
  const { meters } = circuit;
  const sensorValues = estimate.sensorValues.map((value, sensor) => {
    const units = meters.units[sensor];
    return isAngle(meters.kind[sensor]) ? units * wrapAngle(value / units + clock[meters.bus[sensor]]) : value;
  });
  const filledBuses = snapshot.unobservableBuses.filter((bus) => !Number.isNaN(estimate.voltageReal[bus]));
  return withApplianceValues(circuit, scan, { ...estimate, sensorValues, filledBuses });
}
