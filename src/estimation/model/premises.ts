import { electricalIslands, type Partition } from "../../grid/islands.ts";
import type { Circuit } from "../circuit.ts";
import { isAngle, Kind } from "./meters.ts";
import { wire, type Wiring } from "./wiring.ts";

/** A DEAD island's voltmeters read zero. A SILENT one has no reading that shows it to be either. */
export type Life = "LIVE" | "DEAD" | "SILENT";

export interface Island {
  life: Life;
  /** The bus whose angle is held where no phasor holds the island's. */
  anchor: number;
  size: number;
  hasSource: boolean;
  voltageMagnitudes: number;
  voltageAngles: number;
  hasPhasors: boolean;
}

/** What an estimate takes to be true: a status for each branch and the readings that count, and what follows. */
export interface Premises {
  readonly wiring: Wiring;
  /** NaN for a reading that is missing or does not count. */
  readonly readings: Float64Array;
  readonly partition: Partition;
  readonly islands: readonly Island[];
  /** 1 for each bus in a live island. The others are held at zero. */
  readonly live: Uint8Array;
}

/** Per unit. No energised bus is this low, and no dead one this high. */
export const DEAD_VOLTAGE = 0.1;
/** A power or current of this many standard deviations is more than noise. */
const SIGNIFICANT = 6;

export function premisesOf(circuit: Circuit, readings: Float64Array, closed: Uint8Array): Premises {
  const partition = electricalIslands(circuit.grid, closed);
  return withIslands(wire(circuit.network, closed), readings, partition, surveyIslands(circuit, readings, partition));
}

export function withIslands(
  wiring: Wiring,
  readings: Float64Array,
  partition: Partition,
  islands: readonly Island[],
): Premises {
  const live = new Uint8Array(partition.groupOf.length);
  for (let bus = 0; bus < live.length; bus++) live[bus] = islands[partition.groupOf[bus]].life === "LIVE" ? 1 : 0;
  return { wiring, readings, partition, islands, live };
}

export function islandOf({ islands, partition }: Premises, bus: number): Island {
  return islands[partition.groupOf[bus]];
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
  });
  return islands;
}
