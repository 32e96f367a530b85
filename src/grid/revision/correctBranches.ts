import { quoted } from "../checkText.ts";
import { Faults } from "../errors.ts";
import type { BranchParameters, Grid } from "../grid.ts";
import { positionsOf } from "../positions.ts";
import { alike } from "./alike.ts";

const MULTIPLY = {
  RESISTANCE: ({ r }, factor) => ({ r: r * factor }),
  REACTANCE: ({ x }, factor) => ({ x: x * factor }),
  CHARGING: ({ fromShunt, toShunt }, factor) => ({
    fromShunt: { ...fromShunt, b: fromShunt.b * factor },
    toShunt: { ...toShunt, b: toShunt.b * factor },
  }),
  RATIO: ({ tap }, factor) => ({ tap: tap * factor }),
} satisfies Record<string, (old: BranchParameters, factor: number) => Partial<BranchParameters>>;

export interface BranchCorrectionInput {
  readonly branch: string;
  readonly parameter: keyof typeof MULTIPLY;
  /** The new value over the model's. */
  readonly factor: number;
}

/** Room for a value that was given in the wrong unit. */
const LARGEST_FACTOR = 1000;

/** The model with some of its branches' values multiplied, at every step of their taps. Throws with all the faults. */
export function correctBranches(grid: Grid, corrections: readonly BranchCorrectionInput[]): Grid {
  const faults = new Faults();
  const branches = [...grid.branches];
  const seen = new Set<string>();
  corrections.forEach(({ branch: id, parameter, factor }, index) => {
    const fault = (text: string): void => faults.add(`corrections[${index}]: branch ${quoted(id)} ${text}.`);
    const position = positionsOf(grid.branches).get(id);
    if (position === undefined || branches[position].removed) {
      fault("is not in the model; check the id");
      return;
    }
    if (!(factor >= 1 / LARGEST_FACTOR && factor <= LARGEST_FACTOR)) {
      fault(`has the factor ${factor}; give one from ${1 / LARGEST_FACTOR} to ${LARGEST_FACTOR}`);
      return;
    }
    if (seen.has(`${position} ${parameter}`)) {
      fault(`has its ${parameter} corrected twice; give one factor`);
      return;
    }
    seen.add(`${position} ${parameter}`);

    const multiplied = <Old extends BranchParameters>(old: Old, by = factor): Old => ({
      ...old,
      ...MULTIPLY[parameter](old, by),
    });
    const branch = branches[position];
    const { kind, tapChanger } = branch;
    if (parameter === "RATIO" ? kind !== "TRANSFORMER" : alike(branch, multiplied(branch, 2))) {
      fault(`has no ${parameter} to multiply; send a model file that gives it one`);
      return;
    }
    branches[position] = {
      ...multiplied(branch),
      ...(tapChanger && { tapChanger: { ...tapChanger, steps: tapChanger.steps.map((step) => multiplied(step)) } }),
    };
  });
  faults.throwIfAny();
  return { ...grid, branches };
}
