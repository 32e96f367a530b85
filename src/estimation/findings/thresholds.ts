import { chiSquareUpperQuantile } from "../../numeric/distributions.ts";
import type { Circuit } from "../circuit.ts";

/** The tests on one scan get half of the false-alarm rate. */
const SCAN_SHARE = 0.5;
/** Odds of 20 to 1 in likelihood. Explanations whose χ² are closer than this cannot be told apart. */
const TIE = 2 * Math.log(20);

/** The limits of one scan's tests, in χ². */
export class Thresholds {
  /** How many times noisier the readings are than their sensors state. */
  readonly noise: number;
  /** A finding must lower χ² by this much. */
  readonly finding: number;
  readonly tie: number;
  private readonly rate: number;

  /** The rate is shared among all readings and branches (Bonferroni), so it holds for any size of grid. */
  constructor({ settings, network }: Circuit, readingCount: number, noise = 1) {
    this.noise = noise;
    this.rate = SCAN_SHARE * settings.falseAlarmRate;
    this.finding = noise ** 2 * chiSquareUpperQuantile(this.rate / Math.max(1, readingCount + network.branchCount), 1);
    this.tie = noise ** 2 * TIE;
  }

  /** Whether noise alone could leave this χ². With no redundancy, only a law of the circuit can be broken. */
  bears(chiSquare: number, degreesOfFreedom: number): boolean {
    return chiSquare <= Math.max(this.finding, this.noise ** 2 * chiSquareUpperQuantile(this.rate, degreesOfFreedom));
  }
}
