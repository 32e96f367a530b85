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

/**
 * The readings that the majority contradicts, by reweighted least squares about a state. A precise meter breaks as
 * readily as a coarse one, so each flow has about one vote, where least squares would let it drag the others along.
 */
export function outvoted(circuit: Circuit, premises: Premises, state: Float64Array): number[] {
  const { rows, system, meters } = circuit;
  const writer = new NewtonRows(circuit, premises, state, premises.readings);
  writer.write();
  const mismatch = currentMismatch(premises.wiring, state, writer.current);
  const { count, source, stdDev, target } = rows;
  const readingRows = [...source.subarray(0, count).keys()].filter((row) => source[row] >= 0);
  const scale = stdDev.slice(0, count);
  for (const row of readingRows) {
    if (!isVoltage(meters.kind[source[row]])) scale[row] = Math.sqrt(stdDev[row] * meters.typicalNoise);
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
  return readingRows.filter((row) => Math.abs(residual[row]) > OUTVOTED * stdDev[row]).map((row) => source[row]);
}
