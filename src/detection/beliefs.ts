import type { Band, Prior } from "../dynwatch/history.ts";
import type { Belief, Beliefs } from "../estimation/augment.ts";
import type { Estimate } from "../estimation/snapshot.ts";

/** The paper's prior, at every bus that is not dead now. */
export function voltageBeliefs({ real, imaginary }: Prior, { voltageReal, voltageImaginary }: Estimate): Beliefs {
  const mayBeLive = (bus: number): boolean => voltageReal[bus] !== 0 || voltageImaginary[bus] !== 0;
  return { real: beliefAt(real, mayBeLive), imaginary: beliefAt(imaginary, mayBeLive) };
}

function beliefAt({ median, spread }: Band, holdsAt: (bus: number) => boolean): Belief {
  const masked = (value: number, bus: number): number => (holdsAt(bus) ? value : NaN);
  return { mean: median.map(masked), stdDev: spread.map(masked) };
}
