import type { Circuit } from "../circuit.ts";
import { Kind, loneCurrents, without } from "../model/meters.ts";
import type { Premises } from "../model/premises.ts";
import { terminalCurrents } from "../model/wiring.ts";
import { fitAfresh } from "./startingState.ts";

/** In χ². A second place on the circle that is worse by less than this, odds of 100 to 1, cannot be ruled out. */
const RULED_OUT = 2 * Math.log(100);
/** In the ammeter's standard deviations: a bend of the circle below this does not matter. */
const SLIGHT_BEND = 0.5;
/** In standard deviations. A reading further than this from what the others give is bad data, and must stay to be found. */
const BEYOND_DOUBT = 8;
const DIRECTIONS = 180;

/** What the other readings say of a current: its mean, and its covariance with the ammeter's noise added. */
interface Current {
  readonly re: number;
  readonly im: number;
  readonly rr: number;
  readonly ri: number;
  readonly ii: number;
}

/**
 * A current magnitude without an angle puts its current on a circle. Where the other readings leave two places on it
 * open, a fit would pick one and claim to know it as well as the ammeter does: such a reading is ambiguous, and is set
 * aside. Where they leave one arc, it counts, with a noise that covers the arc's bend.
 */
export function weighAmmeters(circuit: Circuit, given: Premises): { premises: Premises; ambiguous: number[] } {
  const { meters, covariance } = circuit;
  const lone = loneCurrents(meters, given.readings).filter((one) => meters.kind[one] === Kind.CURRENT_MAGNITUDE);
  const fit = lone.length > 0 && fitAfresh(circuit, { ...given, readings: without(given.readings, lone) });
  if (!fit) return { premises: given, ambiguous: [] };
  covariance.update();
  const currents = terminalCurrents(fit.premises.wiring, fit.state);
  const stdDev = given.stdDev.slice();
  for (const sensor of lone) {
    const terminal = meters.terminal[sensor];
    const [rr, ii, both] = [
      [1, 0],
      [0, 1],
      [1, 1],
    ].map(([a, b]) => covariance.varianceOfCurrent(terminal, a, b));
    const [re, im] = currents.subarray(2 * terminal);
    const own = stdDev[sensor] ** 2;
    const bend = bendOf(
      { re, im, rr: rr + own, ri: (both - rr - ii) / 2, ii: ii + own },
      given.readings[sensor],
      stdDev[sensor],
    );
    if (bend > SLIGHT_BEND * stdDev[sensor]) stdDev[sensor] = Math.hypot(stdDev[sensor], bend);
  }
  const ambiguous = lone.filter((sensor) => stdDev[sensor] === Infinity);
  return { premises: { ...given, stdDev, readings: without(given.readings, ambiguous) }, ambiguous };
}

/** How far the likely part of the circle lies from its tangent at the likeliest place. Infinite if it is no single arc. */
function bendOf({ re, im, rr, ri, ii }: Current, radius: number, noise: number): number {
  const start = Math.atan2(im, re);
  const misfits = Array.from({ length: DIRECTIONS }, (_, at) => {
    const angle = start + (2 * Math.PI * at) / DIRECTIONS;
    const [x, y] = [radius * Math.cos(angle) - re, radius * Math.sin(angle) - im];
    return (ii * x * x - 2 * ri * x * y + rr * y * y) / (rr * ii - ri * ri);
  });
  const least = Math.min(...misfits);
  if (least > BEYOND_DOUBT ** 2) return 0;
  const best = misfits.indexOf(least);
  const turns = misfits.flatMap((misfit, at) =>
    misfit < least + RULED_OUT ? [(2 * Math.PI * (at - best)) / DIRECTIONS] : [],
  );
  // That arc reaches three standard deviations each way, and the bend grows with the square.
  const depth = Math.abs(radius) * Math.max(...turns.map((turn) => 1 - Math.cos(turn)));
  const eitherWay = depth > Math.abs(radius) && depth > BEYOND_DOUBT * noise;
  return eitherWay ? Infinity : depth / 3;
}
