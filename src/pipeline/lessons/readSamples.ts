import { isDeepStrictEqual } from "node:util";
import type { Sample } from "../../learning/lesson.ts";
import type { LessonHead } from "../../store/lessons/readLessons.ts";
import type { Session } from "../../store/session.ts";
import type { Setup, StoredGrid } from "../../store/storedGrid.ts";
import type { TickSummary } from "../../store/tick.ts";
import { readDiagnostics } from "../../store/ticks/readDiagnostics.ts";
import { readEstimates } from "../../store/ticks/readEstimates.ts";
import { readScans } from "../../store/ticks/readScans.ts";
import { readSummaries } from "../../store/ticks/readSummaries.ts";
import { asUsed } from "../ticks/scanTask.ts";
import { differing } from "./adaptLesson.ts";

/** So few that reading them keeps no live scan waiting, however large the grid. */
const TICKS_AT_A_TIME = 4;

/** The ticks that a lesson learns from, oldest first, without those of another model than its own. */
export async function readSamples(
  session: Session,
  grid: StoredGrid,
  head: LessonHead,
  setup: Setup,
): Promise<Sample[]> {
  const samples = new Map<number, Sample>();
  let left = [...head.sampleTimes];
  // A replay's first lessons read the live ticks from before its period too.
  for (const runId of new Set([head.runId, grid.key])) {
    const ticks = left.length > 0 ? await readSummaries(session, grid, runId, { times: left }) : [];
    left = left.filter((time) => !ticks.some((tick) => tick.time === time));
    const usable = ticks.filter((tick) => hasSameModel(tick.setup, setup));
    for (let first = 0; first < usable.length; first += TICKS_AT_A_TIME) {
      const read = await samplesOf(session, usable.slice(first, first + TICKS_AT_A_TIME), setup);
      for (const sample of read) samples.set(sample.scan.time, sample);
    }
  }
  // A frozen feed would pass for meters without noise.
  return [...head.sampleTimes]
    .flatMap((time) => samples.get(time) ?? [])
    .filter(({ scan }, at, all) => at === 0 || !isDeepStrictEqual(scan.values, all[at - 1].scan.values));
}

function hasSameModel(one: Setup, other: Setup): boolean {
  const lists = ["buses", "branches", "shunts"] as const;
  return (
    one.revisionId === other.revisionId &&
    lists.every((list) => one.network[list].length === other.network[list].length)
  );
}

async function samplesOf(session: Session, ticks: readonly TickSummary[], setup: Setup): Promise<Sample[]> {
  const [{ grid, runId }] = ticks;
  const times = ticks.map(({ time }) => time);
  const scans = await readScans(session, grid.key, times);
  const estimates = await readEstimates(session, ticks, "SNAPSHOT");
  const diagnostics = await readDiagnostics(session, runId, times);
  return ticks.flatMap(({ time, setup: then }) => {
    const [scan, estimate, reach] = [scans.get(time), estimates.get(time), diagnostics.get(time)];
    if (!scan || !estimate || !reach) return [];
    // A sensor with another scale may since have been rewired, so what it sent before says nothing of it.
    const rescaled = differing(then.sensors, setup.sensors, ({ scale }) => scale);
    const ignoredSensors = [...then.ignoredSensors, ...setup.ignoredSensors, ...rescaled, ...(scan.suspect ?? [])];
    const { values } = asUsed({ setup: { ...setup, ignoredSensors }, scan });
    const { voltageReal, voltageImaginary, flows, positions, openBranches } = estimate;
    const state = { voltageReal, voltageImaginary, flows, positions, openBranches };
    return [
      {
        scan: { time, values, openBranches: scan.openBranches },
        snapshot: { references: reach.references, estimate: state },
      },
    ];
  });
}

/** Those of its arrays, which nothing else refers to. */
export function buffersOf({ scan, snapshot: { estimate } }: Sample): ArrayBuffer[] {
  const state = estimate && [estimate.voltageReal, estimate.voltageImaginary, estimate.positions.taps];
  const flows = Object.values<Float64Array>({ ...estimate?.flows });
  return [scan.values, ...(state ?? []), ...flows].map(({ buffer }) => buffer as ArrayBuffer);
}
