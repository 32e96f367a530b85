import { branchGraph, breadthFirst } from "../branchGraph.ts";
import type { FlowProblem, PolarVoltages } from "./flowProblem.ts";
import { hasImpedance } from "./twoPort.ts";

/**
 * A start for Newton's method, which diverges from a flat one behind a shift of 150°. The angles are those of a DC
 * power flow, and the magnitudes those that the setpoints and taps would give without load.
 */
export function firstGuess(problem: FlowProblem): PolarVoltages {
  const { network, closed, free, setpoint } = problem;
  const { grid, nodeOf, matrix, block, diagonal } = network;
  const unloaded = unloadedAngles(problem);
  const guess = balancedPower(problem);
  matrix.values.fill(0);

  grid.branches.forEach((branch, index) => {
    if (!closed[index] || !hasImpedance(branch)) return;
    const weight = 1 / Math.hypot(branch.r, branch.x);
    // Shifts of 330° and -30° in one mesh are the same shift.
    const turns = Math.round((unloaded[branch.from] - unloaded[branch.to] - branch.shift) / (2 * Math.PI));
    [branch.shift + 2 * Math.PI * turns, Math.log(branch.tap)].forEach((drop, part) => {
      [weight, -weight, -weight, weight].forEach((value, corner) => {
        const term = 4 * index + corner;
        matrix.values[block[term] + 3 * part] += value * free[2 * network.row[term] + part];
      });
      guess[2 * nodeOf[branch.from] + part] += weight * drop;
      guess[2 * nodeOf[branch.to] + part] -= weight * drop;
    });
  });
  free.forEach((isFree, at) => {
    if (isFree) return;
    const [node, part] = [at >> 1, at & 1];
    matrix.values[diagonal[node] + 3 * part] = 1;
    guess[at] = part === 0 ? 0 : Math.log(setpoint[node]);
  });

  matrix.factorise();
  matrix.solve(guess);
  return guess;
}

/** For each bus, the sum of the shifts on one path from its island's slack. */
function unloadedAngles({ network: { grid }, closed, slackBus }: FlowProblem): Float64Array {
  const angles = new Float64Array(grid.buses.length);
  const slacks = [...slackBus].filter((bus) => bus >= 0);
  for (const { bus, parent, branch } of breadthFirst(branchGraph(grid, closed), slacks)) {
    const { to, shift } = grid.branches[branch];
    angles[bus] = angles[parent] + (bus === to ? -shift : shift);
  }
  return angles;
}

/** The scheduled active power. An island's surplus is meant for its losses, so its loads take it and not its slack. */
function balancedPower({ network: { nodeOf, nodeCount }, islands, scheduled }: FlowProblem): Float64Array {
  const islandOf = new Int32Array(nodeCount);
  nodeOf.forEach((node, bus) => (islandOf[node] = islands.groupOf[bus]));
  const supply = new Float64Array(islands.count);
  const demand = new Float64Array(islands.count);
  islandOf.forEach((island, node) => {
    supply[island] += Math.max(0, scheduled[2 * node]);
    demand[island] += Math.max(0, -scheduled[2 * node]);
  });

  const power = new Float64Array(2 * nodeCount);
  islandOf.forEach((island, node) => {
    const active = scheduled[2 * node];
    power[2 * node] = active < 0 ? active * Math.max(1, supply[island] / demand[island]) : active;
  });
  return power;
}
