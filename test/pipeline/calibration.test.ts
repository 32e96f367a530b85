import { expect, it, vi } from "vitest";
import { lessonInForce } from "../../src/pipeline/lessons/lessonInForce.ts";
import { continueReplay, getReplay } from "../../src/pipeline/jobs/replays.ts";
import type { ReplaySetup } from "../../src/store/replays/readReplays.ts";
import type { Tick } from "../../src/store/tick.ts";
import { readTicks } from "../../src/store/ticks/readTicks.ts";
import { cleanScans, flowMeters, registerWith, sensors } from "../support/sampleGrid.ts";
import { testPipeline } from "../support/server.ts";
import { expectViewsToShow } from "../store/shownInSql.ts";

const gridtruth = await testPipeline({ workers: 2 });
const { database } = gridtruth.services;
const other = await testPipeline({ database: { url: database.url } });

const honest = cleanScans(56, { flaws: ["impedances"], switching: false });
const [reversed] = flowMeters.toSorted((a, b) => Math.abs(honest[0].values[b]!) - Math.abs(honest[0].values[a]!));
const scans = honest.map((scan) => ({ ...scan, values: scan.values.with(reversed, -scan.values[reversed]!) }));
const timeOf = (index: number) => Date.parse(scans[index].time);

await registerWith(gridtruth, "learning");
const ticks = await gridtruth.ingest("learning", scans);

const conclusions = (some: Tick[]) =>
  some.map(({ calibration, snapshot, assessment }) => ({ calibration, snapshot, assessment }));
const blamesReversed = ({ snapshot }: Tick) =>
  snapshot.anomalies.some((anomaly) => anomaly.kind === "BAD_DATA" && anomaly.sensors.includes(reversed));

async function replayed(from: number, setup: ReplaySetup) {
  const { runId } = await other.startReplay("learning", { from: timeOf(from), to: timeOf(55) + 1 }, {}, "Ada", setup);
  while ((await getReplay(database, runId)).status !== "DONE") {
    await continueReplay(other.services, runId, new AbortController().signal);
  }
  const times = ticks.slice(from).map(({ time }) => time);
  return [...(await readTicks(database, await other.getGrid("learning"), runId, times)).values()];
}

it("names in each tick the lesson of an earlier one, and none where learning is off", async () => {
  const lessons = [...new Set(ticks.map(({ calibration }) => calibration.lessonTime))];
  expect(lessons.length).toBeGreaterThan(2);
  for (const { time, calibration } of ticks) expect(calibration.lessonTime ?? 0).toBeLessThan(time);

  const grid = await registerWith(gridtruth, "off", { learning: false });
  const unlearned = await gridtruth.ingest("off", scans.slice(0, 16));
  expect(unlearned.map(({ calibration }) => calibration.lessonTime)).toEqual(unlearned.map(() => null));
  expect(unlearned[15].snapshot.fit!.chiSquare).toBeGreaterThan(ticks[15].snapshot.fit!.chiSquare);
  expect(await lessonInForce(gridtruth.services, grid)).toBeNull();
});

it("gives the same ticks in a replay of all history, which learns every lesson again", async () => {
  expect(conclusions(await replayed(0, "ORIGINAL"))).toEqual(conclusions(ticks));
});

it("learns in the background, and gives the same ticks when a server dies before it has stored the result", async () => {
  const { key } = await registerWith(gridtruth, "died");
  const due = ticks.findIndex(({ time }) => time === ticks[15].calibration.lessonTime);
  await gridtruth.ingest("died", scans.slice(0, due + 1));
  const learned = () =>
    vi.waitFor(
      async () => {
        const { rows } = await database.query("SELECT result FROM lessons WHERE run_id = $1", [key]);
        expect(rows).toEqual([{ result: expect.any(Buffer) }]);
      },
      { timeout: 20_000 },
    );
  await learned();

  await database.query("UPDATE lessons SET result = NULL WHERE run_id = $1", [key]);
  expect(conclusions(await other.ingest("died", scans.slice(due + 1, 16)))).toEqual(
    conclusions(ticks.slice(due + 1, 16)),
  );

  await database.query("UPDATE lessons SET result = NULL, created_at = now() WHERE run_id = $1", [key]);
  await other.services.learner.resume();
  await learned();
});

it("lists a reversed meter until it is cured, and replays its scans as they were or as they would now be", async () => {
  const faultsOf = async () =>
    (await lessonInForce(other.services, await other.getGrid("learning")))!.sensorFaults.filter(
      ({ sensor }) => sensor === reversed,
    );
  expect(await faultsOf()).toMatchObject([{ condition: "REVERSED" }]);
  await gridtruth.updateSensors("learning", [{ id: sensors[reversed].id, scale: -1 }]);
  expect(await faultsOf()).toEqual([]);

  expect(conclusions(await replayed(40, "ORIGINAL"))).toEqual(conclusions(ticks.slice(40)));
  const cured = await replayed(40, "CURRENT");
  expect(ticks.slice(40).every(blamesReversed)).toBe(true);
  expect(cured.filter(blamesReversed)).toEqual([]);
  await expectViewsToShow(database, cured.at(-1)!);
});

it("does not call a feed SOUND once ten scans in a row have been the same, on whichever server", async () => {
  await registerWith(gridtruth, "frozen", { learning: false });
  const clean = cleanScans(13, { switching: false });
  const frozen = clean.map((scan, index) => (index < 12 ? { ...clean[0], time: scan.time } : scan));
  const made = [
    ...(await gridtruth.ingest("frozen", frozen.slice(0, 6))),
    ...(await other.ingest("frozen", frozen.slice(6))),
  ];
  expect(made.flatMap(({ status }, index) => (status === "SOUND" ? [] : [index]))).toEqual([9, 10, 11]);
  expect(made[11].statusReason).toContain("No reading has changed for 12 scans");
});
