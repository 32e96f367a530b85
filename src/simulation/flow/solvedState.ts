import { analysePattern } from "../../numeric/factorPattern.ts";
import { BlockLu } from "./blockLu.ts";
import type { Injections } from "./dispatch.ts";
import type { FlowProblem, PolarVoltages } from "./flowProblem.ts";
import type { GridState } from "./gridState.ts";
import type { NodalNetwork } from "./nodalNetwork.ts";

/** Works out every bus's and branch's quantities from the voltages of the nodes. */
export function solvedState(problem: FlowProblem, injections: Injections, voltages: PolarVoltages): GridState {
  const { network, closed, islands, slackBus } = problem;
  const perBus = (): Float64Array => new Float64Array(network.nodeOf.length);
  const perBranch = (): Float64Array => new Float64Array(closed.length);
  const state: GridState = {
    voltageReal: perBus(),
    voltageImaginary: perBus(),
    activeInjection: perBus(),
    reactiveInjection: perBus(),
    fromReal: perBranch(),
    fromImaginary: perBranch(),
    toReal: perBranch(),
    toImaginary: perBranch(),
    openBranches: [...closed.keys()].filter((branch) => !closed[branch]),
    islands,
  };
  network.nodeOf.forEach((node, bus) => {
    if (slackBus[islands.groupOf[bus]] < 0) return;
    const magnitude = Math.exp(voltages[2 * node + 1]);
    state.voltageReal[bus] = magnitude * Math.cos(voltages[2 * node]);
    state.voltageImaginary[bus] = magnitude * Math.sin(voltages[2 * node]);
    state.activeInjection[bus] = injections.active[bus];
    state.reactiveInjection[bus] = injections.reactive[bus];
  });

  const drawn = addAdmittanceCurrents(problem, state);
  addRegulatingPower(problem, state, drawn);
  if (network.closedSwitches.length > 0) addSwitchCurrents(network, state, drawn);
  return state;
}

/** Returns the current that admittances draw from each bus, as its real and imaginary parts in turn. */
function addAdmittanceCurrents({ network: { grid, g, b }, closed }: FlowProblem, state: GridState): Float64Array {
  const { voltageReal, voltageImaginary, fromReal, fromImaginary, toReal, toImaginary } = state;
  const real = (term: number, bus: number): number => g[term] * voltageReal[bus] - b[term] * voltageImaginary[bus];
  const imaginary = (term: number, bus: number): number => g[term] * voltageImaginary[bus] + b[term] * voltageReal[bus];

  const drawn = new Float64Array(2 * grid.buses.length);
  grid.branches.forEach(({ from, to }, branch) => {
    if (!closed[branch]) return;
    const term = 4 * branch;
    drawn[2 * from] += fromReal[branch] = real(term, from) + real(term + 1, to);
    drawn[2 * from + 1] += fromImaginary[branch] = imaginary(term, from) + imaginary(term + 1, to);
    drawn[2 * to] += toReal[branch] = real(term + 2, from) + real(term + 3, to);
    drawn[2 * to + 1] += toImaginary[branch] = imaginary(term + 2, from) + imaginary(term + 3, to);
  });
  for (let bus = 0; bus < grid.buses.length; bus++) {
    drawn[2 * bus] += real(4 * closed.length + bus, bus);
    drawn[2 * bus + 1] += imaginary(4 * closed.length + bus, bus);
  }
  return drawn;
}

/** What a node draws beyond its schedule comes from the slack, or in equal shares from those who hold its voltage. */
function addRegulatingPower(
  { network, scheduled, slackBus }: FlowProblem,
  state: GridState,
  drawn: Float64Array,
): void {
  const { grid, nodeOf, nodeCount } = network;
  const { voltageReal, voltageImaginary } = state;
  const shortfall = scheduled.map((power) => -power);
  nodeOf.forEach((node, bus) => {
    shortfall[2 * node] += voltageReal[bus] * drawn[2 * bus] + voltageImaginary[bus] * drawn[2 * bus + 1];
    shortfall[2 * node + 1] += voltageImaginary[bus] * drawn[2 * bus] - voltageReal[bus] * drawn[2 * bus + 1];
  });

  const slacks = [...slackBus].filter((bus) => bus >= 0);
  const holders = new Set(slacks);
  for (const { bus, voltageSetpoint } of grid.injectors) if (voltageSetpoint !== null) holders.add(bus);
  const holderCount = new Int32Array(nodeCount);
  for (const bus of holders) holderCount[nodeOf[bus]]++;
  for (const bus of holders) state.reactiveInjection[bus] += shortfall[2 * nodeOf[bus] + 1] / holderCount[nodeOf[bus]];
  for (const bus of slacks) state.activeInjection[bus] += shortfall[2 * nodeOf[bus]];
}

/** By Kirchhoff's current law. Round a ring, where that leaves a choice, current divides as among equal resistors. */
function addSwitchCurrents(
  { grid, nodeOf, closedSwitches }: NodalNetwork,
  state: GridState,
  drawn: Float64Array,
): void {
  const from = closedSwitches.map((branch) => grid.branches[branch].from);
  const to = closedSwitches.map((branch) => grid.branches[branch].to);
  const resistors = new BlockLu(analysePattern(nodeOf.length, from, to));
  const add = (row: number, column: number, conductance: number): void => {
    const block = resistors.blockAt(row, column);
    resistors.values[block] += conductance;
    resistors.values[block + 3] += conductance;
  };
  from.forEach((one, at) => {
    add(one, one, 1);
    add(one, to[at], -1);
    add(to[at], one, -1);
    add(to[at], to[at], 1);
  });
  // Grounding one bus of each node makes the matrix regular. No current takes that way, since a node's sum to zero.
  for (const bus of new Map([...nodeOf].map((node, bus) => [node, bus])).values()) add(bus, bus, 1);

  const potential = drawn.map((current) => -current);
  state.voltageReal.forEach((real, bus) => {
    const imaginary = state.voltageImaginary[bus];
    const square = real ** 2 + imaginary ** 2;
    if (square === 0) return;
    potential[2 * bus] += (state.activeInjection[bus] * real + state.reactiveInjection[bus] * imaginary) / square;
    potential[2 * bus + 1] += (state.activeInjection[bus] * imaginary - state.reactiveInjection[bus] * real) / square;
  });
  resistors.factorise();
  resistors.solve(potential);

  closedSwitches.forEach((branch, at) => {
    const real = potential[2 * from[at]] - potential[2 * to[at]];
    const imaginary = potential[2 * from[at] + 1] - potential[2 * to[at] + 1];
    state.fromReal[branch] += real;
    state.fromImaginary[branch] += imaginary;
    state.toReal[branch] -= real;
    state.toImaginary[branch] -= imaginary;
  });
}
