import { chiSquareUpperQuantile } from "../../numeric/distributions.ts";
import type { Reported } from "../asReported.ts";
import type { Circuit } from "../circuit.ts";
import type { Hypothesis } from "./hypothesis.ts";
import type { Trial } from "./trials.ts";

/** The tests on one scan get half of the false-alarm rate. */
const SCAN_SHARE = 0.5;
/** Odds of 20 to 1 in likelihood. Explanations whose χ² are closer than this cannot be told apart. */
const TIE = 2 * Math.log(20);

/** In findings. An island that lives without a source is less likely than one wrong status, and more than two. */
export const UNFED_ISLAND = 1.5;
/** In findings: a load that the model lacks, or a PMU that is wrong throughout, is rarer than one bad reading. */
const TWO_FOR_ONE = 1.25;

/** In χ². The first move found in a grid where none was expected costs more, and so does a tap's for its free position. */
const MOVE = { least: 5, first: 6, ofTap: 4 };
/** The share of unreported equipment that has moved since the tracking, in a grid where it is known to move. */
const MOVED_SHARE = 0.03;

/** The limits of one scan's tests, and the price of each thing that a hypothesis may hold, in χ². */
export class Thresholds {
  /** How many times noisier the readings are than their sensors state. */
  readonly noise: number;
  /** A finding must lower χ² by this much. */
  readonly finding: number;
  readonly tie: number;
  /** The price of a load at an empty bus, and of a turned PMU. */
  readonly rareFinding: number;
  private readonly rate: number;
  private readonly reported: Reported;
  private readonly unreported: { readonly taps: number; readonly shunts: number };

  /** The rate is shared among all readings and branches (Bonferroni), so it holds for any size of grid. */
  constructor({ settings, network }: Circuit, reported: Reported, noise = 1) {
    const { tapSensor, shuntSensor } = reported.equipment;
    const { given } = reported;
    let tests = network.branchCount;
    for (let sensor = 0; sensor < given.length; sensor++) if (!Number.isNaN(given[sensor])) tests++;
    this.noise = noise;
    this.rate = SCAN_SHARE * settings.falseAlarmRate;
    this.finding = noise ** 2 * chiSquareUpperQuantile(this.rate / Math.max(1, tests), 1);
    this.tie = noise ** 2 * TIE;
    this.rareFinding = TWO_FOR_ONE * this.finding;
    this.reported = reported;
    this.unreported = {
      taps: network.tapped.filter((branch) => tapSensor[branch] < 0).length,
      shunts: shuntSensor.filter((sensor) => sensor < 0).length,
    };
  }

  /** Whether noise alone could leave this χ². With no redundancy, only a law of the circuit can be broken. */
  bears(chiSquare: number, degreesOfFreedom: number): boolean {
    return chiSquare <= Math.max(this.finding, this.noise ** 2 * chiSquareUpperQuantile(this.rate, degreesOfFreedom));
  }

  /** χ², plus the price of all that the trial holds. The search looks for the least. */
  costOf(trial: Trial): number {
    const unfed = trial.fit.premises.islands.filter(({ unfed }) => unfed).length;
    const moves = this.unreportedMoves(trial);
    const contradicted = trial.freedTaps.length + trial.switchedShunts.length - moves.taps - moves.shunts;
    let cost = trial.fit.chiSquare + this.rareFinding * (trial.loadedBuses.length + trial.turnedPmus.length);
    cost += this.finding * (trial.flipped.length + trial.rejected.length + contradicted + UNFED_ISLAND * unfed);
    for (const { paid } of trial.implausibility.values()) cost += this.finding * paid;
    for (const kind of ["taps", "shunts"] as const) {
      for (let before = 0; before < moves[kind]; before++) cost += this.priceOfMove(kind, before);
    }
    return cost;
  }

  /** How many of the taps and shunts that a hypothesis moves have no reading to contradict. */
  unreportedMoves({ freedTaps, switchedShunts }: Hypothesis): { taps: number; shunts: number } {
    const { tapSensor, shuntSensor } = this.reported.equipment;
    return {
      taps: freedTaps.filter((branch) => tapSensor[branch] < 0).length,
      shunts: switchedShunts.filter(([shunt]) => shuntSensor[shunt] < 0).length,
    };
  }

  /**
   * Equipment without a sensor may move at any time, so a move is cheaper than a finding. Its price is the odds against
   * this one of all having moved, which shorten with each that has been found `before` it.
   */
  priceOfMove(kind: "taps" | "shunts", before: number): number {
    const { tapsMove, shuntsMove } = this.reported.expectations;
    const all = this.unreported[kind];
    const expected = (kind === "taps" ? tapsMove : shuntsMove) ? MOVED_SHARE * all : 0;
    const odds = Math.max(MOVE.least, 2 * Math.log(all / (expected + before + 1)));
    const price = odds + (expected + before === 0 ? MOVE.first : 0) + (kind === "taps" ? MOVE.ofTap : 0);
    return Math.min(this.noise ** 2 * price, this.finding - this.tie / 2);
  }
}
