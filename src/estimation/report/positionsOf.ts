import type { Positions } from "../../grid/equipment.ts";
import type { ExaminedTrial, Trials } from "../findings/trials.ts";
import type { Fit } from "../fit/leastSquares.ts";
import { tapPositionsIn } from "../fit/moveTaps.ts";

/** In χ². A shunt whose steps all fit as well as this is not seen by any reading. */
const UNSEEN = 1e-4;

/** Where a fit has the taps and shunts. One that nothing reports, and that no reading depends on, is not known. */
export function positionsOf({ circuit, reported }: Trials, { equipment }: ExaminedTrial, fit: Fit): Positions {
  const { tapSensor, shuntSensor } = reported.equipment;
  const taps = tapPositionsIn(circuit, fit.premises, fit.state);
  circuit.network.tapped.forEach((branch, at) => {
    if (tapSensor[branch] < 0 && equipment.tapVariance[at] === Infinity) taps[branch] = NaN;
  });
  const { shuntStart: start, shuntMisfit: misfit } = equipment;
  const shunts = fit.premises.wiring.parameters.positions.shunts.map((steps, shunt) => {
    let isKnown = shuntSensor[shunt] >= 0;
    for (let at = start[shunt]; at < start[shunt + 1]; at++) isKnown ||= Math.abs(misfit[at]) > UNSEEN;
    return isKnown ? steps : NaN;
  });
  return { taps, shunts };
}
