import type { Circuit } from "../circuit.ts";
import { fitLeastSquares, repeatFit, type Fit } from "../fit/leastSquares.ts";
import { fitAfresh } from "../fit/startingState.ts";
import { analyseResiduals, type Residuals } from "../fit/residuals.ts";
import type { Reported } from "../asReported.ts";
import { without } from "../model/meters.ts";
import { revised, type Premises } from "../model/premises.ts";
import { rewired } from "../model/wiring.ts";
import { NearMisses } from "./nearMisses.ts";
import { suspectBranches, type SuspectBranch } from "./suspectBranches.ts";

/** What is held to be wrong in a scan. */
export interface Hypothesis {
  readonly rejected: readonly number[];
  readonly flipped: readonly number[];
}

/** A hypothesis with the fit that it leads to. */
export interface Trial extends Hypothesis {
  readonly fit: Fit;
}

export interface ExaminedTrial extends Trial {
  readonly residuals: Residuals;
  readonly suspects: readonly SuspectBranch[];
}

/** From a neighbouring hypothesis's state, a fit that needs more iterations than this is going nowhere. */
const MOST_WARM_ITERATIONS = 12;

/** A fit with errors of ten thousand standard deviations in it is a worse start than none. */
const BENT_BEYOND_USE = 1e8;

/** Fits hypotheses about one scan, and keeps track of which fit the circuit's rows and factor belong to. */
export class Trials {
  readonly circuit: Circuit;
  readonly nearMisses = new NearMisses();
  private readonly reported: Reported;
  private readonly known = new Map<string, Trial | null>();
  private latest: Fit | null = null;
  private examined: ExaminedTrial | null = null;

  constructor(circuit: Circuit, reported: Reported) {
    this.circuit = circuit;
    this.reported = reported;
  }

  /**
   * Starts from the fit `near`, where that has the same islands. Null if the fit does not converge. An earlier result
   * is reused unless its χ² is above `expected`, which marks a local minimum that another start may avoid.
   */
  attempt(hypothesis: Hypothesis, near?: Fit, expected = Infinity): Trial | null {
    const key = [hypothesis.rejected, hypothesis.flipped]
      .map((list) => list.toSorted((a, b) => a - b).join())
      .join(";");
    let trial = this.known.get(key);
    if (trial === undefined || (trial?.fit.chiSquare ?? Number.MAX_VALUE) > expected)
      trial = this.fit(hypothesis, near);
    this.known.set(key, trial);
    return trial;
  }

  private fit({ rejected, flipped }: Hypothesis, near?: Fit): Trial | null {
    const { circuit } = this;
    const premises = this.premisesFor({ rejected, flipped });
    const given = this.reported.premises.readings;
    if (near && near.chiSquare < BENT_BEYOND_USE && sameIslands(near.premises, premises)) {
      const start = rewired(near.state, near.premises.wiring, premises.wiring);
      this.latest = fitLeastSquares(circuit, premises, start, { given, mostIterations: MOST_WARM_ITERATIONS });
    } else {
      this.latest = fitAfresh(circuit, premises, { given });
    }
    return this.latest && { rejected, flipped, fit: this.latest };
  }

  /** Tests a trial's residuals. Afterwards the circuit's rows, factor and covariance are those of the result. */
  examine(trial: Trial): ExaminedTrial {
    if (this.latest === trial.fit && this.examined?.fit === trial.fit) return this.examined;
    const { rejected, flipped, fit } = trial;
    if (this.latest !== fit) this.latest = repeatFit(this.circuit, fit, { given: this.reported.premises.readings });
    const residuals = analyseResiduals(this.circuit, fit);
    this.examined = {
      rejected,
      flipped,
      fit,
      residuals,
      suspects: suspectBranches(this.circuit, fit, residuals, flipped),
    };
    return this.examined;
  }

  /** Call after anything else has used the circuit's rows. */
  forgetLatest(): void {
    this.latest = null;
  }

  premisesFor({ rejected, flipped }: Hypothesis): Premises {
    const { premises } = this.reported;
    if (rejected.length + flipped.length === 0) return premises;
    const closed = premises.wiring.closed.slice();
    for (const branch of flipped) closed[branch] ^= 1;
    return revised(this.circuit, premises, without(premises.readings, rejected), closed);
  }
}

function sameIslands(one: Premises, other: Premises): boolean {
  return one.partition.groupOf.every(
    (island, bus) => island === other.partition.groupOf[bus] && one.live[bus] === other.live[bus],
  );
}

/** The list with the item if it lacks it, and without it if it has it. */
export function toggled(list: readonly number[], item: number): number[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}
