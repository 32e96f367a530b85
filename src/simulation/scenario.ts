import type { Positions } from "../grid/equipment.ts";
import { GridtruthError } from "../grid/errors.ts";
import { type Grid, openInModel } from "../grid/grid.ts";
import type { Scan } from "../grid/scan.ts";
import { isAnalog, type Sensor } from "../grid/sensor.ts";
import { dispatch } from "./flow/dispatch.ts";
import { exactReadings } from "./meters/exactReadings.ts";
import { chooseLocalTargets, moveLoad } from "./falseLoad.ts";
import type { Flaw } from "./flaws.ts";
import type { GridState } from "./flow/gridState.ts";
import { gentleLoad, Load, type LoadModel, STEP_MS, STEPS_PER_DAY } from "./load.ts";
import { PowerFlow, solvePowerFlow } from "./flow/powerFlow.ts";
import { Random } from "./random.ts";
import { chooseWrongStatuses, misreport, misreportSensors, spoilReadings } from "./randomFaults.ts";
import { Regulation } from "./Regulation.ts";
import type { AttackEvent, Event, Schedule } from "./schedule.ts";
import { Switching } from "./switching.ts";
import { type Biases, type BrokenMeter, Telemetry } from "./meters/Telemetry.ts";
import { drawModelErrors, type GrossError, type ImpedanceFactors, trueGrid } from "./trueGrid.ts";

export interface ScenarioOptions {
  readonly ticks: number;
  readonly seed?: number;
  readonly load?: LoadModel;
  readonly schedule?: Schedule;
  /** Turns each scan's phasors by a random angle. */
  readonly turnPhasors?: boolean;
  /** False keeps the model's topology throughout. */
  readonly switching?: boolean;
  /** For how many ticks one line stays open before it closes and another opens. */
  readonly openLineTicks?: number;
  /** The time of the first scan, in milliseconds since 1970 UTC. */
  readonly start?: number;
  /** The time between scans. */
  readonly intervalMs?: number;
  readonly flaws?: readonly Flaw[];
  /** With the flaw "broken-meters", the tick in which they break. */
  readonly metersBreakAt?: number;
}

/** What the flaws have made of the grid and its meters. It is the same object from tick to tick until it changes. */
export interface World {
  /** With its true impedances, and its taps and banks where they stand. */
  readonly grid: Grid;
  readonly positions: Positions;
  /** Gross errors included. */
  readonly factors: ImpedanceFactors;
  readonly grossErrors: readonly GrossError[];
  readonly brokenMeters: readonly BrokenMeter[];
  readonly biases: Biases;
}

export interface PlantedAttack {
  readonly kind: AttackEvent["kind"];
  /** The share of load that is falsified; 0 for a replay. */
  readonly size: number;
  /** For a local attack, the two buses whose load seems lower and then the two whose load seems higher. */
  readonly buses: readonly number[];
}

export interface Planted {
  readonly badSensors: readonly number[];
  readonly wrongStatuses: readonly number[];
  readonly attack: PlantedAttack | null;
  /** No fault, but a real change that began in this tick. */
  readonly loadJump: { readonly size: number; readonly buses: readonly number[] } | null;
}

export interface SimulatedTick {
  readonly index: number;
  readonly scan: Scan;
  readonly truth: GridState;
  /** The true topology is not that of the tick before. */
  readonly switched: boolean;
  readonly planted: Planted;
  readonly world: World;
}

type Readings = Pick<Scan, "values" | "openBranches">;

const DEFAULTS = {
  seed: 1,
  load: gentleLoad,
  schedule: [],
  turnPhasors: false,
  switching: true,
  openLineTicks: 60,
  start: Date.UTC(2025, 2, 3),
  intervalMs: STEP_MS,
  flaws: [],
  metersBreakAt: 0,
};

/** A grid's life, one tick at a time. Load, switching and noise do not depend on the faults and attacks planted. */
export function* scenario(grid: Grid, sensors: readonly Sensor[], options: ScenarioOptions): Generator<SimulatedTick> {
  if (grid.injectors.every(({ kind }) => kind === "LOAD")) {
    throw new GridtruthError(
      "BAD_USER_INPUT",
      "The model has no generator in service, so there is nothing to simulate.",
    );
  }
  const simulation = new Simulation(grid, sensors, { ...DEFAULTS, ...options });
  for (let index = 0; index < options.ticks; index++) yield simulation.next(index);
}

class Simulation {
  private readonly grid: Grid;
  private readonly sensors: readonly Sensor[];
  private readonly options: Required<ScenarioOptions>;
  private readonly powerFlow: PowerFlow;
  private readonly load: Load;
  private readonly switching: Switching;
  private readonly regulation: Regulation;
  private readonly telemetry: Telemetry;
  private readonly noise: Random;
  private readonly faults: Random;
  private readonly eventsAt = new Map<number, Event[]>();
  /** The ticks that a replay attack will send again; null until they have happened. */
  private readonly recordings = new Map<number, Readings | null>();
  private world: World;
  private last: SimulatedTick | null = null;

  constructor(grid: Grid, sensors: readonly Sensor[], options: Required<ScenarioOptions>) {
    this.grid = grid;
    this.sensors = sensors;
    this.options = options;
    const { flaws, seed } = options;
    this.regulation = new Regulation(grid, flaws, seed);
    this.telemetry = new Telemetry(sensors, flaws, seed);
    const { factors, grossErrors } = drawModelErrors(grid, () => solvePowerFlow(grid), flaws, seed);
    const positions = this.regulation.inModel;
    const { biases, brokenMeters } = this.telemetry;
    const actual = flaws.length > 0 ? trueGrid(grid, positions, factors) : grid;
    this.world = { grid: actual, positions, factors, grossErrors, brokenMeters, biases };
    this.powerFlow = new PowerFlow(grid);
    this.load = new Load(grid, options.load, options.seed);
    this.switching = new Switching(grid, options.seed, options.openLineTicks);
    this.noise = new Random(options.seed, "noise");
    this.faults = new Random(options.seed, "faults");
    for (const { tick, event } of options.schedule) {
      this.eventsAt.set(tick, [...(this.eventsAt.get(tick) ?? []), event]);
      if (event.kind === "REPLAY_ATTACK") this.recordings.set(tick - event.ticksBack, null);
    }
  }

  next(index: number): SimulatedTick {
    const { grid, sensors, faults } = this;
    const events = this.eventsAt.get(index) ?? [];
    const loadJump = this.moveOn(index, events);
    const truth = this.solveTruth(index);
    const time = this.options.start + Math.round(this.load.step * STEP_MS);
    const switched = this.last !== null && this.last.truth.openBranches.join() !== truth.openBranches.join();
    const read = this.drawErrors(time, truth, switched);
    if (this.recordings.has(index)) this.recordings.set(index, read(truth));

    const attackEvent = onlyAttack(index, events);
    const { attack, readings } = attackEvent
      ? this.falsify(index, attackEvent, truth, read)
      : { attack: null, readings: read(truth) };
    if (attack && sensors.some(({ secured }) => secured)) {
      read(truth).values.forEach((value, sensor) => sensors[sensor].secured && (readings.values[sensor] = value));
    }
    this.telemetry.holdValues(readings.values);
    const badData = events.filter((event) => event.kind === "BAD_DATA");
    const badSensors = spoilReadings(grid, sensors, readings.values, badData, faults);
    const wrongStatuses = events.some((event) => event.kind === "WRONG_STATUSES")
      ? chooseWrongStatuses(grid, truth, this.switching.openLine, faults)
      : [];
    misreportSensors(sensors, readings.values, wrongStatuses);

    const scan = { time, values: readings.values, openBranches: misreport(readings.openBranches, wrongStatuses) };
    const planted = { badSensors, wrongStatuses, attack, loadJump };
    this.last = { index, scan, truth, switched, planted, world: this.world };
    return this.last;
  }

  /** Lets time pass, the load change, and taps, banks and meters do as the flaws have it. */
  private moveOn(index: number, events: readonly Event[]): Planted["loadJump"] {
    let intervals = index === 0 ? 0 : 1;
    let loadJump: Planted["loadJump"] = null;
    for (const event of events) {
      if (event.kind === "GAP") intervals += event.ticks;
      if (event.kind !== "LOAD_JUMP") continue;
      const random = new Random(this.options.seed, `jump ${index}`);
      loadJump = { size: event.size, buses: this.load.jump(event.size, event.zone, random) };
    }
    const { intervalMs, flaws, metersBreakAt } = this.options;
    const steps = (intervals * intervalMs) / STEP_MS;
    this.load.advance(steps);

    const positions = this.regulation.move(this.world.positions, steps / STEPS_PER_DAY);
    if (positions !== this.world.positions) {
      this.world = { ...this.world, positions, grid: trueGrid(this.grid, positions, this.world.factors) };
    }
    if (index === metersBreakAt && flaws.includes("broken-meters")) {
      this.telemetry.breakMeters(this.grid, solvePowerFlow(this.grid));
      this.world = { ...this.world, brokenMeters: this.telemetry.brokenMeters };
    }
    return loadJump;
  }

  private solveTruth(index: number): GridState {
    const injections = dispatch(this.grid, this.load.factors());
    this.powerFlow.retune(this.world.grid);
    const start = this.last?.truth ?? this.powerFlow.solve({ injections }) ?? unsolvable(index, "load");
    const solve = (openBranches: readonly number[]): GridState | null =>
      this.powerFlow.solve({ injections, openBranches, start });
    const truth = this.options.switching ? this.switching.next(index, start, solve) : solve(openInModel(this.grid));
    return truth ?? unsolvable(index, "load");
  }

  /** Draws one tick's noise and delays, and returns what the meters then make of a state. */
  private drawErrors(time: number, truth: GridState, switched: boolean): (state: GridState) => Readings {
    const { sensors, noise, telemetry, world, options } = this;
    const turn = noise.uniform(-Math.PI, Math.PI);
    const exactIn = (state: GridState): Float64Array =>
      exactReadings(world.grid, sensors, state, options.turnPhasors ? turn : 0, world.positions);
    const errors = telemetry.drawNoise(noise);
    if (options.flaws.includes("late")) {
      telemetry.addDelays(errors, time, exactIn(truth), switched || world.positions !== this.last?.world.positions);
    }
    return (state) => ({ values: telemetry.measure(exactIn(state), errors), openBranches: state.openBranches });
  }

  private falsify(
    index: number,
    event: AttackEvent,
    truth: GridState,
    read: (state: GridState) => Readings,
  ): { attack: PlantedAttack; readings: Readings } {
    if (event.kind === "REPLAY_ATTACK") {
      const recording = this.recordings.get(index - event.ticksBack);
      if (!recording) {
        throw new GridtruthError("BAD_USER_INPUT", `Tick ${index} has no tick ${event.ticksBack} before it to replay.`);
      }
      const random = new Random(this.options.seed, `replay ${index}`);
      const values = recording.values.map((value, sensor) => {
        const { kind, stdDev, scale } = this.sensors[sensor];
        return isAnalog(kind) ? value + (event.freshNoise * stdDev * random.normal()) / scale : value;
      });
      const readings = { ...recording, values };
      return { attack: { kind: event.kind, size: 0, buses: [] }, readings };
    }

    const { kind, size } = event;
    const buses = event.kind === "LOCAL_ATTACK" ? this.localTargets(event.leastMw) : [];
    const real = this.load.factors();
    const factors = buses.length > 0 ? moveLoad(this.grid, real, buses, size) : real.map((share) => share * (1 - size));
    const injections = dispatch(this.grid, factors);
    const state = this.powerFlow.solve({ injections, openBranches: truth.openBranches, start: truth });
    return { attack: { kind, size, buses }, readings: read(state ?? unsolvable(index, "false load")) };
  }

  private localTargets(leastMw: number): readonly number[] {
    const before = this.last?.planted.attack;
    const targets =
      before?.kind === "LOCAL_ATTACK" ? before.buses : chooseLocalTargets(this.grid, leastMw, this.faults);
    if (targets) return targets;
    throw new GridtruthError(
      "BAD_USER_INPUT",
      `A local attack needs four load buses of ${leastMw} MW or more in one island, and this grid has fewer.`,
    );
  }
}

function onlyAttack(index: number, events: readonly Event[]): AttackEvent | undefined {
  const attacks = events.filter((event): event is AttackEvent => event.kind.endsWith("_ATTACK"));
  if (attacks.length <= 1) return attacks.at(0);
  throw new GridtruthError("BAD_USER_INPUT", `The schedule has ${attacks.length} attacks in tick ${index}; keep one.`);
}

function unsolvable(index: number, what: string): never {
  throw new GridtruthError(
    "BAD_USER_INPUT",
    `The power flow does not converge under the ${what} of tick ${index}. Check that the model's own case is solvable.`,
  );
}
