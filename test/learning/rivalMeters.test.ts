import { expect, it } from "vitest";
import { grid, learnAlong, sensors, simulate } from "./learnAlong.ts";

it("names both of two meters that only check each other, in the list and in every later scan", async () => {
  const ends = grid.branches.flatMap(({ from, to }) => [from, to]);
  const injectionAt = (bus: number, among = sensors) =>
    among.findIndex((one) => one.kind === "ACTIVE_POWER" && one.bus === bus && one.branch === null);
  const isLeaf = (bus: number) => ends.indexOf(bus) === ends.lastIndexOf(bus);
  const spur = grid.branches.findIndex(
    ({ from, to }) => (isLeaf(from) || isLeaf(to)) && injectionAt(from) >= 0 && injectionAt(to) >= 0,
  );
  const { from, to } = grid.branches[spur];
  const meters = sensors.filter(
    ({ kind, bus, branch }) => branch !== spur && !(isLeaf(bus) && kind.startsWith("VOLTAGE")),
  );
  const pair = [injectionAt(from, meters), injectionAt(to, meters)];
  const scans = simulate(2, { switching: false }, meters).map(({ scan }) => scan);
  for (const { values } of scans) values[pair[0]] += 15;

  const { lesson, snapshots } = (await learnAlong(scans, grid, meters)).at(-1)!;
  expect(lesson.sensorFaults).toHaveLength(1);
  for (const sensor of pair) expect(lesson.sensorFaults[0].message).toContain(`"${meters[sensor].id}"`);
  for (const { anomalies } of snapshots) {
    expect(anomalies).toMatchObject([{ kind: "BAD_DATA", sensors: expect.arrayContaining(pair) }]);
  }
});
