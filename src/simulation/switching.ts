import { type Grid, openInModel } from "../grid/grid.ts";
import type { GridState } from "./flow/gridState.ts";
import { linesThatMayOpen } from "./linesThatMayOpen.ts";
import { Random } from "./random.ts";

/** The share of ticks in which one more line is out. */
const OUTAGE_CHANCE = 1 / 12;

/** A grid that survives the loss of none of this many random lines keeps all closed. */
const MOST_LINES_TRIED = 8;

/** The power flow of a tick with these branches open, or null if it has none. */
type Solve = (openBranches: readonly number[]) => GridState | null;

/** The switching that operators know of: one line open at a time, and outages that last a tick. */
export class Switching {
  /** The line that is open at present, if any could be. */
  openLine: number | null = null;
  private readonly grid: Grid;
  private readonly openLineTicks: number;
  private readonly random: Random;

  constructor(grid: Grid, seed: number, openLineTicks: number) {
    this.grid = grid;
    this.openLineTicks = openLineTicks;
    this.random = new Random(seed, "switching");
  }

  /** Switches as `tick` calls for, judging lines by their flows in `last`. A line that the grid cannot spare closes. */
  next(tick: number, last: GridState, solve: Solve): GridState | null {
    const inModel = openInModel(this.grid);
    const hasOutage = this.random.chance(OUTAGE_CHANCE);
    const stays = tick % this.openLineTicks !== 0;
    let state = stays ? solve(this.openLine === null ? inModel : [...inModel, this.openLine]) : null;
    if (!state) {
      const opened = this.openOneMore(inModel, last, solve);
      this.openLine = opened?.line ?? null;
      state = opened?.state ?? solve(inModel);
    }
    return state && hasOutage ? (this.openOneMore(state.openBranches, state, solve)?.state ?? state) : state;
  }

  private openOneMore(
    open: readonly number[],
    flows: GridState,
    solve: Solve,
  ): { line: number; state: GridState } | null {
    for (const line of this.random.sample(linesThatMayOpen(this.grid, flows, open), MOST_LINES_TRIED)) {
      const state = solve([...open, line]);
      if (state) return { line, state };
    }
    return null;
  }
}
