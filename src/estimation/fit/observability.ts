import { BusGroups, membersOf } from "../../grid/islands.ts";
import { addMultiple } from "../../numeric/addMultiple.ts";
import type { Circuit } from "../circuit.ts";
import { isVoltage, Kind } from "../model/meters.ts";
import { turnAt } from "../model/network.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import { seriesCurrents } from "../model/wiring.ts";
import type { Uncertainty } from "../snapshot.ts";
import { appliedTo, type DecoupledFreedom } from "./decoupledFreedom.ts";
import { COARSE, findFreedom, STILL } from "./freedom.ts";
import { FIT_DAMPING } from "./leastSquares.ts";
import { angleUncertainty, mendLostVariances, ownUncertainty } from "./uncertainty.ts";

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

/** A state, and a change of it that no row notices. */
interface Freedom {
  readonly state: Float64Array;
  readonly freedom: Float64Array;
}

/** Per unit or radians. A quantity this uncertain is determined in name only, unless its meters claim no better. */
const MOST_STD_DEV = { voltage: 0.1, power: 3 };
/** The anchor's observable island keeps the reference unless another is this many times its size. */
const OUTGROWN = 4;

/**
 * Numerical observability of the circuit's rows, which were written about `state`. The system must be factorised
 * with their curvatures, and the covariance up to date. Whatever is `free` in the decoupled model counts as free,
 * since there the rows may seem to determine it by a hold, by rounding errors or with two solutions.
 */
export function observe(
  circuit: Circuit,
  premises: Premises,
  state: Float64Array,
  free: DecoupledFreedom | null,
): Observability {
  const unseen = { state, freedom: findFreedom(circuit, premises) };
  if (free) addMultiple(unseen.freedom, 1, appliedTo(premises, state, free));
  const own = ownUncertainty(circuit, premises, state);
  const most = mostStdDevs(circuit, premises);
  const groups = rigidGroups(circuit, premises, unseen, (bus) => own.magnitude[bus] < most.voltage);
  const { references, voltage } = chooseReferences(circuit, premises, groups);
  const uncertainty = { angle: angleUncertainty(circuit, premises, state, references), ...own };

  const observableIslands = groups
    .map((buses) => buses.filter((bus) => !voltage[bus] || uncertainty.angle[bus] < most.voltage))
    .filter((buses) => buses.length > 1 || voltage[buses[0]] === 1)
    .sort((a, b) => b.length - a.length);
  for (let bus = 0; bus < voltage.length; bus++) {
    if (uncertainty.angle[bus] >= most.voltage) voltage[bus] = 0;
    if (islandOf(premises, bus).life === "DEAD") voltage[bus] = 1;
  }
  const isMeasured = (bus: number): boolean => voltage[bus] === 1 && premises.live[bus] === 1;
  mendLostVariances(circuit, uncertainty.magnitude, isMeasured);
  mendLostVariances(circuit, uncertainty.angle, (bus) => isMeasured(bus) && !references.includes(bus));
  return {
    voltage,
    ...knownInjections(premises, unseen, uncertainty, voltage, most.power),
    seriesCurrent: knownSeriesCurrents(premises, unseen, voltage),
    references,
    observableIslands,
    uncertainty,
  };
}

function mostStdDevs({ meters }: Circuit, { readings, stdDev }: Premises): typeof MOST_STD_DEV {
  let times = 1;
  for (let sensor = 0; sensor < readings.length; sensor++) {
    if (Number.isNaN(readings[sensor]) || meters.kind[sensor] === Kind.CURRENT_ANGLE) continue;
    times = Math.max(times, stdDev[sensor] / (isVoltage(meters.kind[sensor]) ? COARSE.voltage : COARSE.power));
  }
  return { voltage: times * MOST_STD_DEV.voltage, power: times * MOST_STD_DEV.power };
}

/** `observe` for rows that no fit has factorised: those of a convex program, at its solution. */
export function observeRows(
  circuit: Circuit,
  premises: Premises,
  state: Float64Array,
  free: DecoupledFreedom | null,
): Observability {
  circuit.system.factorise(circuit.rows.curvature, FIT_DAMPING);
  circuit.covariance.update();
  return observe(circuit, premises, state, free);
}

/** Groups of live buses that keep their magnitudes and turn as one, if at all. */
function rigidGroups(
  { network }: Circuit,
  { live, partition, wiring }: Premises,
  { state, freedom }: Freedom,
  hasMagnitude: (bus: number) => boolean,
): number[][] {
  const turn = new Float64Array(network.busCount).fill(NaN);
  const groups = new BusGroups(network.busCount);
  const firstStill = new Int32Array(partition.count).fill(-1);
  for (let bus = 0; bus < network.busCount; bus++) {
    const stretch = state[4 * bus] * freedom[4 * bus] + state[4 * bus + 1] * freedom[4 * bus + 1];
    const firm = live[bus] === 1 && Math.abs(stretch) < STILL.voltage && hasMagnitude(bus);
    if (firm) turn[bus] = turnAt(state, freedom, bus);
    if (!(Math.abs(turn[bus]) < STILL.voltage)) continue;
    const island = partition.groupOf[bus];
    if (firstStill[island] < 0) firstStill[island] = bus;
    groups.join(firstStill[island], bus);
  }
  for (let branch = 0; branch < network.branchCount; branch++) {
    const apart = Math.abs(turn[network.from[branch]] - turn[network.to[branch]]);
    if (wiring.closed[branch] && apart < STILL.voltage) groups.join(network.from[branch], network.to[branch]);
  }
  return membersOf(groups.partition()).filter(([bus]) => !Number.isNaN(turn[bus]));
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

/** Power does not turn with the voltage, so it may be known in an observable island whose angle is not. */
function knownInjections(
  { live }: Premises,
  { state: x, freedom: d }: Freedom,
  uncertainty: Uncertainty,
  voltage: Uint8Array,
  mostStdDev: number,
): Pick<Observability, "activeInjection" | "reactiveInjection"> {
  const activeInjection = voltage.slice();
  const reactiveInjection = voltage.slice();
  for (let bus = 0, v = 0, i = 2; bus < live.length; bus++, v += 4, i += 4) {
    if (!live[bus]) continue;
    const active = d[v] * x[i] + d[v + 1] * x[i + 1] + x[v] * d[i] + x[v + 1] * d[i + 1];
    const reactive = d[v + 1] * x[i] - d[v] * x[i + 1] + x[v + 1] * d[i] - x[v] * d[i + 1];
    activeInjection[bus] = Number(Math.abs(active) < STILL.current && uncertainty.activeInjection[bus] < mostStdDev);
    reactiveInjection[bus] = Number(
      Math.abs(reactive) < STILL.current && uncertainty.reactiveInjection[bus] < mostStdDev,
    );
  }
  return { activeInjection, reactiveInjection };
}

function knownSeriesCurrents({ wiring, live }: Premises, { state, freedom }: Freedom, voltage: Uint8Array): Uint8Array {
  const { from, to } = wiring.network;
  const current = seriesCurrents(wiring, state);
  const change = seriesCurrents(wiring, freedom);
  const known = new Uint8Array(from.length).fill(1);
  for (let k = 0; k < known.length; k++) {
    if (!wiring.closed[k]) continue;
    known[k] = voltage[from[k]] & voltage[to[k]];
    if (!known[k] || !live[from[k]]) continue;
    const turn = turnAt(state, freedom, from[k]);
    const beyondTurning =
      Math.abs(change[2 * k] + turn * current[2 * k + 1]) + Math.abs(change[2 * k + 1] - turn * current[2 * k]);
    known[k] = Number(beyondTurning < STILL.current);
  }
  return known;
}
