import type { Scan } from "../grid/scan.ts";
import { type Calibration, UNCALIBRATED } from "./calibration.ts";
import type { Circuit } from "./circuit.ts";
import { paperSnapshot } from "./paperSnapshot.ts";
import { withApplianceValues } from "./report/applianceValues.ts";
import type { Snapshot } from "./snapshot.ts";
import { standardSnapshot } from "./standardSnapshot.ts";
import type { Sightings } from "./tracking/track.ts";

export interface EstimatedScan {
  readonly snapshot: Snapshot;
  /** For `track`; they are not stored. Null if nothing is to be learned from the scan. */
  readonly sightings: Sightings | null;
}

/** All that one scan says by itself. It depends on nothing but its arguments; a circuit serves one call at a time. */
export async function estimateScan(circuit: Circuit, scan: Scan, calibration: Calibration): Promise<EstimatedScan> {
  const { snapshot, sightings } =
    circuit.settings.method === "PAPER"
      ? { snapshot: await paperSnapshot(circuit, scan), sightings: null }
      : await standardSnapshot(circuit, scan, calibration);
  const estimate = snapshot.estimate && withApplianceValues(circuit, scan, snapshot.estimate);
  return { snapshot: { ...snapshot, estimate }, sightings };
}

/** The same for a scan without history. */
export async function estimateSnapshot(circuit: Circuit, scan: Scan): Promise<Snapshot> {
  return (await estimateScan(circuit, scan, UNCALIBRATED)).snapshot;
}
