import { findLocalChange } from "./findLocalChange.ts";
import { leastScatter, type Leftovers } from "./leftovers.ts";
import type { LoadMap } from "./loadMap.ts";
import { CLOSE_MATCH, shareLeft } from "./localSteps.ts";
import { type Pace, rememberUntil } from "./pace.ts";
import type { Samples, Thresholds } from "./thresholds.ts";
import type { LocalStep } from "./track.ts";

/** A step with this share of the evidence for an alarm is remembered, so that its end raises none. */
const LEAST_EVIDENCE_KEPT = 0.7;

export interface LocalInput {
  readonly left: Leftovers;
  readonly limits: Thresholds;
  /** The ticks seen since a gap, or 0 while history is too short for an alarm. */
  readonly witnesses: number;
  /** For each bus, its change from the last tick but one to the last, if both were trusted. */
  readonly lastChange: Float64Array | null;
}

export interface LocalVerdict {
  readonly evidence: number;
  /** None, or one that is an alarm or nearly so. */
  readonly steps: readonly LocalStep[];
  readonly samples: Pick<Samples, "localScore" | "scatter">;
}

export const NO_LOCAL_VERDICT: LocalVerdict = { evidence: 0, steps: [], samples: {} };

type Finding = Pick<LocalStep, "kind" | "evidence" | "buses" | "offsets">;

/** The tests on what the shared change leaves: that most loads jumped at once, or else that a few did. */
export function testLocalChange(map: LoadMap, input: LocalInput, pace: Pace): LocalVerdict {
  const { left, limits } = input;
  const scatter = scatterFinding(map, left, limits.scatter);
  const { score, conserved, buses } = findLocalChange(map, left);
  const offsets = buses.map((bus) => left.own[bus]);
  const local: Finding = { kind: conserved ? "TRANSFER" : "LONE", evidence: score / limits.local, buses, offsets };
  const samples = { localScore: score, ...(left.scatter !== null && { scatter: left.scatter }) };
  return verdict(scatter.evidence >= Math.min(1, local.evidence) ? scatter : local, samples, input, pace);
}

function scatterFinding(map: LoadMap, { change, stdDev, scatter, watched }: Leftovers, threshold: number): Finding {
  const evidence = (scatter ?? 0) / Math.max(threshold, leastScatter(watched));
  const deviation = (bus: number): number => Math.abs(change[bus]) / stdDev[bus];
  const buses = evidence < LEAST_EVIDENCE_KEPT ? [] : map.loads.filter((bus) => deviation(bus) > 1);
  buses.sort((one, other) => deviation(other) - deviation(one));
  return { kind: "SCATTER", evidence, buses, offsets: buses.map((bus) => change[bus]) };
}

function verdict(finding: Finding, samples: LocalVerdict["samples"], input: LocalInput, pace: Pace): LocalVerdict {
  const { left, lastChange, witnesses } = input;
  const { evidence, buses } = finding;
  if (evidence < LEAST_EVIDENCE_KEPT || buses.length === 0) return { evidence, steps: [], samples };

  const step = { ...finding, time: pace.time, witnesses, keptUntil: rememberUntil(pace, Math.max(1, evidence)) };
  // Going back to where they were two ticks ago is the end of a spike, or of an attack that went unseen.
  const spike = { buses, offsets: buses.map((bus) => lastChange?.[bus] || 0) };
  if (shareLeft(spike, left.change, left.stdDev) < CLOSE_MATCH) return NO_LOCAL_VERDICT;
  return { evidence, steps: [step], samples: evidence < 1 ? samples : {} };
}
