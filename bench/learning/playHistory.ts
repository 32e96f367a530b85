import { type AnsweredTick, JUDGED_FIELDS, judgeTick } from "../../src/cli/demo/judgeTick.ts";
import type { Grid } from "../../src/grid/grid.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import { STEPS_PER_DAY } from "../../src/simulation/load.ts";
import type { SimulatedTick, World } from "../../src/simulation/scenario.ts";
import { voltageError } from "../../src/simulation/scoring.ts";
import { trueGrid } from "../../src/simulation/trueGrid.ts";
import { Limit } from "../limit.ts";
import { processorMsOf } from "./processorMsOf.ts";
import type { Server } from "../speed/timedGrid.ts";
import { ControlRoom, type Plan } from "./ControlRoom.ts";
import { type Coverage, coverageOf } from "./coverage.ts";
import { relearn } from "./relearn.ts";

/** The scans of the first two days are not scored. */
export const FIRST_SCORED = 2 * STEPS_PER_DAY;

/** One tick in so many is set against least squares, which takes longer than the server does, or has its deviations read. */
const EVERY = { compared: 3, comparedEarly: 6, covered: 12 };

export interface Outcome {
  readonly index: number;
  readonly isSound: boolean;
  readonly falseFindings: number;
  /** From the first scan to the last that its lesson could learn from. 0 without a lesson. */
  readonly historyMs: number;
  /** Of the trusted estimate, of the limit, and of least squares with the file's impedances. */
  readonly errors: { readonly own: number; readonly limit: number; readonly file: number } | null;
}

export interface Lists {
  readonly sensorFaults: readonly { readonly sensor: { readonly id: string }; readonly condition: string }[];
  readonly modelErrors: readonly {
    readonly branch: { readonly id: string };
    readonly parameter: string;
    readonly factor: number;
  }[];
}

export interface History extends Lists {
  readonly grid: Grid;
  readonly sensors: readonly Sensor[];
  readonly world: World;
  readonly outcomes: readonly Outcome[];
  readonly coverage: readonly Coverage[];
  /** Of the server's processor time. */
  readonly learningShare: number;
}

type Answer = AnsweredTick & { readonly status: string; readonly calibration: { readonly lessonTime: string | null } };

const FIELDS = `${JUDGED_FIELDS} status calibration { lessonTime }`;

/** Sends some days of scans to a fresh grid as fast as the server takes them. */
export async function playHistory(
  server: Server,
  id: string,
  name: string,
  plan: Plan,
  ticks: number,
): Promise<History> {
  const room = await ControlRoom.create(server, id, name, plan);
  const { grid, sensors } = room.remote;
  const limit = new Limit(grid, sensors);
  const outcomes: Outcome[] = [];
  const kept: SimulatedTick[] = [];
  let start: number | undefined;

  const before = processorMsOf(server.pid);
  for (const batch of room.batches(ticks)) {
    const answers = await room.remote.ingestMany<Answer>(
      batch.map(({ scan }) => scan),
      FIELDS,
    );
    for (const [at, tick] of batch.entries()) {
      const { index, scan, truth } = tick;
      const { status, calibration } = answers[at];
      const { falseFindings, trustedError } = judgeTick(room.remote, tick, answers[at]);
      start ??= scan.time;
      const historyMs = calibration.lessonTime === null ? 0 : Date.parse(calibration.lessonTime) - start;
      const errorWith = (told: Grid): number => voltageError(truth, limit.estimate(tick, told));
      const errors =
        index % (index < FIRST_SCORED ? EVERY.comparedEarly : EVERY.compared) === 0
          ? { own: trustedError, limit: errorWith(tick.world.grid), file: errorWith(asFiled(grid, tick.world)) }
          : null;
      outcomes.push({ index, isSound: status === "SOUND", falseFindings, historyMs, errors });
      if ((index >= FIRST_SCORED && index % EVERY.covered === 0) || index === ticks - 1) kept.push(tick);
    }
  }
  const allMs = processorMsOf(server.pid) - before;
  const learningShare = (await relearn(server, room)).processorMs / allMs;

  const coverage: Coverage[] = [];
  for (const tick of kept) coverage.push(await coverageOf(room, tick));
  const lists = await room.ask<Lists>(
    "sensorFaults { sensor { id } condition } modelErrors { branch { id } parameter factor }",
  );
  return { grid, sensors, world: kept[kept.length - 1].world, outcomes, coverage, learningShare, ...lists };
}

/** With the file's impedances, but for the gross errors, and with taps and banks where they stand. */
function asFiled(model: Grid, { positions, grossErrors }: World): Grid {
  const exact = new Float64Array(model.branches.length).fill(1);
  const reactance = exact.slice();
  for (const { branch, factor } of grossErrors) reactance[branch] = factor;
  return trueGrid(model, positions, { resistance: exact, reactance, charging: exact });
}
