import { type Branch, type Bus, type Grid, type Injector, type Shunt, openInModel } from "../../grid/grid.ts";
import { closedFlags } from "../../grid/islands.ts";
import { DEGREES_PER_RADIAN, NOMINAL_BASE_MVA as BASE_MVA } from "../../grid/sensor.ts";
import { branchGraph, breadthFirst } from "../branchGraph.ts";
import { distance, planarRoutes, type Point, type Route } from "./planarRoutes.ts";
import type { Random } from "../random.ts";

interface Level {
  readonly kv: number;
  /** Of a typical overhead line. */
  readonly ohmsPerKm: { readonly r: number; readonly x: number };
  readonly siemensPerKm: number;
  readonly loopsPerBus: number;
  /** The rating of a transformer down to the next level. */
  readonly transformerMva: number;
}

/** From the lowest, which every substation has and which feeds the loads. */
const LEVELS: readonly Level[] = [
  { kv: 110, ohmsPerKm: { r: 0.12, x: 0.39 }, siemensPerKm: 2.9e-6, loopsPerBus: 0.15, transformerMva: 0 },
  { kv: 220, ohmsPerKm: { r: 0.06, x: 0.36 }, siemensPerKm: 3.2e-6, loopsPerBus: 0.25, transformerMva: 200 },
  { kv: 400, ohmsPerKm: { r: 0.025, x: 0.27 }, siemensPerKm: 4.2e-6, loopsPerBus: 0.55, transformerMva: 500 },
];

/** Shares of all buses, near those of public European models. The rest are at 110 kV. */
const SHARE = { at220: 0.16, at400: 0.07, plantTerminals: 0.05 };

/** A smaller grid has no 400 kV level. */
const LEAST_BUSES_FOR_400_KV = 100;

const KM2_PER_SUBSTATION = 250;
const SUBSTATIONS_PER_TOWN = 25;
const BUSES_PER_DISTRICT = 25;
const BUSES_PER_PHASE_SHIFTER = 1000;
const DOUBLE_CIRCUIT_SHARE = 0.08;
const TERMINAL_KV = 20;

/** A transformer's reactance, per unit on its own rating. */
const LEAKAGE = 0.12;

const NO_ADMITTANCE = { g: 0, b: 0 };

type Mutable<Record> = { -readonly [Field in keyof Record]: Record[Field] };

/** The layout and equipment of an invented grid, before any power flow has tested it. */
export function draftGrid(busCount: number, random: Random): Grid {
  const plants = Math.max(2, Math.round(SHARE.plantTerminals * busCount));
  const at220 = Math.max(4, Math.round(SHARE.at220 * busCount));
  const at400 = busCount < LEAST_BUSES_FOR_400_KV ? 0 : Math.round(SHARE.at400 * busCount);
  const sites = scatterSubstations(busCount - plants - at220 - at400, random);

  // The sites are in random order, so each level takes the first of those that the level below has.
  const draft = new Draft(random);
  const low = draft.addLevel(LEVELS[0], sites, Math.ceil(sites.length / BUSES_PER_DISTRICT), []);
  const middle = draft.addLevel(LEVELS[1], sites.slice(0, at220), Math.ceil(at220 / BUSES_PER_DISTRICT), low);
  const high = draft.addLevel(LEVELS[2], sites.slice(0, at400), Math.min(1, at400), middle);
  draft.addPhaseShifters(Math.ceil(busCount / BUSES_PER_PHASE_SHIFTER));
  for (const bus of low) draft.addConsumers(bus);
  draft.addPlants(plants, high.length > 0 ? high : middle, middle);
  return draft;
}

/** Half are spread over the country and half gather in towns, which gives lengths over three decades. */
function scatterSubstations(count: number, random: Random): Point[] {
  const side = Math.sqrt(count * KM2_PER_SUBSTATION);
  const anywhere = (): Point => ({ x: random.uniform(0, side), y: random.uniform(0, side) });
  const towns = Array.from({ length: Math.ceil(count / SUBSTATIONS_PER_TOWN) }, anywhere);
  return Array.from({ length: count }, () => {
    if (random.chance(0.5)) return anywhere();
    const { x, y } = towns[random.index(towns.length)];
    const km = 8 * random.logNormal(0.6);
    return { x: x + km * random.normal(), y: y + km * random.normal() };
  });
}

/**
 * The sites nearest to each of the first `count`, which the level above feeds. Below the backbone a grid is run in
 * districts that no line joins, and this is why real grids fill in so little when factorised.
 */
function districts(sites: readonly Point[], count: number): number[][] {
  const members = Array.from({ length: count }, (): number[] => []);
  sites.forEach((point, site) => {
    const distances = members.map((_, centre) => distance(point, sites[centre]));
    members[distances.indexOf(Math.min(...distances))].push(site);
  });
  return members;
}

class Draft implements Grid {
  readonly baseMva = BASE_MVA;
  readonly buses: Mutable<Bus>[] = [];
  readonly branches: Mutable<Branch>[] = [];
  readonly shunts: Shunt[] = [];
  readonly substations = [];
  readonly injectors: Injector[] = [];
  readonly warnings = [];
  private readonly random: Random;
  /** The lines above 110 kV that close a loop, where a phase shifter has a flow to steer. */
  private readonly loopLines: Mutable<Branch>[] = [];

  constructor(random: Random) {
    this.random = random;
  }

  /** Adds a bus at each site, the lines among them, and transformers to the buses `below`. Returns the new buses. */
  addLevel(level: Level, sites: readonly Point[], districtCount: number, below: readonly number[]): number[] {
    const { random } = this;
    const buses = sites.map(() => this.addBus(level.kv));
    for (const district of districts(sites, districtCount)) {
      const points = district.map((site) => sites[site]);
      for (const route of planarRoutes(points, level.loopsPerBus, random)) {
        const line = this.addLine(level, {
          ...route,
          from: buses[district[route.from]],
          to: buses[district[route.to]],
        });
        if (random.chance(DOUBLE_CIRCUIT_SHARE)) this.addBranch(line);
        else if (route.closesLoop && below.length > 0) this.loopLines.push(line);
      }
    }
    buses.slice(0, below.length).forEach((bus, site) => {
      const tap = 1 - 0.005 * random.index(4);
      this.addTransformer(bus, below[site], level.transformerMva * random.logNormal(0.25), tap);
    });
    // Reactors take up most of the lines' charging, which would lift the voltage at night.
    if (below.length > 0) this.addReactors(new Set(buses));
    return buses;
  }

  addPhaseShifters(count: number): void {
    const lines = this.loopLines.length > 0 ? this.loopLines : this.branches;
    for (const branch of this.random.sample(lines, count)) {
      branch.kind = "TRANSFORMER";
      branch.x += 0.02;
      branch.shift = this.random.uniform(1, 3) / DEGREES_PER_RADIAN;
    }
  }

  /** Most substations feed a load, a large one with a capacitor bank, and a few also have a small power station. */
  addConsumers(bus: number): void {
    const { random } = this;
    if (random.chance(0.15)) return;
    const mw = Math.min(11 * random.logNormal(0.7), 90);
    const mvar = mw * random.uniform(0.1, 0.35);
    this.injectors.push({ kind: "LOAD", bus, p: -mw / BASE_MVA, q: -mvar / BASE_MVA, voltageSetpoint: null });
    if (mvar > 5) this.buses[bus].shunt = { g: 0, b: Math.round(0.7 * mvar) / BASE_MVA };
    if (this.buses.length < 30 || !random.chance(0.08)) return;
    this.injectors.push({ kind: "GENERATOR", bus, p: random.uniform(10, 40) / BASE_MVA, q: 0, voltageSetpoint: null });
  }

  /**
   * Adds the large plants, each behind its step-up transformer and sized roughly to the load around it. The first is
   * the slack, at the best connected bus of the backbone.
   */
  addPlants(count: number, backbone: readonly number[], regional: readonly number[]): void {
    const { random } = this;
    const graph = branchGraph(this, closedFlags(this, openInModel(this)));
    const hub = backbone.reduce((best, bus) => (graph[bus].length > graph[best].length ? bus : best));
    const others = [...new Set([...backbone, ...regional])].filter((bus) => bus !== hub);
    const sites = [hub, ...random.sample(others, count - 1)];

    const plantOf = new Int32Array(graph.length);
    sites.forEach((bus, plant) => (plantOf[bus] = plant));
    for (const { bus, parent } of breadthFirst(graph, sites)) plantOf[bus] = plantOf[parent];
    const demand = -this.injectors.reduce((sum, { p }) => sum + p, 0);
    const nearby = new Float64Array(count).fill((0.3 * demand) / count);
    for (const { kind, bus, p } of this.injectors) if (kind === "LOAD") nearby[plantOf[bus]] -= p;
    const sizes = nearby.map((load) => load * random.logNormal(0.3));
    const total = sizes.reduce((sum, size) => sum + size);

    sites.forEach((site, plant) => {
      const bus = this.addBus(TERMINAL_KV);
      const p = (demand * sizes[plant]) / total;
      const isSlack = plant === 0;
      // The slack also carries every change in the whole grid's losses.
      this.addTransformer(site, bus, (1.5 * p + (isSlack ? 0.05 * demand : 0)) * BASE_MVA, 1.025);
      this.injectors.push({ kind: "GENERATOR", bus, p, q: 0, voltageSetpoint: random.uniform(1, 1.015) });
      this.buses[bus].isReference = isSlack;
    });
  }

  private addBus(baseKv: number): number {
    const id = String(this.buses.length + 1);
    const stored = { storedMagnitude: 1, storedAngle: 0 };
    return this.buses.push({ id, name: null, baseKv, isReference: false, shunt: NO_ADMITTANCE, ...stored }) - 1;
  }

  private addLine({ kv, ohmsPerKm, siemensPerKm }: Level, { from, to, km }: Route): Mutable<Branch> {
    const baseOhms = kv ** 2 / BASE_MVA;
    const length = 0.1 + km * this.random.uniform(1.05, 1.35);
    const r = (ohmsPerKm.r * length * this.random.logNormal(0.3)) / baseOhms;
    const x = (ohmsPerKm.x * length * this.random.logNormal(0.08)) / baseOhms;
    const charging = { g: 0, b: (siemensPerKm * length * baseOhms) / 2 };
    return this.addBranch({ kind: "LINE", from, to, r, x, fromShunt: charging, toShunt: charging, tap: 1 });
  }

  private addTransformer(from: number, to: number, mva: number, tap: number): void {
    const x = (LEAKAGE * BASE_MVA) / mva;
    const shunts = { fromShunt: NO_ADMITTANCE, toShunt: NO_ADMITTANCE };
    this.addBranch({ kind: "TRANSFORMER", from, to, r: x / 40, x, ...shunts, tap });
  }

  private addBranch(fields: Omit<Branch, "id" | "name" | "shift" | "closed">): Mutable<Branch> {
    const branch = { ...fields, id: String(this.branches.length + 1), name: null, shift: 0, closed: true };
    this.branches.push(branch);
    return branch;
  }

  private addReactors(buses: ReadonlySet<number>): void {
    for (const { kind, from, to, fromShunt } of this.branches) {
      if (kind !== "LINE" || !buses.has(from)) continue;
      for (const bus of [from, to]) this.buses[bus].shunt = { g: 0, b: this.buses[bus].shunt.b - 0.8 * fromShunt.b };
    }
  }
}
