import type { AttackTest } from "./assessment.ts";
import { evidenceNow } from "./localSteps.ts";
import type { Pace } from "./pace.ts";
import type { SharedVerdict } from "./testSharedChange.ts";
import type { LocalStep } from "./track.ts";

export interface Alarm {
  readonly test: Exclude<AttackTest, "SLACK_RISE" | "REPLAYED_SCAN" | "SECURED_SENSORS">;
  readonly evidence: number;
  /** The buses of the local steps that stand, worst first. A shared change affects all other loads too. */
  readonly buses: readonly number[];
}

/** The alarm that stands after a tick's tests. Where several do, it takes the name of the one that affects most. */
export function standingAlarm(shared: SharedVerdict, steps: readonly LocalStep[], pace: Pace): Alarm | null {
  const alarms = steps.filter((step) => evidenceNow(step, pace) >= 1);
  const evidence = Math.max(shared.evidence, ...alarms.map((step) => evidenceNow(step, pace)));
  if (evidence < 1) return null;
  const scattered = alarms.some(({ kind }) => kind === "SCATTER");
  const buses = [...new Set(alarms.flatMap((step) => step.buses))];
  return {
    test: scattered ? "SCATTERED_CHANGE" : shared.evidence >= 1 ? "SHARED_CHANGE" : "LOCAL_CHANGE",
    evidence,
    buses,
  };
}
