import type { Reported } from "../asReported.ts";
import type { Circuit } from "../circuit.ts";
import { fitLeastSquares, repeatFit, type Fit } from "../fit/leastSquares.ts";
import { analyseResiduals, type Residuals } from "../fit/residuals.ts";
import { fitAfresh } from "../fit/startingState.ts";
import { type EquipmentTests, testEquipment } from "../fit/testEquipment.ts";
import { without } from "../model/meters.ts";
import { repositioned } from "../model/parameters.ts";
import { revised, type Premises } from "../model/premises.ts";
import { rewired } from "../model/wiring.ts";
import type { Budget } from "./budget.ts";
import { AS_REPORTED, type Hypothesis, hypothesisOf, keyOf } from "./hypothesis.ts";
import { type Implausibility, implausibilityOf } from "./implausibility.ts";
import { NearMisses } from "./nearMisses.ts";
import { suspectBranches, type SuspectBranch } from "./suspectBranches.ts";

/** A hypothesis with the fit that it leads to. */
export interface Trial extends Hypothesis {
  readonly fit: Fit;
  readonly implausibility: Implausibility;
}

export interface ExaminedTrial extends Trial {
  readonly residuals: Residuals;
  readonly suspects: readonly SuspectBranch[];
  readonly equipment: EquipmentTests;
}

/** In steps: what is expected of a tap that is not where it should be. It may be anywhere in a usual range. */
export const FREED_TAP_STD_DEV = 8;

/** From a neighbouring hypothesis's state, a fit that needs more iterations than this is going nowhere. */
const MOST_WARM_ITERATIONS = 12;

/** A fit with errors of ten thousand standard deviations in it is a worse start than none. */
const BENT_BEYOND_USE = 1e8;

/** In factorisations: setting up a fit, and testing one. */
const OVERHEAD = { fit: 0.5, examination: 2 };

/** The fits that are remembered have this many unknowns in all, which is about 50 MB. Only large grids reach it. */
const UNKNOWNS_REMEMBERED = 550_000;

const NO_FINDING = keyOf(AS_REPORTED);

/** Fits and tests hypotheses about one scan, for as long as its budget lasts. */
export class Trials {
  readonly circuit: Circuit;
  readonly reported: Reported;
  readonly budget: Budget;
  readonly nearMisses = new NearMisses();
  private readonly known = new Map<string, Trial | null>();
  private examined: ExaminedTrial | null = null;

  constructor(circuit: Circuit, reported: Reported, budget: Budget) {
    this.circuit = circuit;
    this.reported = reported;
    this.budget = budget;
  }

  /**
   * Starts from the fit `near`, where that has the same islands. Null if the fit does not converge, or the budget is
   * spent. An earlier result is reused unless its χ² is above `expected`, which marks a local minimum that another
   * start may avoid.
   */
  attempt(hypothesis: Hypothesis, near?: Fit, expected = Infinity): Trial | null {
    const known = this.known.get(keyOf(hypothesis));
    if (known !== undefined && !((known?.fit.chiSquare ?? Number.MAX_VALUE) > expected)) return known;
    if (this.budget.isSpent) return known ?? null;
    const usable = near && near.chiSquare < BENT_BEYOND_USE ? near : undefined;
    const premises = this.premisesFor(hypothesis, usable);
    const warm = usable && sameIslands(usable.premises, premises);
    return this.fit(hypothesis, premises, warm ? rewired(usable.state, usable.premises.wiring, premises.wiring) : null);
  }

  /** Without a state to start from, it makes its own. */
  fit(hypothesis: Hypothesis, premises: Premises, start: Float64Array | null): Trial | null {
    const { circuit, budget } = this;
    const { given } = this.reported;
    budget.charge(OVERHEAD.fit);
    const fit = start
      ? fitLeastSquares(circuit, premises, start, { given, mostIterations: MOST_WARM_ITERATIONS })
      : fitAfresh(circuit, premises, { given });
    const trial = fit && {
      fit,
      implausibility: implausibilityOf(circuit, this.reported, fit, hypothesis.rejected),
      ...hypothesisOf(hypothesis),
    };
    this.remember(hypothesis, trial);
    return trial;
  }

  private remember(hypothesis: Hypothesis, trial: Trial | null): void {
    const { known } = this;
    const [oldest] = known.keys();
    if (known.size * this.circuit.network.stateSize > UNKNOWNS_REMEMBERED) known.delete(oldest);
    known.set(keyOf(hypothesis), trial);
  }

  /** Tests a trial's residuals. Afterwards the circuit's rows, factor and covariance are those of the result. */
  examine(trial: Trial): ExaminedTrial {
    const { circuit } = this;
    const { fit, implausibility } = trial;
    if (circuit.rows.owner === fit && this.examined?.fit === fit) return this.examined;
    this.budget.charge(OVERHEAD.examination);
    repeatFit(circuit, fit, { given: this.reported.given });
    const residuals = analyseResiduals(circuit, fit);
    this.examined = {
      fit,
      implausibility,
      residuals,
      suspects: suspectBranches(circuit, fit, residuals, trial.flipped),
      equipment: testEquipment(circuit, fit, residuals),
      ...hypothesisOf(trial),
    };
    return this.examined;
  }

  /** Floating taps start from where the fit `near` has them. */
  premisesFor(hypothesis: Hypothesis, near?: Fit): Premises {
    const { circuit } = this;
    const { premises } = this.reported;
    if (!near && keyOf(hypothesis) === NO_FINDING) return premises;
    const { rejected, flipped, freedTaps, switchedShunts, loadedBuses, turnedPmus } = hypothesis;
    const { parameters } = premises.wiring;

    const closed = flipped.length > 0 ? premises.wiring.closed.slice() : premises.wiring.closed;
    for (const branch of flipped) closed[branch] ^= 1;
    const zeroInjection = premises.zeroInjection.slice();
    for (const bus of loadedBuses) zeroInjection[bus] = 0;
    const readings = without(premises.readings, [...rejected, ...turnedPmus.flatMap((bus) => anglesAt(circuit, bus))]);

    const stdDev = premises.taps.stdDev.slice();
    for (const branch of freedTaps) stdDev[branch] = FREED_TAP_STD_DEV;
    const floating = [...new Set([...premises.taps.floating, ...freedTaps])];
    const positions = { taps: parameters.positions.taps.slice(), shunts: parameters.positions.shunts.slice() };
    for (const [shunt, steps] of switchedShunts) positions.shunts[shunt] = steps;
    const nearby = near?.premises.wiring.parameters ?? parameters;
    for (const branch of floating) if (closed[branch]) positions.taps[branch] = nearby.positions.taps[branch];

    const rest = { ...premises, zeroInjection, taps: { ...premises.taps, stdDev, floating } };
    return revised(circuit, rest, readings, closed, repositioned(circuit, nearby, positions));
  }
}

/** The sensors of a voltage's or a current's angle at a bus. */
export function anglesAt({ meters }: Circuit, bus: number): number[] {
  return meters.angles.filter((sensor) => meters.bus[sensor] === bus);
}

function sameIslands(one: Premises, other: Premises): boolean {
  return one.partition.groupOf.every(
    (island, bus) => island === other.partition.groupOf[bus] && one.live[bus] === other.live[bus],
  );
}
