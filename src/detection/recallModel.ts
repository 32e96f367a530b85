import type { History, PastTick } from "../dynwatch/history.ts";
import { believe, resized } from "./checks/sharedChange.ts";
import { followScan, startModel, type Subject } from "./followScan.ts";
import type { PastInjections } from "./load/dailyCurve.ts";
import { hasModel, type LoadModel, unpackModel } from "./load/loadModel.ts";

/** The ticks whose arrays were read, oldest first. A flagged one serves if it is known by how much it was false. */
export function pastInjections({ ticks, states }: History): PastInjections[] {
  return ticks.toReversed().flatMap(({ time, flagged, accepted, statistics }) => {
    const injection = states.get(time)?.activeInjection;
    const offset = !flagged || accepted ? 0 : "falseOffset" in statistics ? statistics.falseOffset : null;
    return injection && offset !== null ? [{ time, injection, offset }] : [];
  });
}

/** The model that the latest earlier tick left, with what an operator has accepted since. Null without a tick. */
export function recallModel(history: History, subject: Subject): LoadModel | null {
  const latest = history.ticks.at(0);
  const stored = latest && hasModel(latest) ? history.states.get(latest.time)?.loadModel : null;
  const model = stored ? unpackModel(stored, subject.seen.value.length) : relearn(history, subject);
  const accepted = latestAccepted(history);
  return model && accepted ? withAcceptance(model, accepted) : model;
}

export function latestAccepted({ ticks }: History): PastTick | undefined {
  return ticks.find(({ flagged, accepted }) => flagged && accepted);
}

/**
 * Ticks of an earlier release, or of PAPER, carry no model, so it is learned from their injections. Those that were
 * trusted stay so, and the flagged ones are tested again, so that an alarm stands through an upgrade.
 */
function relearn({ ticks, states }: History, subject: Subject): LoadModel | null {
  let model: LoadModel | null = null;
  for (const { time, flagged, accepted } of ticks.toReversed()) {
    const injection = states.get(time)?.activeInjection;
    const isTrusted = !flagged || accepted;
    if (!injection || (!model && !isTrusted)) continue;
    // A dead or empty bus injected exactly nothing.
    const seen = { ...subject.seen, value: subject.seen.value.map((_, bus) => injection[bus] || NaN) };
    const tests = isTrusted ? "NONE" : "ALL";
    model = model
      ? followScan(model, { ...subject, time, seen, tests, securedRatio: null }).model
      : startModel(time, seen);
  }
  return model;
}

/** Takes the shared offset of an accepted tick as real. Whatever changed after that tick still stands. */
function withAcceptance(model: LoadModel, { time, statistics }: PastTick): LoadModel {
  const { shared, buses } = model;
  const { offset } = shared;
  if (!offset || time <= offset.since.time) return model;
  const size = "falseOffset" in statistics ? statistics.falseOffset : offset.size;
  const since = { ...offset.since, time, error: offset.since.error + size };
  const rest = size === offset.size ? null : { ...resized(offset, offset.size - size), since };
  return {
    ...model,
    shared: { ...believe(shared, resized(offset, size)), offset: rest },
    buses: { ...buses, level: buses.level.map((level) => level * Math.exp(size)) },
  };
}
