import type { Scan } from "../grid/scan.ts";
import { type Calibration, UNCALIBRATED } from "./calibration.ts";
import type { Circuit } from "./circuit.ts";
import { paperSnapshot } from "./paperSnapshot.ts";
import type { Snapshot } from "./snapshot.ts";
import { standardSnapshot } from "./standardSnapshot.ts";
import type { Sightings } from "./tracking/track.ts";

export interface EstimatedScan {
  readonly snapshot: Snapshot;
  /** For `track`. They are not stored. */
  readonly sightings: Sightings;
}

/** All that one scan says by itself. It depends on nothing but its arguments; a circuit serves one call at a time. */
export async function estimateScan(circuit: Circuit, scan: Scan, calibration: Calibration): Promise<EstimatedScan> {
  void calibration;
  const method = circuit.settings.method === "PAPER" ? paperSnapshot : standardSnapshot;
  return { snapshot: await method(circuit, scan), sightings: { time: scan.time } };
}

/** The same for a scan without history. */
export async function estimateSnapshot(circuit: Circuit, scan: Scan): Promise<Snapshot> {
  return (await estimateScan(circuit, scan, UNCALIBRATED)).snapshot;
}
