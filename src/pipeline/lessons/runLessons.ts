import type { Corrections } from "../../estimation/calibration.ts";
import { chooseScans, LESSON_DELAY_MS, LOOK_BACK_MS } from "../../learning/schedule.ts";
import { insertLesson } from "../../store/lessons/insertLesson.ts";
import { type Heir, type LessonHead, readLessons } from "../../store/lessons/readLessons.ts";
import { readUnflaggedTimes } from "../../store/lessons/readUnflaggedTimes.ts";
import type { Replay } from "../../store/replays/readReplays.ts";
import type { Session } from "../../store/session.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import type { PlacedScan } from "../ticks/placeScans.ts";
import type { Learner } from "./learner.ts";

/** A run's lessons, within a transaction that holds its lock. */
export class RunLessons {
  private readonly learner: Learner;
  private readonly session: Session;
  private readonly grid: StoredGrid;
  private readonly run: Heir;
  /** By time. */
  private readonly heads = new Map<number, LessonHead>();
  private readonly made: LessonHead[] = [];

  constructor(learner: Learner, session: Session, grid: StoredGrid, replay: Replay | null) {
    this.learner = learner;
    this.session = session;
    this.grid = grid;
    this.run = { gridKey: grid.key, runId: replay?.runId ?? grid.key, ownFrom: replay?.from ?? -Infinity };
  }

  /** The stored rounds that bear on scans at these times, oldest first. */
  async readAround(times: readonly number[]): Promise<LessonHead[]> {
    const period = { from: Math.min(...times) - LESSON_DELAY_MS + 1, to: Math.max(...times) };
    const heads = await readLessons(this.session, this.run, period);
    for (const head of heads) this.heads.set(head.time, head);
    return heads;
  }

  /** Waits for the scan's lesson if that is still to be learned. The tick at which it fell due must have been stored. */
  async correctionsOf({ calibration: { lessonTime }, setup }: PlacedScan): Promise<Corrections | null> {
    const head = lessonTime === null ? undefined : this.heads.get(lessonTime);
    const lesson = head && (await this.learner.lessonOf(this.session, this.grid, head, setup));
    return lesson?.corrections ?? null;
  }

  /** When the next of the known rounds comes into force. */
  nextChangeAfter(time: number): number {
    return Math.min(...Array.from(this.heads.keys(), (due) => due + LESSON_DELAY_MS).filter((from) => from > time));
  }

  /** Once the scan's tick is stored, fixes what the round that falls due with it is to learn from. */
  async storeIfDue({ scan: { time }, setup, ordinal, due }: PlacedScan): Promise<void> {
    if (!due) return;
    const { gridKey, runId } = this.run;
    const candidates = await readUnflaggedTimes(this.session, runId, { from: time - LOOK_BACK_MS, to: time + 1 });
    const last = due.previousTime === null ? null : { time: due.previousTime };
    const sampleTimes = Float64Array.from(chooseScans(setup.network, candidates, last, time));
    const lesson = { ...due, runId, time, ordinal, setupId: setup.id, settings: setup.settings, sampleTimes };
    const head = await insertLesson(this.session, gridKey, lesson);
    this.heads.set(time, head);
    this.made.push(head);
  }

  /** For when the transaction has committed. */
  startLearning(): void {
    for (const head of this.made) this.learner.start(this.grid, head);
  }
}
