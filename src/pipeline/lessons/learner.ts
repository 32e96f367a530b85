import { LRUCache } from "lru-cache";
import PQueue from "p-queue";
import type { Settings } from "../../estimation/settings.ts";
import { GridtruthError } from "../../grid/errors.ts";
import type { Lesson } from "../../learning/lesson.ts";
import { packLesson, readResult, storeResult, unpackLesson } from "../../store/lessons/lessonResults.ts";
import { type LessonHead, readLesson, readUnlearned } from "../../store/lessons/readLessons.ts";
import type { Session } from "../../store/session.ts";
import type { Setup, StoredGrid } from "../../store/storedGrid.ts";
import type { TickSummary } from "../../store/tick.ts";
import type { Services } from "../services.ts";
import { adaptLesson } from "./adaptLesson.ts";
import { buffersOf, readSamples } from "./readSamples.ts";

/** As stored. Unpacked they take about twice as much. */
const BYTES_KEPT = 48 * 2 ** 20;

/** The live run's, that of its late scans, and a replay's. */
const SETUPS_KEPT = 3;

/** From here on a round takes many seconds, beside which starting a thread for it costs little. */
const LARGE_GRID_BUSES = 3000;

export function learns({ method, learning }: Settings): boolean {
  return learning && method === "STANDARD";
}

interface Learned {
  readonly result: Uint8Array;
  /** By the id of the setup that it has been adapted to. */
  readonly lessons: Map<number, Lesson | null>;
}

/**
 * Works lessons out and keeps the recent ones. The server that stores a round starts on it in the background. A scan
 * that needs it sooner waits, and any server that finds it missing works it out for itself, with the same result.
 */
export class Learner {
  private readonly services: Omit<Services, "learner">;
  private readonly known = new LRUCache<string, Learned>({
    maxSize: BYTES_KEPT,
    sizeCalculation: ({ result }) => Math.min(result.length, BYTES_KEPT),
  });
  private readonly inBackground = new Map<string, Promise<unknown>>();
  /** One round at a time leaves the other workers to the scans, and bounds the memory that samples take. */
  private readonly rounds = new PQueue({ concurrency: 1 });

  constructor(services: Omit<Services, "learner">) {
    this.services = services;
  }

  /** The lesson, fit for a setup. Null if nothing could be learned. */
  async lessonOf(session: Session, grid: StoredGrid, head: LessonHead, setup: Setup): Promise<Lesson | null> {
    await this.inBackground.get(keyOf(head));
    const { result, lessons } = await this.learned(session, grid, head);
    let lesson = lessons.get(setup.id);
    if (lesson === undefined) {
      const asLearned = unpackLesson(result);
      lesson = asLearned && adaptLesson(asLearned, await grid.setups.get(session, head.setupId), setup);
      if (lessons.size === SETUPS_KEPT) lessons.clear();
      lessons.set(setup.id, lesson);
    }
    return lesson;
  }

  /** That which a run's ticks name by `time`. Null also if the scans that it was learned at have been deleted. */
  async lessonAt(
    session: Session,
    { grid, runId, setup }: Pick<TickSummary, "grid" | "runId" | "setup">,
    time: number | null,
  ): Promise<Lesson | null> {
    const head = time === null ? null : await readLesson(session, grid.key, runId, time);
    return head && this.lessonOf(session, grid, head, setup);
  }

  /** Begins on a committed round. If that fails, the first scan that needs it tries again. */
  start(grid: StoredGrid, head: LessonHead): void {
    const { database, log } = this.services;
    const key = keyOf(head);
    if (this.inBackground.has(key)) return;
    const work = this.learned(database, grid, head)
      .catch((error: unknown) => log.warn({ grid: grid.id, err: error }, "a round of learning was interrupted"))
      .finally(() => this.inBackground.delete(key));
    this.inBackground.set(key, work);
  }

  /** Begins on the rounds that a server left undone when it stopped. */
  async resume(): Promise<void> {
    const { database, grids } = this.services;
    for (const head of await readUnlearned(database)) {
      const grid = await grids.find(database, head.gridId);
      if (grid && learns(grid.setup.settings)) this.start(grid, head);
    }
  }

  private async learned(session: Session, grid: StoredGrid, head: LessonHead): Promise<Learned> {
    const known = this.known.get(keyOf(head));
    if (known) return known;
    let result = await readResult(session, head.id);
    if (!result) {
      result = await this.learn(session, grid, head);
      await storeResult(session, head.id, result);
    }
    const learned = { result, lessons: new Map<number, Lesson | null>() };
    this.known.set(keyOf(head), learned);
    return learned;
  }

  private async learn(session: Session, grid: StoredGrid, head: LessonHead): Promise<Uint8Array> {
    const { workers, metrics, log } = this.services;
    const setup = await grid.setups.get(session, head.setupId);
    const previous = await this.lessonAt(session, { grid, runId: head.runId, setup }, head.previousTime);
    const { network, sensors, ignoredSensors: outOfService } = setup;
    const round = { grid: network, sensors, settings: head.settings, outOfService, previous, time: head.time };
    return this.rounds.add(async () => {
      const samples = await readSamples(session, grid, head, setup);
      const options = { apart: network.buses.length >= LARGE_GRID_BUSES, transferList: samples.flatMap(buffersOf) };
      try {
        const [result, milliseconds] = await workers.run("learn", { ...round, samples }, options);
        metrics.observe("learning", milliseconds);
        return result;
      } catch (error) {
        if (error instanceof GridtruthError && error.code === "OVERLOADED") throw error;
        // It would fail in the same way every time, and no scan of the grid could ever be estimated again.
        log.error({ grid: grid.id, err: error }, "a round of learning failed, so the lesson before it stays in force");
        return packLesson(previous);
      }
    });
  }
}

/** A database that is restored from a backup gives ids out again. */
function keyOf({ id, createdAt }: LessonHead): string {
  return `${id} ${createdAt}`;
}
