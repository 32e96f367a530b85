import { GridtruthError } from "../../grid/errors.ts";
import type { Branch, Grid, Injector, Shunt } from "../../grid/grid.ts";
import { dispatch } from "../flow/dispatch.ts";
import { draftGrid } from "./draftGrid.ts";
import { powerAt } from "../meters/exactReadings.ts";
import type { GridState } from "../flow/gridState.ts";
import { PowerFlow, solvePowerFlow } from "../flow/powerFlow.ts";
import { Random } from "../random.ts";

/** Fewer cannot hold two meshed voltage levels and two plants. */
const LEAST_BUSES = 14;

/**
 * Shares of the final load. It grows in steps, with reinforcement after each as in a real grid, and past its final size
 * for a margin. A step that leaves no power flow is halved.
 */
const GROWTH = { step: 0.3, leastStep: 0.01, end: 1.2 };

/** Per unit of complex voltage: about 4° and 7°. A branch with more across its impedance gets further circuits. */
const LARGEST_DROP = { LINE: 0.07, TRANSFORMER: 0.12, SWITCH: Infinity };

/** Per unit. Where the voltage sags below this, the lowest bus gets a synchronous condenser. */
const LOWEST_VOLTAGE = 0.97;

/** Per unit: the range that the European network code allows without limit of time. */
const VOLTAGE_LIMITS = { lowestVoltage: 0.9, highestVoltage: 1.1 };

/** MVA. A branch gets the least of these, times a power of ten, that leaves the margin over its flow at full load. */
const RATINGS = {
  series: [10, 12.5, 16, 20, 25, 31.5, 40, 50, 63, 80],
  margin: 1.15,
  least: { LINE: 63, TRANSFORMER: 40, SWITCH: 63 },
};

/** An invented transmission grid with exactly `busCount` buses, which stores its own solved voltages. */
export function syntheticGrid(busCount: number, seed = 1): Grid {
  if (!Number.isInteger(busCount) || busCount < LEAST_BUSES) {
    throw new GridtruthError(
      "BAD_USER_INPUT",
      `A synthetic grid needs a whole number of buses, ${LEAST_BUSES} or more, not ${busCount}.`,
    );
  }
  let grid = draftGrid(busCount, new Random(seed, "grid"));
  let state: GridState | undefined;
  for (let reached = 0, step = GROWTH.step; reached < GROWTH.end;) {
    const share = Math.min(reached + step, GROWTH.end);
    const injections = dispatch(grid, new Float64Array(busCount).fill(share));
    const grown = new PowerFlow(grid).solve({ injections, start: state });
    if (grown) {
      grid = coverLosses(reinforce(grid, grown, share), grown, share);
      [state, reached] = [grown, share];
    } else if ((step /= 2) < GROWTH.leastStep) {
      throw new Error(`The synthetic grid of ${busCount} buses with seed ${seed} has no power flow.`);
    }
  }
  return settle(grid, solvePowerFlow(grid));
}

/** Adds the circuits and voltage support that the grid needs, judged by its state at `share` of full load. */
function reinforce(grid: Grid, state: GridState, share: number): Grid {
  const branches = [...grid.branches];
  for (const branch of grid.branches) {
    const circuits = Math.ceil(seriesDrop(branch, state) / Math.min(share, 1) / LARGEST_DROP[branch.kind]);
    for (let added = 1; added < circuits; added++) branches.push({ ...branch, id: String(branches.length + 1) });
  }

  const sagging = new Set([...grid.buses.keys()].filter((bus) => magnitudeAt(state, bus) < LOWEST_VOLTAGE));
  for (const { from, to } of grid.branches)
    sagging.delete(magnitudeAt(state, from) > magnitudeAt(state, to) ? from : to);
  const condensers = [...sagging].map((bus): Injector => ({ kind: "GENERATOR", bus, p: 0, q: 0, voltageSetpoint: 1 }));
  return { ...grid, branches, injectors: [...grid.injectors, ...condensers] };
}

/** Spreads over all generators the losses to be expected at full load, which would else fall on the slack alone. */
function coverLosses(grid: Grid, state: GridState, share: number): Grid {
  const losses = state.activeInjection.reduce((sum, power) => sum + power) / share ** 2;
  const total = (kind: string): number => grid.injectors.reduce((sum, one) => sum + (one.kind === kind ? one.p : 0), 0);
  const factor = (losses - total("LOAD")) / total("GENERATOR");
  const injectors = grid.injectors.map((one) => (one.kind === "GENERATOR" ? { ...one, p: one.p * factor } : one));
  return { ...grid, injectors };
}

/** Stores the solution. Small stations now hold the voltage that they found, so that none fights its neighbour. */
function settle(grid: Grid, state: GridState): Grid {
  const buses = grid.buses.map((bus, at) => ({
    ...bus,
    ...VOLTAGE_LIMITS,
    storedMagnitude: magnitudeAt(state, at),
    storedAngle: Math.atan2(state.voltageImaginary[at], state.voltageReal[at]),
  }));
  const injectors = grid.injectors.map((injector) =>
    injector.kind === "GENERATOR" ? { ...injector, voltageSetpoint: magnitudeAt(state, injector.bus) } : injector,
  );
  const branches = grid.branches.map((branch, at): Branch => {
    const rating = ratingMva(grid, state, at) / grid.baseMva;
    return { ...branch, rating: { quantity: "POWER", from: rating, to: rating } };
  });
  const shunts = grid.buses.flatMap(({ id, shunt }, bus): Shunt[] =>
    shunt.b === 0 ? [] : [{ id, name: null, bus, sections: [shunt], steps: 1 }],
  );
  const { baseMva, substations } = grid;
  return { baseMva, buses, branches, shunts, substations, injectors, warnings: [] };
}

function ratingMva(grid: Grid, state: GridState, branch: number): number {
  const { kind, from } = grid.branches[branch];
  const { active, reactive } = powerAt(grid, state, { bus: from, branch });
  const needed = Math.max(RATINGS.margin * Math.hypot(active, reactive) * grid.baseMva, RATINGS.least[kind]);
  const decade = 10 ** Math.floor(Math.log10(needed / RATINGS.series[0]));
  return decade * (RATINGS.series.find((size) => decade * size >= needed) ?? 10 * RATINGS.series[0]);
}

function seriesDrop({ from, to, tap, shift }: Branch, { voltageReal, voltageImaginary }: GridState): number {
  const [cos, sin] = [Math.cos(shift) / tap, Math.sin(shift) / tap];
  return Math.hypot(
    voltageReal[from] * cos + voltageImaginary[from] * sin - voltageReal[to],
    voltageImaginary[from] * cos - voltageReal[from] * sin - voltageImaginary[to],
  );
}

function magnitudeAt({ voltageReal, voltageImaginary }: GridState, bus: number): number {
  return Math.hypot(voltageReal[bus], voltageImaginary[bus]);
}
