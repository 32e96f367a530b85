import type { Assessment } from "../../detection/assessment.ts";
import type { Prior } from "../../dynwatch/history.ts";
import type { Reference } from "../../estimation/snapshot.ts";
import type { Metering } from "./impliedReadings.ts";
import { PRIOR } from "./layouts.ts";
import { type PackedEstimate, type Rounded, roundEstimate } from "./packEstimate.ts";

/** An assessment's arrays as they are stored. */
export interface PackedAssessment {
  readonly prior: Uint8Array | null;
  readonly augmented: PackedEstimate | null;
}

export type PriorColumns = ReturnType<typeof PRIOR.unpack>;

export function roundAssessment(
  metering: Metering,
  assessment: Assessment,
  references: readonly Reference[],
): Rounded<Assessment, PackedAssessment> {
  const { prior } = assessment;
  const augmented = assessment.augmented && roundEstimate(metering, assessment.augmented, references);
  const bytes = prior && packPrior(prior);
  return {
    value: {
      ...assessment,
      loadModel: assessment.loadModel ?? null,
      prior: prior && bytes && priorOf(PRIOR.unpack(bytes), prior.injection !== null, prior.history),
      augmented: augmented?.value ?? null,
    },
    packed: { prior: bytes, augmented: augmented?.packed ?? null },
  };
}

function packPrior({ real, imaginary, injection }: Prior): Uint8Array {
  const unknown = new Float64Array(injection ? 0 : real.median.length).fill(NaN);
  return PRIOR.pack({
    medianReal: real.median,
    medianImaginary: imaginary.median,
    spreadReal: real.spread,
    spreadImaginary: imaginary.spread,
    medianActive: injection?.active.median ?? unknown,
    medianReactive: injection?.reactive.median ?? unknown,
    spreadActive: injection?.active.spread ?? unknown,
    spreadReactive: injection?.reactive.spread ?? unknown,
  });
}

export function priorOf(columns: PriorColumns, hasInjections: boolean, history: Prior["history"]): Prior {
  const active = { median: columns.medianActive, spread: columns.spreadActive };
  const reactive = { median: columns.medianReactive, spread: columns.spreadReactive };
  return {
    real: { median: columns.medianReal, spread: columns.spreadReal },
    imaginary: { median: columns.medianImaginary, spread: columns.spreadImaginary },
    injection: hasInjections ? { active, reactive } : null,
    history,
  };
}
