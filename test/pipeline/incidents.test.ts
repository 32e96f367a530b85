import { expect, it } from "vitest";
import { readIncidents } from "../../src/store/incidents/readIncidents.ts";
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

it("joins consecutive ticks with one cause, and keeps other causes apart", async () => {
  await registerWith(gridtruth, "causes");
  const faults = [[], [one], [one], [one, another], [another], [], [one], [one]];
  const faulty = faults.map((wrong, index) => wrong.reduce(withBadReading, scans[index]));
  await gridtruth.ingest("causes", faulty);
  await gridtruth.ingest("causes", faulty.slice(-2));
  expect(await incidentsOf("causes")).toEqual([
    [1, 3, 3, false],
    [3, 4, 2, false],
    [6, 7, 2, true],
  ]);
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
