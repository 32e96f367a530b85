import { NOMINAL_NOISE } from "../../grid/sensor.ts";
import type { Circuit } from "../circuit.ts";
import { isAngle, isVoltage, Kind, predictReadings, wrapAngle } from "../model/meters.ts";
import { branchOffset } from "../model/network.ts";
import { revised, type Premises } from "../model/premises.ts";
import { rewired, seriesCurrents, terminalCurrents } from "../model/wiring.ts";
import type { ProgramReport } from "../snapshot.ts";
import { poseProgram } from "./poseProgram.ts";
import { type ProgramSolution, solveProgram } from "./solveProgram.ts";

/** What the linear program's slacks say, each as a multiple of its alarm threshold. */
export interface LargeSlacks {
  /** With the wrong statuses put right. The circuit's rows are written for these premises. */
  readonly premises: Premises;
  readonly state: Float64Array;
  /** Of the program as the scan reported it. */
  readonly report: ProgramReport;
  /** For each sensor; NaN without a reading. */
  readonly meterSlack: Float64Array;
  /** For each branch, under the reported statuses. Those of 1 or more were flipped. */
  readonly branchSlack: Float64Array;
}

/** In standard deviations. The program piles the noise of several rows onto one, so this is far above a normal tail. */
export const METER_ALARM = 25;
/** In typical standard deviations of a power reading. */
const BRANCH_ALARM = 30;
/** Per unit. Rows linearised about a guess this far off are wrong by a tenth of the noise. */
const GUESS_TOLERANCE = 0.01;
const MOST_SOLVES = 4;

export interface SlackOptions {
  readonly solve?: (circuit: Circuit, guess: Float64Array) => Promise<ProgramSolution | null> | ProgramSolution | null;
  /** Asked before each solve after the first. */
  readonly mayRefine?: () => boolean;
}

/** The paper's snapshot estimate. Null if no solver converges. */
export async function findLargeSlacks(
  circuit: Circuit,
  reported: Premises,
  { solve = solveProgram, mayRefine = () => true }: SlackOptions = {},
): Promise<LargeSlacks | null> {
  let premises = reported;
  let posed = poseProgram(circuit, premises);
  const first = await solve(circuit, posed.guess);
  if (!first) return null;
  const branchSlack = branchSlacks(circuit, premises, first.state);
  let { state } = first;

  // A branch's slack leaves out its charging, which would look like bad data: so solve again with the status flipped.
  let flipped = branchSlack.some((slack) => slack >= 1);
  for (let solves = 1; solves < MOST_SOLVES && mayRefine(); solves++) {
    if (!flipped && (posed.exact || furthest(circuit, state, posed.guess) < GUESS_TOLERANCE)) break;
    let guess: Float64Array | undefined = state;
    if (flipped) {
      const closed = premises.wiring.closed.map((isClosed, branch) =>
        branchSlack[branch] >= 1 ? 1 - isClosed : isClosed,
      );
      premises = revised(circuit, premises, premises.readings, closed);
      const sameIslands = premises.partition.count === reported.partition.count;
      guess = sameIslands ? rewired(state, reported.wiring, premises.wiring) : undefined;
      flipped = false;
    }
    posed = poseProgram(circuit, premises, { guess });
    const again = await solve(circuit, posed.guess);
    if (!again) return null;
    state = again.state;
  }
  const meterSlack = meterSlacks(circuit, premises, state);
  return { premises, state, report: first.report, meterSlack, branchSlack };
}

function furthest({ network }: Circuit, state: Float64Array, guess: Float64Array): number {
  let squared = 0;
  for (let at = 0; at < 4 * network.busCount; at += 4) {
    squared = Math.max(squared, (state[at] - guess[at]) ** 2 + (state[at + 1] - guess[at + 1]) ** 2);
  }
  return Math.sqrt(squared);
}

/** An RTU's row carries twice its voltmeter's relative error, and the slack for it may land anywhere at the bus. */
function rowNoiseAtBuses({ network }: Circuit, current: Float64Array): Float64Array {
  const sizeAt = (terminal: number): number => Math.sqrt(current[2 * terminal] ** 2 + current[2 * terminal + 1] ** 2);
  const noise = Float64Array.from({ length: network.busCount }, (_, bus) => sizeAt(bus));
  network.from.forEach((from, branch) => {
    const size = sizeAt(network.busCount + 2 * branch);
    noise[from] = Math.max(noise[from], size);
    noise[network.to[branch]] = Math.max(noise[network.to[branch]], size);
  });
  return noise.map((size) => NOMINAL_NOISE * size);
}

function meterSlacks(
  circuit: Circuit,
  { wiring, readings, stdDev: noise, live }: Premises,
  state: Float64Array,
): Float64Array {
  const { meters } = circuit;
  const current = terminalCurrents(wiring, state);
  const rowNoise = rowNoiseAtBuses(circuit, current);
  return predictReadings(meters, state, current).map((predicted, sensor) => {
    const [kind, bus, terminal] = [meters.kind[sensor], meters.bus[sensor], meters.terminal[sensor]];
    let residual = readings[sensor] - predicted;
    let stdDev = noise[sensor];
    if (isAngle(kind)) residual = live[bus] * wrapAngle(residual);
    if (kind === Kind.CURRENT_ANGLE) {
      const size = Math.hypot(current[2 * terminal], current[2 * terminal + 1]);
      residual *= size;
      stdDev = Math.hypot(size * stdDev, meters.typicalNoise);
    }
    const least = isVoltage(kind) ? NOMINAL_NOISE / 10 : rowNoise[bus];
    return Math.abs(residual) / (METER_ALARM * Math.hypot(stdDev, least));
  });
}

function branchSlacks({ grid, network, meters }: Circuit, { wiring }: Premises, state: Float64Array): Float64Array {
  const series = seriesCurrents(wiring, state);
  const ohmic = seriesCurrents({ ...wiring, closed: new Uint8Array(network.branchCount).fill(1) }, state);
  const { from, to, stiff } = network;
  const { turns } = wiring.parameters;
  return Float64Array.from(wiring.closed, (closed, branch) => {
    if (grid.branches[branch].removed) return 0;
    const own = branchOffset(network, branch);
    const slack = Math.hypot(state[own], state[own + 1]);
    const alarm = BRANCH_ALARM * meters.typicalNoise;
    const [f, t, a, b] = [4 * from[branch], 4 * to[branch], turns[2 * branch], turns[2 * branch + 1]];
    const drop = Math.hypot(a * state[f] - b * state[f + 1] - state[t], a * state[f + 1] + b * state[f] - state[t + 1]);
    if (stiff[branch]) {
      const apart = drop / (BRANCH_ALARM * NOMINAL_NOISE);
      return closed ? (slack < alarm ? apart : 0) : apart < 1 ? slack / alarm : 0;
    }
    // A wrong status's slack takes away most of the branch's current, or supplies most of what Ohm's law would.
    const leftOver = closed
      ? Math.hypot(series[2 * branch], series[2 * branch + 1])
      : Math.hypot(ohmic[2 * branch] - 2 * state[own], ohmic[2 * branch + 1] - 2 * state[own + 1]);
    return Math.min(slack / alarm, slack / leftOver || 0);
  });
}
