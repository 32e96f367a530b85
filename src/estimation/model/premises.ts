import { BusGroups, type Partition } from "../../grid/islands.ts";
import type { Circuit } from "../circuit.ts";
import { isAngle, Kind, type Readings } from "./meters.ts";
import type { NetworkParameters } from "./parameters.ts";
import { wire, type Wiring } from "./wiring.ts";

/** A DEAD island's voltmeters read zero. A SILENT one has no reading that shows it to be either. */
export type Life = "LIVE" | "DEAD" | "SILENT";

export interface Island {
  life: Life;
  /** The bus whose angle is held where no phasor holds the island's. */
  anchor: number;
  size: number;
  hasSource: boolean;
  /** Live without a source, in a model that says where its sources are. */
  unfed: boolean;
  voltageMagnitudes: number;
  voltageAngles: number;
  hasPhasors: boolean;
}

/** What an estimate takes to be true: statuses, positions and the readings that count, and what follows. */
export interface Premises {
  readonly wiring: Wiring;
  /** NaN for a reading that is missing or does not count. */
  readonly readings: Float64Array;
  readonly stdDev: Float64Array;
  readonly taps: TapPriors;
  readonly partition: Partition;
  readonly islands: readonly Island[];
  /** 1 for each bus in a live island. The others are held at zero. */
  readonly live: Uint8Array;
  /** 1 for each bus whose zero injection counts. */
  readonly zeroInjection: Uint8Array;
  readonly holds: Holds | null;
}

/** What is known of each branch's tap before the readings are. A tap that does not float is held where it is expected. */
export interface TapPriors {
  readonly expected: Float64Array;
  /** In steps. */
  readonly stdDev: Float64Array;
  /** The branches for which it is above zero. */
  readonly floating: readonly number[];
}

export function heldTaps({ positions }: NetworkParameters): TapPriors {
  return { expected: positions.taps, stdDev: new Float64Array(positions.taps.length), floating: [] };
}

/** 1 for each bus whose angle, or magnitude, a fit holds in place because nothing determines it. */
export interface Holds {
  readonly angle: Uint8Array;
  readonly magnitude: Uint8Array;
}

/** Per unit. No energised bus is this low, and no dead one this high. */
export const DEAD_VOLTAGE = 0.1;
/** A power or current of this many standard deviations is more than noise. */
const SIGNIFICANT = 6;

export function premisesOf(
  circuit: Circuit,
  { readings, stdDev }: Readings,
  closed: Uint8Array,
  parameters: NetworkParameters,
  taps: TapPriors = heldTaps(parameters),
): Premises {
  const { zeroInjection } = circuit;
  return { stdDev, taps, zeroInjection, holds: null, ...surveyed(circuit, readings, closed, parameters) };
}

/** Other readings and statuses for the same scan. The holds stay, and yield to whatever a changed status determines. */
export function revised(
  circuit: Circuit,
  premises: Premises,
  readings: Float64Array,
  closed: Uint8Array,
  parameters: NetworkParameters = premises.wiring.parameters,
): Premises {
  return { ...premises, ...surveyed(circuit, readings, closed, parameters) };
}

function surveyed(
  circuit: Circuit,
  readings: Float64Array,
  closed: Uint8Array,
  parameters: NetworkParameters,
): Pick<Premises, "wiring" | "readings" | "partition" | "islands" | "live"> {
  const { busCount, from, to } = circuit.network;
  const groups = new BusGroups(busCount);
  for (let k = 0; k < closed.length; k++) if (closed[k]) groups.join(from[k], to[k]);
  const partition = groups.partition();
  const islands = surveyIslands(circuit, readings, partition);
  const wiring = wire(circuit.network, parameters, closed);
  return { wiring, readings, partition, islands, live: liveBuses(partition, islands) };
}

export function liveBuses({ groupOf }: Partition, islands: readonly Island[]): Uint8Array {
  const live = new Uint8Array(groupOf.length);
  for (let bus = 0; bus < live.length; bus++) live[bus] = islands[groupOf[bus]].life === "LIVE" ? 1 : 0;
  return live;
}

export function islandOf({ islands, partition }: Premises, bus: number): Island {
  return islands[partition.groupOf[bus]];
}

/** The current angles in islands without a voltage angle to set them against, which say nothing of the power. */
export function anglesAdrift({ meters: { currents, kind, bus } }: Circuit, premises: Premises): number[] {
  return currents.filter(
    (sensor) =>
      kind[sensor] === Kind.CURRENT_ANGLE &&
      !Number.isNaN(premises.readings[sensor]) &&
      islandOf(premises, bus[sensor]).voltageAngles === 0,
  );
}

/** Whether a reading says that power or current flows. */
export function showsFlow({ meters }: Circuit, readings: Float64Array, sensor: number): boolean {
  const kind = meters.kind[sensor];
  const flows = kind !== Kind.VOLTAGE_MAGNITUDE && !isAngle(kind);
  return flows && Math.abs(readings[sensor]) > SIGNIFICANT * meters.stdDev[sensor];
}

function surveyIslands(circuit: Circuit, readings: Float64Array, { count, groupOf }: Partition): Island[] {
  const { meters, referenceOrder, isSource } = circuit;
  const islands = Array.from({ length: count }, (): Island => {
    return {
      life: "SILENT",
      anchor: -1,
      size: 0,
      hasSource: false,
      unfed: false,
      voltageMagnitudes: 0,
      voltageAngles: 0,
      hasPhasors: false,
    };
  });
  for (const bus of referenceOrder) {
    const island = islands[groupOf[bus]];
    if (island.size++ === 0) island.anchor = bus;
    island.hasSource ||= isSource[bus] === 1;
  }

  const zeroVoltages = new Int32Array(count);
  const anyFlow = new Uint8Array(count);
  for (let sensor = 0; sensor < meters.count; sensor++) {
    if (Number.isNaN(readings[sensor])) continue;
    const group = groupOf[meters.bus[sensor]];
    const kind = meters.kind[sensor];
    if (kind === Kind.VOLTAGE_MAGNITUDE) {
      islands[group].voltageMagnitudes++;
      if (readings[sensor] < DEAD_VOLTAGE) zeroVoltages[group]++;
    } else if (isAngle(kind)) {
      islands[group].hasPhasors = true;
      if (kind === Kind.VOLTAGE_ANGLE) islands[group].voltageAngles++;
    } else if (showsFlow(circuit, readings, sensor)) {
      anyFlow[group] = 1;
    }
  }

  islands.forEach((island, group) => {
    const voltages = island.voltageMagnitudes;
    const flowing = anyFlow[group] === 1 && island.size > 1;
    // Voltmeters that all read zero are believed. Where they disagree, a flow or a source outvotes the zeros.
    const outvoted = zeroVoltages[group] < voltages && (flowing || island.hasSource);
    if (voltages > 0) island.life = outvoted || 2 * zeroVoltages[group] <= voltages ? "LIVE" : "DEAD";
    else if (flowing) island.life = "LIVE";
    island.unfed = island.life === "LIVE" && circuit.hasSources && !island.hasSource;
  });
  return islands;
}
