import type { Band, Prior } from "../dynwatch/history.ts";
import type { Belief, Beliefs } from "../estimation/augment.ts";
import type { Estimate } from "../estimation/snapshot.ts";
import { isDead } from "./load/observeInjections.ts";

/** Past voltages lag behind the load and know nothing of switching, so they yield to what injections can settle. */
const VOLTAGE_DOUBT = 10;
const loose = (spread: number): number => VOLTAGE_DOUBT * spread;

/** An injection further than this many spreads from its prior has really changed. */
const LARGEST_AGREEMENT = 3;

/** The paper's prior, at every bus that is not dead now. */
export function voltageBeliefs({ real, imaginary }: Prior, estimate: Estimate): Beliefs {
  const mayBeLive = (bus: number): boolean => !isDead(estimate, bus);
  return { real: beliefAt(real, mayBeLive), imaginary: beliefAt(imaginary, mayBeLive) };
}

/** A loose hold on the voltages that the scan leaves undetermined. */
export function fillingBeliefs({ real, imaginary }: Prior, { voltageReal }: Estimate): Beliefs {
  const unseen = (bus: number): boolean => Number.isNaN(voltageReal[bus]);
  return { real: beliefAt(real, unseen, loose), imaginary: beliefAt(imaginary, unseen, loose) };
}

/** Injections alone leave the level of the voltages free. Where no regulated one is seen, this holds it loosely. */
export function pastMagnitudes({ real, imaginary }: Prior, estimate: Estimate): Belief {
  const median = real.median.map((part, bus) => Math.hypot(part, imaginary.median[bus]));
  return beliefAt({ median, spread: real.spread }, (bus) => !isDead(estimate, bus), loose);
}

/** What the prior adds to an honest scan: injections where it agrees with the scan, and whatever the scan lacks. */
export function honestBeliefs(estimate: Estimate, prior: Prior): Beliefs {
  if (!prior.injection) return fillingBeliefs(prior, estimate);
  const { active, reactive } = prior.injection;
  const agrees = (bus: number): boolean =>
    !isDead(estimate, bus) &&
    !(Math.abs(estimate.activeInjection[bus] - active.median[bus]) > LARGEST_AGREEMENT * active.spread[bus]);
  const unseen = (bus: number): boolean => Number.isNaN(estimate.reactiveInjection[bus]);
  return {
    ...fillingBeliefs(prior, estimate),
    active: beliefAt(active, agrees),
    reactive: beliefAt(reactive, unseen),
  };
}

function beliefAt(band: Band, holdsAt: (bus: number) => boolean, stdDevOf = (spread: number) => spread): Belief {
  const mean = band.median.map((median, bus) => (holdsAt(bus) ? median : NaN));
  return { mean, stdDev: band.spread.map((spread, bus) => (Number.isNaN(mean[bus]) ? NaN : stdDevOf(spread))) };
}
