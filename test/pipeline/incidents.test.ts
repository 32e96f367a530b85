import { expect, it } from "vitest";
import { readIncidents } from "../../src/store/incidents/readIncidents.ts";
import { readSummaries } from "../../src/store/ticks/readSummaries.ts";
import { cleanScans, DAY, eventfulDay, flowMeters, registerWith, withBadReading } from "../support/sampleGrid.ts";
import { testPipeline } from "../support/server.ts";

const gridtruth = await testPipeline();
const scans = cleanScans(10, { switching: false });
const [one, another] = [flowMeters[0], flowMeters.at(-1)!];

/** Each as [first tick, last tick, ticks, open], oldest first. */
async function incidentsOf(id: string, inputs = scans, kinds?: ["FALSE_DATA_INJECTION"]) {
  const gridKey = (await gridtruth.getGrid(id)).key;
  const index = (time: number) => inputs.findIndex((input) => Date.parse(input.time) === time);
  const incidents = await readIncidents(gridtruth.services.database, { gridKey, kinds }, 100);
  return incidents
    .reverse()
    .map((found) => [index(found.firstTime), index(found.lastTime), found.tickCount, found.open]);
}

it("makes one incident of a meter that flickers, and keeps other causes apart", async () => {
  await registerWith(gridtruth, "causes");
  const faults = [[], [one], [one], [one, another], [another], [], [one], [one]];
  const faulty = faults.map((wrong, index) => wrong.reduce(withBadReading, scans[index]));
  await gridtruth.ingest("causes", faulty);
  await gridtruth.ingest("causes", faulty.slice(-2));
  expect(await incidentsOf("causes")).toEqual([
    [1, 7, 5, true],
    [3, 4, 2, true],
  ]);
});

it("ends an incident of bad data once the meter has agreed for an hour, or for as long as it was wrong", async () => {
  await registerWith(gridtruth, "agreed");
  const minutes = [0, 120, 150, 205, 215, 235, 245, 250];
  const wrong = [[one], [one], [another], [], [], [], [], [one]];
  const inputs = minutes.map((minute, index) => ({
    ...wrong[index].reduce(withBadReading, scans[index]),
    time: new Date(Date.parse(scans[0].time) + minute * 60_000).toISOString(),
  }));
  const open = [];
  for (const input of inputs) {
    await gridtruth.ingest("agreed", [input]);
    open.push((await incidentsOf("agreed", inputs)).map((incident) => incident[3]));
  }
  expect(open.slice(3)).toEqual([
    [true, true],
    [true, false],
    [true, false],
    [false, false],
    [false, false, true],
  ]);
});

it("lets a scan that is dated ahead neither be the latest, nor open, close or prolong an incident", async () => {
  const grid = await registerWith(gridtruth, "ahead");
  const at = (minutes: number) => new Date(Math.floor(Date.now() / 1000) * 1000 + minutes * 60_000).toISOString();
  const inputs = [-20, 300, 310, -10].map((minutes, index) => ({ ...scans[index], time: at(minutes) }));
  await gridtruth.ingest(
    "ahead",
    inputs.map((input, index) => (index === 2 ? input : withBadReading(input, one))),
  );
  expect(await incidentsOf("ahead", inputs)).toEqual([
    [0, 3, 2, true],
    [1, 1, 1, false],
  ]);
  const selection = { period: { from: -Infinity, to: Infinity }, limit: 1, latest: true };
  const [latest] = await readSummaries(gridtruth.services.database, grid, grid.key, selection);
  expect(latest.time).toBe(Date.parse(inputs[3].time));
});

it("counts a late scan into the incident beside it", async () => {
  await registerWith(gridtruth, "late");
  await gridtruth.ingest("late", [scans[0], ...[3, 5, 4, 2].map((index) => withBadReading(scans[index], one))]);
  expect(await incidentsOf("late")).toEqual([[2, 5, 4, true]]);
});

it("ends an incident of false data when one of its ticks is accepted, and records who did it first", async () => {
  await registerWith(gridtruth, "accepted");
  const day = eventfulDay().map(({ input }) => input);
  const [last] = (await gridtruth.ingest("accepted", day.slice(0, DAY.attack + 2))).slice(-1);
  const attacks = () => incidentsOf("accepted", day, ["FALSE_DATA_INJECTION"]);
  expect(await attacks()).toEqual([[DAY.attack, DAY.attack + 1, 2, true]]);

  await gridtruth.acceptTick("accepted", last.time, "Ada");
  expect((await gridtruth.acceptTick("accepted", last.time, "Bob")).accepted).toEqual({
    by: "Ada",
    at: expect.any(Number),
  });
  expect(await attacks()).toEqual([[DAY.attack, DAY.attack + 1, 2, false]]);
  expect((await gridtruth.ingest("accepted", [day[DAY.attack + 2]]))[0].flagged).toBe(false);
});

it("leaves a tick that was not flagged as it is, and names a time that has none", async () => {
  await registerWith(gridtruth, "plain");
  const [tick] = await gridtruth.ingest("plain", [scans[0]]);
  expect(await gridtruth.acceptTick("plain", tick.time, "Ada")).toEqual(tick);
  await expect(gridtruth.acceptTick("plain", tick.time + 1, "Ada")).rejects.toMatchObject({
    code: "NOT_FOUND",
    message: expect.stringContaining("2025-03-03T00:00:00.001Z"),
  });
});
