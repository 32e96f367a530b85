import type { BranchParameters } from "../../../grid/grid.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { BASE_MVA, type Conversion } from "../Conversion.ts";
import { SolvedState } from "./SolvedState.ts";

/** Of the unexplained power, what may remain once a shifter is turned round. Chance does not remove so much. */
const DECISIVE_SHARE = 0.1;

/**
 * Holds the grid as it was read to the power flow in SV. That settles what the files leave open, and what still does not
 * balance is a warning: either SV is stale, or the program that wrote it means something else by a value.
 */
export function reconcileWithSv(conversion: Conversion): void {
  const { grid, model, solvedBuses } = conversion;
  if (solvedBuses.size === 0) return;
  const state = new SolvedState(conversion);
  for (const [changer, branch] of conversion.tappedBranches) settleDirection(changer, branch, state, conversion);

  const nodes = new Map<number, { object: CimObject; bus: number }>();
  for (const [object, bus] of conversion.buses) {
    if (object.type !== "Terminal" && solvedBuses.has(bus)) nodes.set(state.nodeOf[bus], { object, bus });
  }
  const unbalanced: { object: CimObject; mva: number }[] = [];
  for (const [node, { object, bus }] of nodes) {
    const mismatch = state.mismatchAt(node);
    if (!mismatch) continue;
    const unsolved = state.injectorsAt(node).find((at) => conversion.unsolvedInjectors.has(at));
    const stated = model
      .naming(model.find(object, "TopologicalNode") ?? object, "SvInjection", "TopologicalNode")
      .at(0);
    if (unsolved !== undefined) {
      const injector = grid.injectors[unsolved];
      grid.injectors[unsolved] = { ...injector, p: injector.p + mismatch.p, q: injector.q + mismatch.q };
    } else if (stated) {
      grid.addInjector(stated, { id: stated.id, kind: "CONVERTER", bus, ...mismatch, voltageSetpoint: null });
      conversion.remark(stated, "power that SV gives to no equipment, which becomes an appliance");
    } else {
      unbalanced.push({ object, mva: BASE_MVA * Math.hypot(mismatch.p, mismatch.q) });
    }
  }
  for (const { object, mva } of unbalanced.sort((one, other) => other.mva - one.mva).slice(0, 1)) {
    const others = unbalanced.length > 1 ? `, and by less at ${unbalanced.length - 1} more` : "";
    const cure = "Check that SV belongs to these files, and the taps, shunts and switches there.";
    grid.warn(object, `SV does not balance, by ${mva.toFixed(1)} MVA at ${object.label}${others}. ${cure}`);
  }
}

/** Programs disagree on which way a phase shifter's angle counts. It is turned round if that brings its ends into balance. */
function settleDirection(changer: CimObject, at: number, state: SolvedState, conversion: Conversion): void {
  const { branches } = conversion.grid;
  const branch = branches[at];
  const ends = [branch.from, branch.to].filter((bus) => conversion.solvedBuses.has(bus));
  const unexplained = (): number => Math.hypot(...ends.map((bus) => state.mismatchAt(state.nodeOf[bus])?.p ?? 0));
  const asRead = unexplained();
  if (changer.type === "RatioTapChanger" || !branch.tapChanger || asRead === 0) return;

  const turned = <Step extends BranchParameters>(step: Step): Step => ({ ...step, shift: 0 - step.shift });
  branches[at] = {
    ...turned(branch),
    tapChanger: { ...branch.tapChanger, steps: branch.tapChanger.steps.map(turned) },
  };
  if (unexplained() < DECISIVE_SHARE * asRead)
    conversion.remark(changer, "SV counts the angle the other way than the standard, and is followed");
  else branches[at] = branch;
}
