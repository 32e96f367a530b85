import { CALIBRATION_LAG } from "../../estimation/calibration.ts";
import { isDue, LESSON_DELAY_MS } from "../../learning/schedule.ts";
import type { LessonHead } from "../../store/lessons/readLessons.ts";
import type { PendingScan } from "../../store/replays/readNextScans.ts";
import type { CalibrationName } from "../../store/tick.ts";
import type { CountedTick } from "../../store/ticks/readTicksBefore.ts";
import { learns } from "../lessons/learner.ts";

type Round = Pick<LessonHead, "time" | "ordinal" | "round">;

/** A scan with its place in a run. */
export interface PlacedScan extends PendingScan {
  readonly ordinal: number;
  /** Of the tick before it. */
  readonly previousTime: number | null;
  readonly calibration: CalibrationName;
  /** The round of learning that falls due with its tick, if one does. */
  readonly due: Pick<LessonHead, "round" | "previousTime"> | null;
}

/**
 * Places scans as if they came one at a time, in the order given, among the ticks and rounds that lie before them, in
 * order of time. It goes by times alone, so it is done before any of them is estimated.
 */
export function placeScans(
  scans: readonly PendingScan[],
  storedTicks: readonly CountedTick[],
  storedRounds: readonly Round[],
): PlacedScan[] {
  const [ticks, rounds] = [[...storedTicks], [...storedRounds]];
  return scans.map((pending) => {
    const { time } = pending.scan;
    const { settings } = pending.setup;
    const [ticksBefore, roundsBefore] = [countBefore(ticks, time), countBefore(rounds, time)];
    const previous = ticksBefore > 0 ? ticks[ticksBefore - 1] : null;
    const last = roundsBefore > 0 ? rounds[roundsBefore - 1] : null;
    // Retention may have removed every tick and left the lesson.
    const ordinal = 1 + Math.max(previous?.ordinal ?? 0, last?.ordinal ?? 0);

    const isCalibrated = settings.method === "STANDARD" && ticksBefore >= CALIBRATION_LAG;
    const lesson = learns(settings) ? rounds.findLast((round) => round.time + LESSON_DELAY_MS <= time) : null;
    const calibration = {
      tickTime: isCalibrated ? ticks[ticksBefore - CALIBRATION_LAG].time : null,
      lessonTime: lesson?.time ?? null,
    };
    const fallsDue = learns(settings) && isDue(last, time, ordinal - (last?.ordinal ?? 0));
    const due = fallsDue ? { round: 1 + (last?.round ?? 0), previousTime: last?.time ?? null } : null;

    ticks.splice(ticksBefore, 0, { time, ordinal });
    if (due) rounds.splice(roundsBefore, 0, { time, ordinal, round: due.round });
    return { ...pending, ordinal, previousTime: previous?.time ?? null, calibration, due };
  });
}

function countBefore(ascending: readonly { readonly time: number }[], time: number): number {
  return ascending.findLastIndex((earlier) => earlier.time < time) + 1;
}
