import type { Snapshot } from "../../estimation/snapshot.ts";
import type { Metering } from "./impliedReadings.ts";
import { RESIDUALS } from "./layouts.ts";
import { type PackedEstimate, type Rounded, roundEstimate } from "./packEstimate.ts";

/** A snapshot's arrays as they are stored. */
export interface PackedSnapshot {
  readonly estimate: PackedEstimate | null;
  readonly residuals: Uint8Array | null;
}

export function roundSnapshot(metering: Metering, snapshot: Snapshot): Rounded<Snapshot, PackedSnapshot> {
  const { fit, references } = snapshot;
  const estimate = snapshot.estimate && roundEstimate(metering, snapshot.estimate, references);
  const residuals = fit && RESIDUALS.pack({ residual: fit.normalisedResiduals });
  return {
    value: {
      ...snapshot,
      estimate: estimate?.value ?? null,
      fit: fit && residuals && { ...fit, normalisedResiduals: RESIDUALS.column(residuals, "residual") },
    },
    packed: { estimate: estimate?.packed ?? null, residuals },
  };
}
