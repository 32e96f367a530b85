import type { Reported } from "../asReported.ts";
import type { Circuit } from "../circuit.ts";
import type { Fit } from "../fit/leastSquares.ts";
import { Kind, predictReadings } from "../model/meters.ts";
import { terminalCurrents } from "../model/wiring.ts";

// Two wrong readings can agree on a state that no grid has, in which the good ones around them look wrong. So where a
// reading is in dispute, a state pays for a flow beyond the branch's capacity, and for a voltage far from nominal.

/** In findings. Below one, so that an implausible reading is believed unless another contradicts it. */
const MOST_PRICE = 0.6;
/** The price grows from nothing at the bound to its most at this share beyond. */
const FULL_PRICE_AT = 0.2;
/** Per unit from nominal. */
const VOLTAGE_BOUND = 0.12;

/** By sensor in dispute, in findings: what a state pays there now, and what it would if it agreed with the reading. */
export type Implausibility = ReadonlyMap<number, { readonly paid: number; readonly ifBelieved: number }>;

export function implausibilityOf(
  { meters }: Circuit,
  reported: Reported,
  { premises, state }: Fit,
  rejected: readonly number[],
): Implausibility {
  const isVoltmeter = (sensor: number): boolean => meters.kind[sensor] === Kind.VOLTAGE_MAGNITUDE;
  const priceOf = (value: number, sensor: number): number => {
    const size = isVoltmeter(sensor) ? Math.abs(value - 1) / VOLTAGE_BOUND : Math.abs(value) / meters.capacity[sensor];
    return MOST_PRICE * Math.min(1, Math.max(0, size - 1) / FULL_PRICE_AT);
  };
  const voltmeters = rejected.filter(
    (sensor) =>
      isVoltmeter(sensor) && premises.live[meters.bus[sensor]] && priceOf(reported.given[sensor], sensor) === 0,
  );
  const disputed = [...reported.beyondCapacity, ...voltmeters];
  if (disputed.length === 0) return new Map();
  const predicted = predictReadings(meters, state, terminalCurrents(premises.wiring, state));
  return new Map(
    disputed.map((sensor) => [
      sensor,
      { paid: priceOf(predicted[sensor], sensor), ifBelieved: priceOf(reported.given[sensor], sensor) },
    ]),
  );
}

/** In findings: what believing a rejected reading would add. */
export function surcharge(implausibility: Implausibility, sensor: number): number {
  const price = implausibility.get(sensor);
  return price ? price.ifBelieved - price.paid : 0;
}
