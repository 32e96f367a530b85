import { addMultiple } from "../../numeric/addMultiple.ts";
import type { Circuit } from "../circuit.ts";
import { LinearRows } from "../linear/linearRows.ts";
import { flatStart, isPlausibleVoltage } from "../model/flatStart.ts";
import { has, Kind, kindsAt, loneCurrents, without } from "../model/meters.ts";
import type { Premises } from "../model/premises.ts";
import { currentMismatch } from "../model/wiring.ts";
import { fitLeastSquares, repeatFit, solveRows, type Fit, type FitOptions } from "./leastSquares.ts";

/** Per unit. A voltage that has shrunk below this has lost its angle too. */
const FAINT_VOLTAGE = 0.02;

type Start = (circuit: Circuit, premises: Premises) => Float64Array;

/**
 * A fit without an earlier one to start from. The rows of ckt-GSE lead close to the answer, except that a lone P or Q
 * means something else at the guessed angle than at the true one. So then a flat start is tried too, if need be.
 */
export function fitAfresh(circuit: Circuit, premises: Premises, options?: FitOptions): Fit | null {
  const first = fitLeastSquares(circuit, premises, startingState(circuit, premises), options);
  if (first && (first.chiSquare < circuit.meters.count || !hasLonePower(circuit, premises))) return first;
  const second = fitLeastSquares(circuit, premises, startingState(circuit, premises, flatStart), options);
  if (!first || (second && second.chiSquare < first.chiSquare)) return second;
  return repeatFit(circuit, first, options);
}

/** A state from which to fit. Half a current phasor fits two directions of flow, so the other readings choose first. */
export function startingState(circuit: Circuit, premises: Premises, start: Start = linearPass): Float64Array {
  const lone = loneCurrents(circuit.meters, premises.readings);
  if (lone.length === 0) return start(circuit, premises);
  const others = { ...premises, readings: without(premises.readings, lone) };
  const first = start(circuit, others);
  return fitLeastSquares(circuit, others, first)?.state ?? first;
}

function hasLonePower({ meters }: Circuit, { readings }: Premises): boolean {
  for (let terminal = 0; terminal + 1 < meters.terminalStart.length; terminal++) {
    const kinds = kindsAt(meters, readings, terminal);
    if (has(kinds, Kind.ACTIVE_POWER) !== has(kinds, Kind.REACTIVE_POWER)) return true;
  }
  return false;
}

/** Least squares on the rows of ckt-GSE, which need no guess at the angles beyond a flat start. */
function linearPass(circuit: Circuit, premises: Premises): Float64Array {
  const { rows } = circuit;
  const flat = flatStart(circuit, premises);
  const writer = new LinearRows(circuit, premises, flat, "ROUGH");
  writer.write();
  const residual = new Float64Array(rows.count);
  addMultiple(residual, -1, rows.slacksAt(flat));
  const state = flat.slice();
  addMultiple(state, 1, solveRows(circuit, residual, currentMismatch(premises.wiring, flat, writer.current)).step);

  const sizeAt = (bus: number): number => Math.sqrt(state[4 * bus] ** 2 + state[4 * bus + 1] ** 2);
  if (premises.live.every((live, bus) => !live || isPlausibleVoltage(sizeAt(bus)))) return state;

  // Gross errors, or too few readings, shrink these rows' solution towards zero. Its angles are still a guide.
  premises.live.forEach((live, bus) => {
    const size = sizeAt(bus);
    if (live && size > FAINT_VOLTAGE) flat.set([state[4 * bus] / size, state[4 * bus + 1] / size], 4 * bus);
  });
  return flat;
}
