import { deserialize, serialize } from "node:v8";
import { LRUCache } from "lru-cache";
import type { Corrections } from "../../estimation/calibration.ts";
import { buildCircuit, type Circuit } from "../../estimation/circuit.ts";
import type { Settings } from "../../estimation/settings.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Sensor } from "../../grid/sensor.ts";
import type { Setup } from "../../store/storedGrid.ts";

/** A large value that goes with every task at no cost, and is unpacked only by a worker that does not have it yet. */
interface Parcel {
  readonly id: number;
  readonly bytes: SharedArrayBuffer;
}

/** All that a worker needs to build a circuit. */
export interface CircuitPlan {
  readonly network: Parcel;
  readonly sensors: Parcel;
  readonly corrections: Parcel | null;
  readonly settings: Settings;
}

const parcels = new WeakMap<object, Parcel>();
let lastParcelId = 0;

function parcelOf(value: object): Parcel {
  let parcel = parcels.get(value);
  if (!parcel) {
    const serialised = serialize(value);
    parcel = { id: ++lastParcelId, bytes: new SharedArrayBuffer(serialised.length) };
    new Uint8Array(parcel.bytes).set(serialised);
    parcels.set(value, parcel);
  }
  return parcel;
}

/** For the main thread. */
export function planCircuit({ network, sensors, settings }: Setup, corrections: Corrections | null): CircuitPlan {
  return {
    network: parcelOf(network),
    sensors: parcelOf(sensors),
    corrections: corrections && parcelOf(corrections),
    settings,
  };
}

/** A worker keeps the circuits of about this many buses, or one that is larger. */
const BUSES_KEPT = 30_000;
const CIRCUITS_KEPT = 64;
const MOST_BUSES_IN_A_SPARE = 5000;

const networks = new LRUCache<number, Grid>({ max: CIRCUITS_KEPT, maxSize: BUSES_KEPT, sizeCalculation: sizeOf });
const circuits = new LRUCache<string, Circuit>({
  max: CIRCUITS_KEPT,
  maxSize: BUSES_KEPT,
  sizeCalculation: ({ grid }) => sizeOf(grid),
});

function sizeOf({ buses }: Grid): number {
  return Math.min(Math.max(1, buses.length), BUSES_KEPT);
}

/** For a worker. A circuit whose use throws is given up, since its work arrays may be left in any state. */
export async function withCircuit<Result>(
  plan: CircuitPlan,
  use: (circuit: Circuit) => Result | Promise<Result>,
): Promise<Result> {
  const family = [plan.network.id, plan.sensors.id, JSON.stringify(plan.settings)].join();
  const key = `${family} ${plan.corrections?.id ?? ""}`;
  if (!circuits.has(key)) dropSuperseded(family);
  const circuit = circuits.get(key) ?? build(plan);
  circuits.delete(key);
  const result = await use(circuit);
  circuits.set(key, circuit);
  return result;
}

/**
 * Each lesson brings a new circuit. Of those that differ from it only in their corrections, the one used last may be a
 * replay's and stays, unless it is too large to keep on that chance.
 */
function dropSuperseded(family: string): void {
  const relatives = [...circuits.entries()].filter(([key]) => key.startsWith(`${family} `));
  relatives.forEach(([key, { grid }], age) => {
    if (age > 0 || grid.buses.length > MOST_BUSES_IN_A_SPARE) circuits.delete(key);
  });
}

/** Circuits of one network share the one object, because its ordering and branch importances are cached by identity. */
function build(plan: CircuitPlan): Circuit {
  const network = networks.get(plan.network.id) ?? (opened(plan.network) as Grid);
  networks.set(plan.network.id, network);
  const corrections = plan.corrections && (opened(plan.corrections) as Corrections);
  return buildCircuit(network, opened(plan.sensors) as Sensor[], plan.settings, corrections);
}

function opened({ bytes }: Parcel): unknown {
  return deserialize(Buffer.from(new Uint8Array(bytes)));
}
