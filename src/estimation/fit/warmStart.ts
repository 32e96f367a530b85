import type { Calibration } from "../calibration.ts";
import type { Circuit } from "../circuit.ts";
import { Kind } from "../model/meters.ts";
import { DEAD_VOLTAGE, type Premises } from "../model/premises.ts";
import { balanceInjections } from "../model/wiring.ts";

/** An earlier tick's voltages, turned to this scan's phasors. Null unless it has one for every live bus. */
// prettier-ignore
export function warmStart({ network, meters }: Circuit, premises: Premises, earlier: Calibration["start"]): Float64Array | null {
  if (!earlier) return null;
  const { voltageReal: real, voltageImaginary: imaginary } = earlier;
  const { readings, live, partition: { count, groupOf } } = premises;
  const [cos, sin] = [new Float64Array(count), new Float64Array(count)];
  for (const sensor of meters.angles) {
    const bus = meters.bus[sensor];
    if (meters.kind[sensor] !== Kind.VOLTAGE_ANGLE || Number.isNaN(readings[sensor])) continue;
    const c = Math.cos(readings[sensor]), s = Math.sin(readings[sensor]);
    cos[groupOf[bus]] += c * real[bus] + s * imaginary[bus];
    sin[groupOf[bus]] += s * real[bus] - c * imaginary[bus];
  }
  const turns = cos.map((c, island) => Math.atan2(sin[island], c));
  turns.forEach((turn, island) => { cos[island] = Math.cos(turn); sin[island] = Math.sin(turn); });

  const state = new Float64Array(network.stateSize);
  for (let bus = 0; bus < network.busCount; bus++) {
    if (!live[bus]) continue;
    if (!(real[bus] ** 2 + imaginary[bus] ** 2 > DEAD_VOLTAGE ** 2)) return null;
    state[4 * bus] = real[bus] * cos[groupOf[bus]] - imaginary[bus] * sin[groupOf[bus]];
    state[4 * bus + 1] = real[bus] * sin[groupOf[bus]] + imaginary[bus] * cos[groupOf[bus]];
  }
  balanceInjections(premises.wiring, state);
  return state;
}
