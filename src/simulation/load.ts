import type { Grid } from "../grid/grid.ts";
import { cutIntoZones, ZONE_COUNT } from "./cutIntoZones.ts";
import { Random } from "./random.ts";

/** Load counts time in steps of five minutes, which is also the usual time between scans. */
export const STEP_MS = 300_000;
export const STEPS_PER_DAY = 288;

/** The share of its deviation that a bus keeps from one step to the next. */
const PERSISTENCE = 0.95;

export interface LoadModel {
  /** A zone's load, as a share of the model's, some steps after the start. */
  readonly level: (zone: number, step: number) => number;
  /** The standard deviation of each bus's load about its zone's level, as a share of that. */
  readonly wander: number;
}

/** 95% of the model's load, swinging by 2% each way in a day. */
export const gentleLoad: LoadModel = {
  level: (_, step) => 0.95 * (1 + 0.02 * Math.sin((2 * Math.PI * step) / STEPS_PER_DAY)),
  wander: 0.005,
};

/** Each zone follows one series of shares of peak load, five minutes apart and joined by straight lines.
 * A series that runs out begins again.
 */
export function measuredLoad(zones: readonly Float64Array[], firstStep = 0): LoadModel {
  const level = (zone: number, step: number): number => {
    const series = zones[zone % zones.length];
    const whole = Math.floor(step);
    const [before, after] = [0, 1].map((ahead) => series[(firstStep + whole + ahead) % series.length]);
    return before + (step - whole) * (after - before);
  };
  return { level, wander: 0.02 };
}

/** The load of every bus as time passes. */
export class Load {
  step = 0;
  private readonly model: LoadModel;
  private readonly random: Random;
  private readonly zoneOf: Int32Array;
  /** For each bus, in standard deviations. */
  private readonly deviation: Float64Array;
  /** For each zone, the product of its jumps so far. */
  private readonly jumps = new Float64Array(ZONE_COUNT).fill(1);

  constructor(grid: Grid, model: LoadModel, seed: number) {
    this.model = model;
    this.random = new Random(seed, "load");
    this.zoneOf = cutIntoZones(grid, this.random);
    this.deviation = Float64Array.from(grid.buses, () => this.random.normal());
  }

  advance(steps: number): void {
    const { deviation, random } = this;
    const kept = PERSISTENCE ** steps;
    const fresh = Math.sqrt(1 - kept ** 2);
    for (let bus = 0; bus < deviation.length; bus++) deviation[bus] = kept * deviation[bus] + fresh * random.normal();
    this.step += steps;
  }

  /** Raises a zone's load for good, and returns its buses. Without a zone given, one is drawn with `random`. */
  jump(size: number, zone: number | null, random: Random): number[] {
    const chosen = zone ?? random.sample([...new Set(this.zoneOf)], 1)[0];
    this.jumps[chosen] *= 1 + size;
    return [...this.zoneOf.keys()].filter((bus) => this.zoneOf[bus] === chosen);
  }

  /** Each bus's load as a share of the model's. */
  factors(): Float64Array {
    const levels = this.jumps.map((jump, zone) => jump * this.model.level(zone, this.step));
    return this.deviation.map((deviation, bus) => levels[this.zoneOf[bus]] * (1 + this.model.wander * deviation));
  }
}
