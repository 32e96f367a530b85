import { framesOf } from "../dynwatch/angleFrames.ts";
import type { History, Prior } from "../dynwatch/history.ts";
import type { Circuit } from "../estimation/circuit.ts";
import type { Snapshot } from "../estimation/snapshot.ts";
import type { Scan } from "../grid/scan.ts";
import type { Assessment } from "./assessment.ts";
import { checkReplayedScan } from "./checks/replayedScan.ts";
import { checkSecuredSensors } from "./checks/securedSensors.ts";
import { describeAttack } from "./describeAttack.ts";
import { type Followed, followScan, skipScan, startModel, type Subject } from "./followScan.ts";
import { injectionPrior } from "./injectionPrior.ts";
import { sumOf } from "./load/averages.ts";
import { loadMap } from "./load/loadMap.ts";
import { observeInjections } from "./load/observeInjections.ts";
import { MODEL_VERSION, packModel } from "./load/loadModel.ts";
import { latestAccepted, pastInjections, recallModel } from "./recallModel.ts";
import { reconstruct } from "./reconstruct.ts";

/** The standard method: test the injections, which switching hardly moves, and undo what is found. */
export function assessByLoad(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  history: History,
  voltagePrior: Prior | null,
): Assessment {
  const { grid, settings } = circuit;
  const latest = history.ticks.at(0)?.statistics;
  const replayed = checkReplayedScan(circuit, snapshot, history);
  const secured = checkSecuredSensors(circuit, scan, snapshot, latest?.contradicted === 1);
  const contradicted = secured && secured.evidence >= 1 ? secured : null;
  // A load's estimate may jump where a meter is added, or is found to be broken, and that is no change in the scans.
  const meters = circuit.sensors.length + sumOf(circuit.corrections?.faulty ?? [], (sensor) => (sensor + 1) ** 2);
  const subject: Subject = {
    map: loadMap(grid),
    time: scan.time,
    seen: observeInjections(circuit, snapshot.estimate),
    past: pastInjections(history),
    falseAlarmRate: settings.falseAlarmRate,
    tests: snapshot.consistent && meters === (latest?.meters ?? meters) ? "ALL" : "SHARED",
    securedRatio: contradicted?.ratio,
  };
  const followed = follow(history, subject, replayed !== null);
  const { model, forecast } = followed;
  const byHistory = voltagePrior ? followed.evidence : null;
  const signs = [byHistory, replayed?.evidence, secured?.evidence].flatMap((evidence) => evidence ?? []);
  const evidence = signs.length > 0 ? Math.max(...signs) : null;

  const prior = voltagePrior && { ...voltagePrior, injection: injectionPrior(circuit, history, forecast) };
  const test = replayed ? "REPLAYED_SCAN" : contradicted ? "SECURED_SENSORS" : prior && followed.alarm?.test;
  const isUndone = test && followed.alarm && followed.alarm.test !== "SCATTERED_CHANGE";
  const assessment = {
    prior,
    evidence,
    statistics: {
      loadModel: MODEL_VERSION,
      meters,
      ...(isUndone && { falseOffset: model.shared.offset?.size ?? 0 }),
      ...(contradicted && { contradicted: 1 }),
      ...(!test && history.lookalike && { fromLatest: history.lookalike.fromLatest }),
    },
    memory: framesOf(grid, snapshot),
    loadModel: packModel(model),
  };
  if (!test) return { ...assessment, attack: null, augmented: null };

  const injections = followed.real();
  const real = {
    ...injectionPrior(circuit, history, { ...injections, sharedError: 0 }),
    sharedError: injections.sharedError,
  };
  const augmented = reconstruct(circuit, scan, snapshot, prior, real, contradicted?.sensors ?? []);
  const alarm = { test, score: evidence ?? 1, buses: followed.alarm?.buses ?? [], replayed, contradicted };
  const attack = describeAttack(circuit, alarm, snapshot.estimate, real.active.median, augmented);
  return { ...assessment, attack, augmented };
}

function follow(history: History, subject: Subject, isReplayed: boolean): Followed {
  const model = recallModel(history, subject);
  // The first scan is its own forecast, and is compared with nothing.
  if (!model) return followScan(startModel(subject.time - 1, subject.seen), subject);
  if (isReplayed || subject.seen.value.every(Number.isNaN)) return skipScan(model, subject);
  const isVouchedFor = (latestAccepted(history)?.time ?? -Infinity) > model.buses.trustedAt;
  return followScan(model, isVouchedFor ? { ...subject, tests: "SHARED" } : subject);
}
