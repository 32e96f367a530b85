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
  /** Where given, the zones are this many single substations, and not connected areas. */
  readonly sites?: number;
}

/** 95% of the model's load, swinging by 2% each way in a day. */
export const gentleLoad: LoadModel = {
  level: (_, step) => 0.95 * (1 + 0.02 * Math.sin((2 * Math.PI * step) / STEPS_PER_DAY)),
  wander: 0.005,
};

/** Each zone follows one series of shares of peak load, five minutes apart. */
export function measuredLoad(zones: readonly Float64Array[], firstStep = 0): LoadModel {
  return { level: (zone, step) => interpolated(zones[zone % zones.length], firstStep + step), wander: 0.02 };
}

/** Each load bus follows a substation of its own, whose shares of its peak are `intervalMs` apart. */
export function substationLoad(sites: readonly Float64Array[], intervalMs: number, first = 0): LoadModel {
  const level = (site: number, step: number): number =>
    interpolated(sites[site], first + (step * STEP_MS) / intervalMs);
  return { level, wander: 0, sites: sites.length };
}

/** Joined by straight lines. A series that runs out begins again. */
function interpolated(series: Float64Array, at: number): number {
  const whole = Math.floor(at);
  const [before, after] = [series[whole % series.length], series[(whole + 1) % series.length]];
  return before + (at - whole) * (after - before);
}

/** Deals the sites out to the load buses at random. Only where there are too few does one serve twice. */
function dealSites(grid: Grid, sites: number, random: Random): Int32Array {
  const dealt = random.sample([...Array(sites).keys()], sites);
  const siteOf = new Int32Array(grid.buses.length);
  const loaded = new Set(grid.injectors.flatMap(({ kind, bus }) => (kind === "LOAD" ? [bus] : [])));
  [...loaded].forEach((bus, turn) => (siteOf[bus] = dealt[turn % sites]));
  return siteOf;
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
  private readonly jumps: Float64Array;

  constructor(grid: Grid, model: LoadModel, seed: number) {
    this.model = model;
    this.random = new Random(seed, "load");
    this.zoneOf = model.sites ? dealSites(grid, model.sites, this.random) : cutIntoZones(grid, this.random);
    this.jumps = new Float64Array(model.sites ?? ZONE_COUNT).fill(1);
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
