import { median } from "../../numeric/median.ts";
import type { Circuit } from "../circuit.ts";
import { isVoltage } from "../model/meters.ts";
import type { Premises } from "../model/premises.ts";
import { currentMismatch } from "../model/wiring.ts";
import { FIT_DAMPING } from "./leastSquares.ts";
import { NewtonRows } from "./newtonRows.ts";

/** Each pass weighs a reading by its residual to this power: least squares, least absolute values, and then a count. */
const POWERS = [1, 1, 1, 1, 1, 1, 1.5, 1.5, 2, 2];
/** In standard deviations. The descent takes back whatever this blames wrongly. */
const OUTVOTED = 5;
/** An error in a flow moves a voltage by few of its standard deviations, so a voltmeter needs more weight to resist. */
const VOLTAGE_VOTES = 2;
/** In standard deviations. Errors in a minority leave the median residual near 0.6, so beyond this all are noisy. */
const NOISY_MEDIAN = 1.5;
/** A larger share against shows that the weights have not settled, as where errors are a million times the noise. */
const LARGEST_MINORITY = 0.25;

export interface Vote {
  readonly minority: number[];
  /** Roughly how many times noisier than stated the majority is. */
  readonly noise: number;
}

/**
 * The readings that the majority contradicts, by reweighted least squares about a state. A precise meter breaks as
 * readily as a coarse one, so each flow has about one vote, where least squares would let it drag the others along.
 * Null if no majority emerges.
 */
export function outvoted(circuit: Circuit, premises: Premises, state: Float64Array): Vote | null {
  const { rows, system, meters } = circuit;
  const writer = new NewtonRows(circuit, premises, state, premises.readings);
  writer.write();
  const mismatch = currentMismatch(premises.wiring, state, writer.current);
  const { count, source, stdDev, target } = rows;
  const readingRows = [...source.subarray(0, count).keys()].filter((row) => source[row] >= 0);
  const scale = stdDev.slice(0, count);
  for (const row of readingRows) {
    scale[row] = isVoltage(meters.kind[source[row]])
      ? stdDev[row] / VOLTAGE_VOTES
      : Math.sqrt(stdDev[row] * meters.typicalNoise);
  }

  const gain = rows.curvature.slice(0, count);
  const [load, residual] = [new Float64Array(count), new Float64Array(count)];
  for (const power of POWERS) {
    for (const row of readingRows) {
      const size = Math.max(Math.abs(residual[row]), stdDev[row]);
      gain[row] = 1 / (size ** power * scale[row] ** (2 - power));
    }
    for (let row = 0; row < count; row++) load[row] = gain[row] * target[row];
    system.factorise(gain, FIT_DAMPING);
    const { change } = system.respondTo(load, mismatch);
    for (const row of readingRows) residual[row] = target[row] - change[row];
  }
  const middle = median(readingRows.map((row) => Math.abs(residual[row]) / stdDev[row]));
  const noise = middle > NOISY_MEDIAN ? 2 * middle : 1;
  const minority = readingRows.filter((row) => Math.abs(residual[row]) > OUTVOTED * noise * stdDev[row]);
  if (minority.length > LARGEST_MINORITY * readingRows.length) return null;
  return { minority: minority.map((row) => source[row]), noise };
}
