import { BusGroups, membersOf } from "../../grid/islands.ts";
import type { Circuit } from "../circuit.ts";
import { firstAt, Kind } from "../model/meters.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import { BEND } from "../model/rows.ts";
import { seriesCurrents } from "../model/wiring.ts";
import type { Uncertainty } from "../snapshot.ts";
import { FIT_DAMPING } from "./leastSquares.ts";
import { uncertaintyOf } from "./uncertainty.ts";

/** What the circuit's rows determine. Each array has 1 where they do. */
export interface Observability {
  readonly voltage: Uint8Array;
  readonly activeInjection: Uint8Array;
  readonly reactiveInjection: Uint8Array;
  readonly seriesCurrent: Uint8Array;
  /** For each electrical island, its angle reference, or −1 if no voltage in it is determined or it is not live. */
  readonly references: readonly number[];
  /** Largest first. */
  readonly observableIslands: readonly (readonly number[])[];
  readonly uncertainty: Uncertainty;
}

/** The probe starts at about 1 in each voltage and 10 in each current. What is left below this is not free to move. */
const STILL = { voltage: 2e-5, current: 2e-3 };
const MOST_PROBE_PASSES = 6;
/** Per unit or radians. A quantity this uncertain is determined in name only. */
const MOST_STD_DEV = { voltage: 0.1, power: 3 };
/** The anchor's observable island keeps the reference unless another is this many times its size. */
const OUTGROWN = 4;

/**
 * Numerical observability of the circuit's rows, which were written about `state`. The system must be factorised
 * with their curvatures and the covariance up to date.
 */
export function observe(circuit: Circuit, premises: Premises, state: Float64Array): Observability {
  const { network } = circuit;
  const twoValued = twoValuedRows(circuit, premises);
  const freedom = twoValued.length > 0 ? freedomWithout(circuit, twoValued) : probeFreedom(circuit);

  const groups = rigidGroups(circuit, premises, state, freedom);
  const { references, voltage } = chooseReferences(circuit, premises, groups);
  const uncertainty = uncertaintyOf(circuit, premises, state, references);
  const activeInjection = new Uint8Array(network.busCount);
  const reactiveInjection = new Uint8Array(network.busCount);
  for (let bus = 0; bus < network.busCount; bus++) {
    if (!premises.live[bus]) {
      voltage[bus] = activeInjection[bus] = reactiveInjection[bus] = Number(islandOf(premises, bus).life === "DEAD");
      continue;
    }
    if (Math.max(uncertainty.magnitude[bus], uncertainty.angle[bus]) > MOST_STD_DEV.voltage) voltage[bus] = 0;
    const [vr, vi, ir, ii] = [state[4 * bus], state[4 * bus + 1], state[4 * bus + 2], state[4 * bus + 3]];
    const [dvr, dvi, dir, dii] = [freedom[4 * bus], freedom[4 * bus + 1], freedom[4 * bus + 2], freedom[4 * bus + 3]];
    activeInjection[bus] = isKnownPower(dvr * ir + dvi * ii + vr * dir + vi * dii, uncertainty.activeInjection[bus]);
    reactiveInjection[bus] = isKnownPower(
      dvi * ir - dvr * ii + vi * dir - vr * dii,
      uncertainty.reactiveInjection[bus],
    );
  }

  const series = seriesCurrents(premises.wiring, freedom);
  const rotation = (bus: number): number => (premises.live[bus] ? turnAt(state, freedom, bus) : 0);
  const flowing = seriesCurrents(premises.wiring, state);
  const seriesCurrent = premises.wiring.closed.map((closed, branch) => {
    const turn = rotation(network.from[branch]);
    const real = series[2 * branch] + turn * flowing[2 * branch + 1];
    const imaginary = series[2 * branch + 1] - turn * flowing[2 * branch];
    const still = Math.abs(real) + Math.abs(imaginary) < STILL.current || !premises.live[network.from[branch]];
    return Number(!closed || (still && voltage[network.from[branch]] === 1 && voltage[network.to[branch]] === 1));
  });

  const observableIslands = groups
    .map((buses) => (buses.some((bus) => voltage[bus]) ? buses.filter((bus) => voltage[bus]) : buses))
    .filter((buses) => buses.length > 1 || voltage[buses[0]] === 1)
    .sort((a, b) => b.length - a.length);
  const settled = references.map((bus) => (bus >= 0 && voltage[bus] ? bus : -1));
  return {
    voltage,
    activeInjection,
    reactiveInjection,
    seriesCurrent,
    references: settled,
    observableIslands,
    uncertainty,
  };
}

/** `observe` for rows that no fit has factorised: those of a convex program, at its solution. */
export function observeRows(circuit: Circuit, premises: Premises, state: Float64Array): Observability {
  circuit.system.factorise(circuit.rows, circuit.rows.curvature, FIT_DAMPING);
  circuit.covariance.update();
  return observe(circuit, premises, state);
}

function isKnownPower(freedom: number, stdDev: number): number {
  return Number(Math.abs(freedom) < STILL.current && stdDev < MOST_STD_DEV.power);
}

/** A current magnitude without its angle fits two directions of flow, so it may refine an estimate but not make one. */
function twoValuedRows({ rows, meters }: Circuit, { readings }: Premises): number[] {
  const found: number[] = [];
  for (let row = 0; row < rows.count; row++) {
    const sensor = rows.source[row];
    if (sensor < 0 || meters.kind[sensor] !== Kind.CURRENT_MAGNITUDE) continue;
    if (firstAt(meters, readings, meters.terminal[sensor], Kind.CURRENT_ANGLE) >= 0) continue;
    found.push(row);
    if (row + 1 < rows.count && rows.source[row + 1] === BEND) found.push(row + 1);
  }
  return found;
}

function freedomWithout(circuit: Circuit, leftOut: readonly number[]): Float64Array {
  const { rows, system } = circuit;
  const gain = rows.curvature.slice(0, rows.count);
  for (const row of leftOut) gain[row] = 0;
  system.factorise(rows, gain, FIT_DAMPING);
  const freedom = probeFreedom(circuit);
  system.factorise(rows, rows.curvature, FIT_DAMPING);
  return freedom;
}

/**
 * A change of state that no row notices. Each pass of x ← (G + E)⁻¹E x, with E the damping, keeps the part of an
 * arbitrary x that lies in the null space of the gain G and shrinks the rest by the ratio of E to G.
 */
function probeFreedom({ network, system }: Circuit): Float64Array {
  const x = new Float64Array(network.stateSize);
  const isVoltage = (index: number): boolean => index < 4 * network.busCount && (index & 2) === 0;
  for (let index = 0, seed = 1; index < x.length; index++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    x[index] = (seed / 2 ** 30) * (isVoltage(index) ? 1 : 10);
  }
  for (let pass = 0, moving = true; moving && pass < MOST_PROBE_PASSES; pass++) {
    for (let index = 0; index < x.length; index++)
      x[index] *= isVoltage(index) ? FIT_DAMPING.voltage : FIT_DAMPING.current;
    system.solve(x);
    moving = x.some((value, index) => Math.abs(value) > (isVoltage(index) ? STILL.voltage : STILL.current) / 10);
  }
  return x;
}

function turnAt(state: Float64Array, change: Float64Array, bus: number): number {
  const at = 4 * bus;
  return (state[at] * change[at + 1] - state[at + 1] * change[at]) / (state[at] ** 2 + state[at + 1] ** 2);
}

/** Groups of live buses that keep their magnitudes and turn as one, if at all. */
function rigidGroups({ network }: Circuit, premises: Premises, state: Float64Array, freedom: Float64Array): number[][] {
  const { live, partition, wiring } = premises;
  const firm = live.map((isLive, bus) => {
    const stretch = state[4 * bus] * freedom[4 * bus] + state[4 * bus + 1] * freedom[4 * bus + 1];
    return Number(isLive === 1 && Math.abs(stretch) < STILL.voltage);
  });
  const turn = Float64Array.from(firm, (isFirm, bus) => (isFirm ? turnAt(state, freedom, bus) : NaN));
  const groups = new BusGroups(network.busCount);
  const firstStill = new Int32Array(partition.count).fill(-1);
  turn.forEach((angle, bus) => {
    if (!(Math.abs(angle) < STILL.voltage)) return;
    if (firstStill[partition.groupOf[bus]] < 0) firstStill[partition.groupOf[bus]] = bus;
    groups.join(firstStill[partition.groupOf[bus]], bus);
  });
  network.from.forEach((from, branch) => {
    const to = network.to[branch];
    if (wiring.closed[branch] && Math.abs(turn[from] - turn[to]) < STILL.voltage) groups.join(from, to);
  });
  return membersOf(groups.partition()).filter(([bus]) => firm[bus]);
}

/** Each electrical island is estimated in one of its rigid groups, against that group's best reference bus. */
function chooseReferences(
  { network, referenceOrder }: Circuit,
  { partition, islands }: Premises,
  groups: readonly number[][],
): { references: number[]; voltage: Uint8Array } {
  const chosen = islands.map((): number[] => []);
  const merit = new Float64Array(islands.length);
  for (const buses of groups) {
    const island = partition.groupOf[buses[0]];
    const favour = !buses.includes(islands[island].anchor) ? 1 : buses.length > 1 ? OUTGROWN : 1.5;
    if (favour * buses.length <= merit[island]) continue;
    merit[island] = favour * buses.length;
    chosen[island] = buses;
  }
  const voltage = new Uint8Array(network.busCount);
  for (const buses of chosen) for (const bus of buses) voltage[bus] = 1;
  const references = islands.map(({ anchor }) => (voltage[anchor] ? anchor : -1));
  for (const bus of referenceOrder) {
    if (voltage[bus] && references[partition.groupOf[bus]] < 0) references[partition.groupOf[bus]] = bus;
  }
  return { references, voltage };
}
