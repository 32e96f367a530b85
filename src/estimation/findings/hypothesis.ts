/** How a scan is held to differ from what was reported or expected. */
export interface Hypothesis {
  /** Sensors whose reading is wrong. */
  readonly rejected: readonly number[];
  /** Branches whose status is. */
  readonly flipped: readonly number[];
  /** Branches whose tap may be anywhere. */
  readonly freedTaps: readonly number[];
  readonly switchedShunts: readonly (readonly [shunt: number, steps: number])[];
  /** Buses that the model calls empty, and are not. */
  readonly loadedBuses: readonly number[];
  /** Buses at which every angle is wrong. */
  readonly turnedPmus: readonly number[];
}

export const AS_REPORTED: Hypothesis = {
  rejected: [],
  flipped: [],
  freedTaps: [],
  switchedShunts: [],
  loadedBuses: [],
  turnedPmus: [],
};

/** Of a trial, without its fit. */
export function hypothesisOf({
  rejected,
  flipped,
  freedTaps,
  switchedShunts,
  loadedBuses,
  turnedPmus,
}: Hypothesis): Hypothesis {
  return { rejected, flipped, freedTaps, switchedShunts, loadedBuses, turnedPmus };
}

/** Equal for hypotheses that hold the same things. */
export function keyOf(hypothesis: Hypothesis): string {
  const { switchedShunts, ...lists } = hypothesisOf(hypothesis);
  const sorted = Object.values(lists).map((list) => Int32Array.from(list).sort().join());
  return [...sorted, switchedShunts.toSorted((a, b) => a[0] - b[0]).join()].join(";");
}

/** The list with the item if it lacks it, and without it if it has it. */
export function toggled(list: readonly number[], item: number): number[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}
