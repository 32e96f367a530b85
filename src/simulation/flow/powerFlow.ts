import { Faults, GridtruthError } from "../../grid/errors.ts";
import { describeBranch, type Grid, openInModel } from "../../grid/grid.ts";
import { closedFlags } from "../../grid/islands.ts";
import { dispatch, type Injections } from "./dispatch.ts";
import { firstGuess } from "./firstGuess.ts";
import { type FlowProblem, flowProblem, type PolarVoltages } from "./flowProblem.ts";
import type { GridState } from "./gridState.ts";
import { largestMismatch, newton } from "./newton.ts";
import { closedSwitchesOf, NodalNetwork } from "./nodalNetwork.ts";
import { solvedState } from "./solvedState.ts";
import { hasImpedance } from "./twoPort.ts";

/** Per unit. Files round their voltages to a few digits. */
const STORED_SOLUTION_MISMATCH = 0.05;

/** Per unit. From a strained state Newton's method can slip to the collapsed solution, so a lower result is redone. */
const LOWEST_WARM_VOLTAGE = 0.8;

export interface FlowCase {
  /** The model's own if left out. */
  readonly injections?: Injections;
  /** The model's own if left out. */
  readonly openBranches?: readonly number[];
  /** The solution of a similar case, which saves iterations. */
  readonly start?: GridState;
}

/**
 * The AC power flow of one grid, without limits on reactive power. It shares no equation with the estimator, so that
 * a fault in either shows as a difference between them.
 */
export class PowerFlow {
  private grid: Grid;
  /** Ordered and analysed anew only when a switch has moved. */
  private network: NodalNetwork | null = null;

  constructor(grid: Grid) {
    refuseIdealTransformers(grid);
    this.grid = grid;
  }

  /** Goes on with a grid that differs only in its admittances. */
  retune(grid: Grid): void {
    if (grid === this.grid) return;
    this.grid = grid;
    if (this.network) this.network = new NodalNetwork(grid, this.network.closedSwitches, this.network);
  }

  /** Null if no solution is found. */
  solve({ injections, openBranches, start }: FlowCase = {}): GridState | null {
    const { grid } = this;
    const scheduled = injections ?? dispatch(grid, new Float64Array(grid.buses.length).fill(1));
    const closed = closedFlags(grid, openBranches ?? openInModel(grid));
    const switches = closedSwitchesOf(grid, closed);
    if (this.network?.closedSwitches.join() !== switches.join()) this.network = new NodalNetwork(grid, switches);

    const problem = flowProblem(this.network, closed, scheduled);
    const warm = start && guessFromState(problem, start);
    if (warm && newton(problem, warm) && !sags(warm)) return solvedState(problem, scheduled, warm);
    for (const cold of coldGuesses(problem)) {
      if (newton(problem, cold)) return solvedState(problem, scheduled, cold);
    }
    return null;
  }
}

/** The power flow at the model's own load. */
export function solvePowerFlow(grid: Grid, openBranches: readonly number[] = openInModel(grid)): GridState {
  const state = new PowerFlow(grid).solve({ openBranches });
  if (state) return state;
  throw new GridtruthError(
    "BAD_USER_INPUT",
    "The model's power flow does not converge. Check its loads, generation, voltage setpoints and impedances.",
  );
}

function sags(voltages: PolarVoltages): boolean {
  const floor = Math.log(LOWEST_WARM_VOLTAGE);
  return voltages.some((value, at) => at % 2 === 1 && value < floor);
}

function guessFromState(problem: FlowProblem, { voltageReal, voltageImaginary }: GridState): PolarVoltages {
  return guessFrom(
    problem,
    (bus) => Math.atan2(voltageImaginary[bus], voltageReal[bus]),
    (bus) => Math.sqrt(voltageReal[bus] ** 2 + voltageImaginary[bus] ** 2),
  );
}

function coldGuesses(problem: FlowProblem): PolarVoltages[] {
  const { buses } = problem.network.grid;
  const stored = guessFrom(
    problem,
    (bus) => buses[bus].storedAngle,
    (bus) => buses[bus].storedMagnitude,
  );
  // A power flow has several solutions. Where the file holds one, that is the one meant.
  const isSolved = largestMismatch(problem, stored) < STORED_SOLUTION_MISMATCH;
  return isSolved ? [stored, firstGuess(problem)] : [firstGuess(problem), stored];
}

function guessFrom(
  { network, islands, slackBus, free, setpoint }: FlowProblem,
  angle: (bus: number) => number,
  magnitude: (bus: number) => number,
): PolarVoltages {
  const voltages = new Float64Array(2 * network.nodeCount);
  const slackAngle = Float64Array.from(slackBus, (bus) => (bus < 0 ? 0 : angle(bus)));
  network.nodeOf.forEach((node, bus) => {
    if (free[2 * node]) voltages[2 * node] = angle(bus) - slackAngle[islands.groupOf[bus]];
    voltages[2 * node + 1] = Math.log(free[2 * node + 1] ? magnitude(bus) : setpoint[node]);
  });
  return voltages;
}

function refuseIdealTransformers(grid: Grid): void {
  const faults = new Faults();
  grid.branches.forEach((branch, index) => {
    if (hasImpedance(branch) || (branch.tap === 1 && branch.shift === 0)) return;
    faults.add(`${describeBranch(grid, index)} has a ratio but no impedance. Give it one, to simulate this grid.`);
  });
  faults.throwIfAny();
}
