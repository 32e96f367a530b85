import { withFrames } from "../dynwatch/angleFrames.ts";
import type { History, Prior } from "../dynwatch/history.ts";
import type { Circuit } from "../estimation/circuit.ts";
import type { Snapshot } from "../estimation/snapshot.ts";
import type { Scan } from "../grid/scan.ts";
import type { Assessment } from "./assessment.ts";
import { describeAlarm } from "./describeAlarm.ts";
import { estimateAugmented } from "./estimateAugmented.ts";
import { observeInjections } from "./observeInjections.ts";
import { testInjections } from "./testInjections.ts";
import { packTrack } from "./track.ts";

/** The standard method: test the injections, which switching hardly moves, and undo what is found. */
export function assessByInjections(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  history: History,
  voltagePrior: Prior | null,
): Assessment {
  const { grid, settings } = circuit;
  const seen = observeInjections(grid, snapshot.estimate);
  const subject = { grid, settings, time: scan.time, seen, consistent: snapshot.consistent };
  const { expected, alarm, evidence, statistics, track } = testInjections(subject, history);
  const memory = withFrames(grid, snapshot, packTrack(track));
  if (!voltagePrior) return { prior: null, augmented: null, attack: null, evidence: null, statistics, memory };

  const prior = { ...voltagePrior, injection: expected };
  const attack = alarm && expected && describeAlarm(grid, alarm, seen.value, expected.active);
  const augmented = attack && estimateAugmented(circuit, scan, snapshot, prior, attack);
  return { prior, augmented, attack, evidence, statistics, memory };
}
