import { admittanceChange, modelPositions, parametersAt, type Positions } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Corrections } from "../calibration.ts";
import type { Network } from "./network.ts";

/** A network's electrical values with its taps and shunts at some positions. Complex numbers take two places. */
export interface NetworkParameters {
  readonly positions: Positions;
  readonly busShunt: Float64Array;
  readonly impedance: Float64Array;
  /** Zero for a stiff branch. */
  readonly seriesAdmittance: Float64Array;
  /** τ = 1 / (tap · e^(j·shift)), so that the voltage across the impedance is τ·V_from − V_to. */
  readonly turns: Float64Array;
  /** Y_ff, Y_ft, Y_tf and Y_tt of each branch when closed. */
  readonly closedAdmittance: Float64Array;
  /** The part of Y_ff and Y_tt that goes to ground. */
  readonly charging: Float64Array;
  /** What one step of each branch's tap adds to τ and to the impedance. Zero without a tap changer. */
  readonly perStep: Float64Array;
}

/** What the parameters are derived from. */
export interface Model {
  readonly grid: Grid;
  readonly network: Network;
  readonly corrections: Corrections | null;
}

/** With every tap and shunt where the model has it. */
export function modelParameters(model: Model): NetworkParameters {
  const parameters = { positions: modelPositions(model.grid), ...zeroParameters(model.network) };
  parameters.positions.taps.forEach((position, branch) => setBranch(model, parameters, branch, position));
  setBusShunts(model, parameters);
  return parameters;
}

export function zeroParameters({ busCount, branchCount }: Network): Omit<NetworkParameters, "positions"> {
  return {
    busShunt: new Float64Array(2 * busCount),
    impedance: new Float64Array(2 * branchCount),
    seriesAdmittance: new Float64Array(2 * branchCount),
    turns: new Float64Array(2 * branchCount),
    closedAdmittance: new Float64Array(8 * branchCount),
    charging: new Float64Array(4 * branchCount),
    perStep: new Float64Array(4 * branchCount),
  };
}

/** The parameters at other positions. They share with `before` whatever does not change. */
export function repositioned(model: Model, before: NetworkParameters, positions: Positions): NetworkParameters {
  const movedTaps = model.network.tapped.filter((k) => positions.taps[k] !== before.positions.taps[k]);
  const shuntsMoved = positions.shunts.some((steps, shunt) => steps !== before.positions.shunts[shunt]);
  if (movedTaps.length === 0 && !shuntsMoved) return before;

  const after = { ...before, positions };
  if (shuntsMoved) {
    after.busShunt = new Float64Array(before.busShunt.length);
    setBusShunts(model, after);
  }
  if (movedTaps.length > 0) {
    for (const name of BRANCH_ARRAYS) after[name] = before[name].slice();
    for (const branch of movedTaps) setBranch(model, after, branch, positions.taps[branch]);
  }
  return after;
}

const BRANCH_ARRAYS = ["impedance", "seriesAdmittance", "turns", "closedAdmittance", "charging", "perStep"] as const;

function setBusShunts({ grid, network }: Model, { busShunt, positions }: NetworkParameters): void {
  const scale = grid.baseMva / network.baseMva;
  grid.buses.forEach(({ shunt }, bus) => {
    busShunt[2 * bus] = scale * shunt.g;
    busShunt[2 * bus + 1] = scale * shunt.b;
  });
  grid.shunts.forEach((shunt, at) => {
    if (positions.shunts[at] === shunt.steps) return;
    const { g, b } = admittanceChange(shunt, positions.shunts[at]);
    busShunt[2 * shunt.bus] += scale * g;
    busShunt[2 * shunt.bus + 1] += scale * b;
  });
}

/** In steps: short enough to give the slope at a position, and long enough to keep its digits. */
const NUDGE = 1e-3;

// prettier-ignore
function setBranch({ grid, network, corrections }: Model, into: NetworkParameters, k: number, position: number): void {
  const branch = grid.branches[k], scale = grid.baseMva / network.baseMva, learned = corrections?.branches;
  const ofR = (learned?.resistance[k] ?? 1) / scale, ofX = (learned?.reactance[k] ?? 1) / scale;
  const ofCharging = (learned?.charging[k] ?? 1) * scale, ofRatio = learned?.ratio[k] ?? 1;
  const hasTap = !Number.isNaN(position);
  const here = hasTap ? parametersAt(branch, position) : branch;

  const r = here.r * ofR, x = here.x * ofX, tap = here.tap * ofRatio, squared = 1 / tap ** 2;
  const g = network.stiff[k] ? 0 : r / (r * r + x * x), b = network.stiff[k] ? 0 : -x / (r * r + x * x);
  const tr = Math.cos(here.shift) / tap, ti = -Math.sin(here.shift) / tap;
  const fromG = squared * here.fromShunt.g * scale, fromB = squared * here.fromShunt.b * ofCharging;
  const toG = here.toShunt.g * scale, toB = here.toShunt.b * ofCharging;
  const { impedance: z, seriesAdmittance: y, turns, charging, closedAdmittance: Y, perStep } = into;
  z[2 * k] = r; z[2 * k + 1] = x;
  y[2 * k] = g; y[2 * k + 1] = b;
  turns[2 * k] = tr; turns[2 * k + 1] = ti;
  charging[4 * k] = fromG; charging[4 * k + 1] = fromB; charging[4 * k + 2] = toG; charging[4 * k + 3] = toB;
  Y[8 * k] = squared * g + fromG; Y[8 * k + 1] = squared * b + fromB;
  Y[8 * k + 2] = -(tr * g + ti * b); Y[8 * k + 3] = -(tr * b - ti * g);
  Y[8 * k + 4] = -(tr * g - ti * b); Y[8 * k + 5] = -(tr * b + ti * g);
  Y[8 * k + 6] = g + toG; Y[8 * k + 7] = b + toB;
  if (!hasTap) return;

  const next = parametersAt(branch, position + NUDGE);
  perStep[4 * k] = (Math.cos(next.shift) / (next.tap * ofRatio) - tr) / NUDGE;
  perStep[4 * k + 1] = (-Math.sin(next.shift) / (next.tap * ofRatio) - ti) / NUDGE;
  perStep[4 * k + 2] = (next.r * ofR - r) / NUDGE;
  perStep[4 * k + 3] = (next.x * ofX - x) / NUDGE;
}
