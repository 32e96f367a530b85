import type { Circuit } from "../circuit.ts";
import { Kind, loneCurrents, without } from "../model/meters.ts";
import type { Premises } from "../model/premises.ts";
import { terminalCurrents } from "../model/wiring.ts";
import { fitAfresh } from "./startingState.ts";

/** A current within this many standard deviations of zero may flow either way. */
const EITHER_WAY = 4;
/** In the ammeter's standard deviations: how far its circle may bend away from the tangent within the doubt. */
const MOST_BEND = 2;

/**
 * The current magnitudes without an angle whose current the other readings leave so open that it could lie at either
 * of two places on the circle. A fit would pick one, and claim to know it as well as the ammeter does.
 */
export function ambiguousCurrents(circuit: Circuit, premises: Premises): number[] {
  const { meters, covariance } = circuit;
  const lone = loneCurrents(meters, premises.readings).filter((one) => meters.kind[one] === Kind.CURRENT_MAGNITUDE);
  const fit = lone.length > 0 && fitAfresh(circuit, { ...premises, readings: without(premises.readings, lone) });
  if (!fit) return [];
  covariance.update();
  const current = terminalCurrents(premises.wiring, fit.state);
  return lone.filter((sensor) => {
    const terminal = meters.terminal[sensor];
    const stdDev = meters.stdDev[sensor];
    const size = Math.hypot(current[2 * terminal], current[2 * terminal + 1]);
    const angle = Math.atan2(current[2 * terminal + 1], current[2 * terminal]);
    const along = Math.sqrt(covariance.varianceOfCurrent(terminal, Math.cos(angle), Math.sin(angle)));
    const across = Math.sqrt(covariance.varianceOfCurrent(terminal, -Math.sin(angle), Math.cos(angle)));
    const radius = Math.max(size, premises.readings[sensor]);
    // A reading beyond all doubt is bad data, or the sign of a wrong status, and must stay to be found.
    if (Math.abs(premises.readings[sensor] - size) > 2 * EITHER_WAY * Math.hypot(along, across, stdDev)) return false;
    return (along > stdDev && size < EITHER_WAY * along) || across ** 2 / (2 * radius) > MOST_BEND * stdDev;
  });
}
