import { modelPositions, type Positions, tapRange } from "../grid/equipment.ts";
import type { Grid } from "../grid/grid.ts";
import type { Flaw } from "./flaws.ts";
import { Random } from "./random.ts";

const TAPS = { movingShare: 0.5, movesPerDay: 8, farthestSteps: 4 };
const BANK_MOVES_PER_DAY = 2;

/** A tap or a bank that moves, one step at a time, from `lowest` to `highest`. */
interface Mover {
  readonly list: keyof Positions;
  readonly at: number;
  readonly lowest: number;
  readonly highest: number;
  readonly movesPerDay: number;
  readonly random: Random;
}

/** The taps and banks that move through the day. */
export class Regulation {
  readonly inModel: Positions;
  private readonly movers: readonly Mover[];

  constructor(grid: Grid, flaws: readonly Flaw[], seed: number) {
    this.inModel = modelPositions(grid);
    this.movers = [
      ...(flaws.includes("taps") ? movingTaps(grid, new Random(seed, "taps")) : []),
      ...(flaws.includes("banks") ? movingBanks(grid, new Random(seed, "banks")) : []),
    ];
  }

  /** Where they stand some days after `before`, which is returned itself if nothing has moved. */
  move(before: Positions, days: number): Positions {
    let after = before;
    for (const { list, at, lowest, highest, movesPerDay, random } of this.movers) {
      if (!random.chance(movesPerDay * days)) continue;
      if (after === before) after = { taps: before.taps.slice(), shunts: before.shunts.slice() };
      const position = Math.round(before[list][at]);
      const rises = position <= lowest || (position < highest && random.chance(0.5));
      after[list][at] = position + (rises ? 1 : -1);
    }
    return after;
  }
}

function movingTaps({ branches }: Grid, random: Random): Mover[] {
  const all = branches.flatMap((branch, at): Mover[] => {
    const range = tapRange(branch);
    if (!range) return [];
    const middle = Math.round(range.position);
    const lowest = Math.max(range.lowest, middle - TAPS.farthestSteps);
    const highest = Math.min(range.highest, middle + TAPS.farthestSteps);
    return [{ list: "taps", at, lowest, highest, movesPerDay: TAPS.movesPerDay, random }];
  });
  return random.sample(all, Math.ceil(TAPS.movingShare * all.length));
}

function movingBanks({ shunts }: Grid, random: Random): Mover[] {
  return shunts.flatMap(({ sections }, at): Mover[] =>
    sections.some(({ b }) => b !== 0)
      ? [{ list: "shunts", at, lowest: 0, highest: sections.length, movesPerDay: BANK_MOVES_PER_DAY, random }]
      : [],
  );
}
