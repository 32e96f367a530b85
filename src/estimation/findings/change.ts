import { type Hypothesis, toggled } from "./hypothesis.ts";
import type { Trials } from "./trials.ts";

/** One thing to add to a hypothesis, or to take back. */
export interface Change {
  readonly kind: "READING" | "STATUS" | "TAP" | "SHUNT" | "LOAD" | "PMU";
  /** The sensor, branch, shunt or bus. */
  readonly item: number;
  readonly buses: readonly number[];
  /** What it is expected to save of the cost. Below zero, it is not worth a fit. */
  readonly hope: number;
  /** Taken off its saving when it is set against other changes, which decides their ties. */
  readonly handicap: number;
  /** False where no linear update can foresee its effect, so that the hope is only that. */
  readonly isForeseen: boolean;
  readonly takesBack: boolean;
  apply(hypothesis: Hypothesis): Hypothesis;
}

export type Search = Pick<Trials, "circuit" | "reported">;

/** A change that puts an item into one of a hypothesis's lists, or takes it out, where having it gains `net`. */
export function toggle(
  trial: Hypothesis,
  list: Exclude<keyof Hypothesis, "switchedShunts">,
  {
    kind,
    item,
    buses,
    net,
    handicap = 0,
    isForeseen = true,
  }: Pick<Change, "kind" | "item" | "buses"> & Partial<Change> & { net: number },
): Change {
  const takesBack = trial[list].includes(item);
  const apply = (hypothesis: Hypothesis): Hypothesis => ({
    ...hypothesis,
    [list]: toggled(hypothesis[list], item),
  });
  return { kind, item, buses, hope: takesBack ? -net : net, handicap, isForeseen, takesBack, apply };
}
