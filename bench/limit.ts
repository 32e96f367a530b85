import type { Admittance, Grid } from "../src/grid/grid.ts";
import { closedFlags } from "../src/grid/islands.ts";
import { type AnalogKind, isAnalog, type Sensor, unitsPerUnit } from "../src/grid/sensor.ts";
import { analysePattern } from "../src/numeric/factorPattern.ts";
import { BlockLu } from "../src/simulation/flow/blockLu.ts";
import type { SimulatedTick } from "../src/simulation/scenario.ts";
import type { Voltages } from "../src/simulation/scoring.ts";
import { hasImpedance, twoPort } from "../src/simulation/flow/twoPort.ts";

/** Per unit of current. Thirty times below a meter's noise is as good as exact, and keeps the gain matrix solvable. */
const EXACT = 3e-5;

/** Holds what no reading determines, such as the common angle, as a standard deviation of 0.03 per unit would. */
const DAMPING = 1e3;

const MOST_ITERATIONS = 10;

/** Per unit: what is left after so short a step is far below the errors being measured. */
const STEP_TOLERANCE = 3e-6;

/** Where a current is measured: it is the sum of y·V over the terms whose branch, if any, is closed. */
interface Terminal {
  /** The first is the terminal's own bus. */
  readonly terms: readonly { readonly bus: number; readonly branch: number | null; y: Admittance }[];
  /** Where each pair of terms lies in the gain matrix. */
  readonly blocks: number[];
}

/** A value, and its derivatives by the real and imaginary parts of the terminal's voltage and then of its current. */
type Linearised = readonly [value: number, e: number, f: number, c: number, d: number];
type Quantity = (e: number, f: number, c: number, d: number) => Linearised;

const QUANTITIES: Readonly<Record<AnalogKind, Quantity>> = {
  VOLTAGE_MAGNITUDE: (e, f) => [Math.hypot(e, f), e / Math.hypot(e, f), f / Math.hypot(e, f), 0, 0],
  VOLTAGE_ANGLE: (e, f) => [Math.atan2(f, e), -f / (e * e + f * f), e / (e * e + f * f), 0, 0],
  ACTIVE_POWER: (e, f, c, d) => [e * c + f * d, c, d, e, f],
  REACTIVE_POWER: (e, f, c, d) => [f * c - e * d, -d, c, f, -e],
  CURRENT_MAGNITUDE: (_e, _f, c, d) => [Math.hypot(c, d), 0, 0, c / Math.hypot(c, d), d / Math.hypot(c, d)],
  CURRENT_ANGLE: (_e, _f, c, d) => [Math.atan2(d, c), 0, 0, -d / (c * c + d * d), c / (c * c + d * d)],
};

/**
 * The best that an estimator can do on one scan: weighted least squares that is told the true statuses, taps,
 * banks and impedances and which readings are bad, and starts from the true state. It is the textbook method,
 * Gauss-Newton on the normal equations, and shares no model with src/estimation.
 * The grid must be one live island without switches.
 */
export class Limit {
  private grid: Grid;
  private readonly atBus: readonly Terminal[];
  private readonly sensors: readonly Sensor[];
  private readonly terminalOf: readonly Terminal[];
  private readonly zeroInjections: readonly Terminal[];
  private readonly gain: BlockLu;

  constructor(grid: Grid, sensors: readonly Sensor[]) {
    if (!grid.branches.every(hasImpedance)) throw new Error("The limit is not worked out for grids with switches.");
    const { atBus, atEnd } = terminalsOf(grid);
    const injecting = new Set(grid.injectors.map(({ bus }) => bus));
    this.grid = grid;
    this.atBus = atBus;
    this.sensors = sensors;
    this.zeroInjections = atBus.filter((_, bus) => !injecting.has(bus));
    this.terminalOf = sensors.map(({ bus, branch }) =>
      branch === null ? atBus[bus] : atEnd[2 * branch + Number(grid.branches[branch].to === bus)],
    );

    const pairsOf = ({ terms }: Terminal): number[][] => terms.flatMap((a) => terms.map((b) => [a.bus, b.bus]));
    const pairs = atBus.flatMap(pairsOf);
    const [rows, columns] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
    this.gain = new BlockLu(analysePattern(grid.buses.length, rows, columns));
    for (const terminal of [...atBus, ...atEnd]) {
      for (const [row, column] of pairsOf(terminal)) terminal.blocks.push(this.gain.blockAt(row, column));
    }
  }

  /** With `grid`, it takes that one's admittances in place of the true ones. */
  estimate({ scan, truth, planted, world }: SimulatedTick, grid: Grid = world.grid): Voltages {
    const { sensors, gain } = this;
    if (grid !== this.grid) this.retune(grid);
    const bad = new Set([...planted.badSensors, ...world.brokenMeters.map(({ sensor }) => sensor)]);
    const closed = closedFlags(grid, truth.openBranches);
    const perUnit = sensors.map(({ kind }) => 1 / unitsPerUnit(kind, grid.baseMva));
    const readings = scan.values.map((value, sensor) => value * sensors[sensor].scale * perUnit[sensor]);
    const state = onScanClock(truth, sensors, readings);

    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const equations = new NormalEquations(gain, state, closed);
      sensors.forEach(({ kind, stdDev }, sensor) => {
        if (!isAnalog(kind) || bad.has(sensor)) return;
        const terminal = this.terminalOf[sensor];
        const [e, f, c, d] = equations.phasorsAt(terminal);
        const row = QUANTITIES[kind](e, f, c, d);
        const residual = readings[sensor] - row[0];
        const turns = kind.endsWith("ANGLE") ? Math.round(residual / (2 * Math.PI)) : 0;
        const floor = kind === "CURRENT_ANGLE" ? EXACT / Math.hypot(c, d) : 0;
        equations.add(terminal, row, residual - 2 * Math.PI * turns, Math.max(stdDev * perUnit[sensor], floor));
      });
      for (const terminal of this.zeroInjections) {
        const [, , c, d] = equations.phasorsAt(terminal);
        equations.add(terminal, [c, 0, 0, 1, 0], -c, EXACT);
        equations.add(terminal, [d, 0, 0, 0, 1], -d, EXACT);
      }
      const step = equations.solve();
      step.forEach((change, at) => (state[at] += change));
      if (step.every((change) => Math.abs(change) < STEP_TOLERANCE)) break;
    }
    return {
      voltageReal: state.filter((_, at) => at % 2 === 0),
      voltageImaginary: state.filter((_, at) => at % 2 === 1),
    };
  }

  /** A branch's ends share their terms with its buses. */
  private retune(grid: Grid): void {
    this.grid = grid;
    terminalsOf(grid).atBus.forEach(({ terms }, bus) => {
      terms.forEach(({ y }, at) => (this.atBus[bus].terms[at].y = y));
    });
  }
}

/** Hᵀ W H Δx = Hᵀ W r at one state, which holds each bus's real and imaginary voltage in turn. */
class NormalEquations {
  private readonly gain: BlockLu;
  private readonly state: Float64Array;
  private readonly closed: Uint8Array;
  private readonly rightSide: Float64Array;
  private readonly gradient: number[] = [];

  constructor(gain: BlockLu, state: Float64Array, closed: Uint8Array) {
    this.gain = gain;
    this.state = state;
    this.closed = closed;
    this.rightSide = new Float64Array(state.length);
    gain.values.fill(0);
    for (let bus = 0; 2 * bus < state.length; bus++) {
      gain.values[gain.blockAt(bus, bus)] = gain.values[gain.blockAt(bus, bus) + 3] = DAMPING;
    }
  }

  phasorsAt({ terms }: Terminal): [e: number, f: number, c: number, d: number] {
    const { state, closed } = this;
    let [c, d] = [0, 0];
    for (const { bus, branch, y } of terms) {
      if (branch !== null && !closed[branch]) continue;
      c += y.g * state[2 * bus] - y.b * state[2 * bus + 1];
      d += y.g * state[2 * bus + 1] + y.b * state[2 * bus];
    }
    return [state[2 * terms[0].bus], state[2 * terms[0].bus + 1], c, d];
  }

  add({ terms, blocks }: Terminal, [, byE, byF, byC, byD]: Linearised, residual: number, stdDev: number): void {
    const { gradient: h, rightSide, closed } = this;
    const { values } = this.gain;
    terms.forEach(({ bus, branch, y }, at) => {
      const on = branch === null ? 1 : closed[branch];
      h[2 * at] = (on * (byC * y.g + byD * y.b) + (at === 0 ? byE : 0)) / stdDev;
      h[2 * at + 1] = (on * (byD * y.g - byC * y.b) + (at === 0 ? byF : 0)) / stdDev;
      rightSide[2 * bus] += (h[2 * at] * residual) / stdDev;
      rightSide[2 * bus + 1] += (h[2 * at + 1] * residual) / stdDev;
    });
    for (let a = 0, pair = 0; a < 2 * terms.length; a += 2) {
      for (let b = 0; b < 2 * terms.length; b += 2) {
        const block = blocks[pair++];
        values[block] += h[a] * h[b];
        values[block + 1] += h[a] * h[b + 1];
        values[block + 2] += h[a + 1] * h[b];
        values[block + 3] += h[a + 1] * h[b + 1];
      }
    }
  }

  solve(): Float64Array {
    this.gain.factorise();
    this.gain.solve(this.rightSide);
    return this.rightSide;
  }
}

/** Each bus's injection, and each branch's two ends in turn. */
function terminalsOf(grid: Grid): { atBus: Terminal[]; atEnd: Terminal[] } {
  const atEnd = grid.branches.flatMap((element, branch) => {
    const { fromFrom, fromTo, toFrom, toTo } = twoPort(element);
    const end = (bus: number, own: Admittance, far: number, transfer: Admittance): Terminal => ({
      terms: [
        { bus, branch, y: own },
        { bus: far, branch, y: transfer },
      ],
      blocks: [],
    });
    return [end(element.from, fromFrom, element.to, fromTo), end(element.to, toTo, element.from, toFrom)];
  });
  const termsAt = grid.buses.map(({ shunt }, bus): Terminal["terms"][number][] => [{ bus, branch: null, y: shunt }]);
  for (const { terms } of atEnd) termsAt[terms[0].bus].push(...terms);
  return { atBus: termsAt.map((terms) => ({ terms, blocks: [] })), atEnd };
}

/** The true voltages, turned to agree with the scan's first voltage angle. */
function onScanClock(truth: Voltages, sensors: readonly Sensor[], readings: Float64Array): Float64Array {
  const { voltageReal: real, voltageImaginary: imaginary } = truth;
  const first = sensors.findIndex(({ kind }) => kind === "VOLTAGE_ANGLE");
  const turn = first < 0 ? 0 : readings[first] - Math.atan2(imaginary[sensors[first].bus], real[sensors[first].bus]);
  const state = new Float64Array(2 * real.length);
  real.forEach((_, bus) => {
    state[2 * bus] = real[bus] * Math.cos(turn) - imaginary[bus] * Math.sin(turn);
    state[2 * bus + 1] = real[bus] * Math.sin(turn) + imaginary[bus] * Math.cos(turn);
  });
  return state;
}
