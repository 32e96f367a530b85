import { describe, expect, it } from "vitest";
import { FLAWS } from "../../src/simulation/flaws.ts";
import { gentleLoad } from "../../src/simulation/load.ts";
import { Random } from "../../src/simulation/random.ts";
import { falseFindings } from "../../src/simulation/scoring.ts";
import { grid, learnAlong, ROUND, sensors, simulate } from "./learnAlong.ts";

const honest = simulate(8, { flaws: ["taps", "banks", "impedances", "bias", "late"] }).map(({ scan }) => scan);
const { time: BREAK_TIME } = honest[ROUND + 6];
const inStdDevs = (sensor: number) => Math.abs(honest[0].values[sensor]) / sensors[sensor].stdDev;

/** Busy flow meters, each on a branch of its own whose other end is metered too. */
const meters = [...sensors.keys()]
  .filter(
    (at) => /^from.*-P$/.test(sensors[at].id) && sensors.some(({ id }) => id === sensors[at].id.replace("from", "to")),
  )
  .sort((a, b) => inStdDevs(b) - inStdDevs(a))
  .filter((at, rank, all) => all.findIndex((other) => sensors[other].bus === sensors[at].bus) === rank);

type Fault = (value: number, stdDev: number, index: number) => number;

function spoiled(rounds: number, faults: readonly Fault[], until = Infinity) {
  return honest.slice(0, rounds * ROUND).map((scan, index) => {
    const values = scan.values.slice();
    if (scan.time < BREAK_TIME || index >= until) return scan;
    faults.forEach((fault, at) => (values[meters[at]] = fault(values[meters[at]], sensors[meters[at]].stdDev, index)));
    return { ...scan, values };
  });
}

describe("six meters that break at once", async () => {
  const random = new Random(1, "noisy meter");
  const faults: Record<string, Fault> = {
    REVERSED: (value) => -value,
    WRONG_RATIO: (value) => 1.5 * value,
    OFFSET: (value, stdDev) => value + 12 * stdDev,
    STUCK: () => honest[ROUND + 6].values[meters[3]],
    NOISY: (value, stdDev) => value + 8 * stdDev * random.normal(),
    SILENT: () => NaN,
  };
  const lists = (await learnAlong(spoiled(6, Object.values(faults), 4 * ROUND))).map(
    ({ lesson }) => lesson.sensorFaults,
  );
  const listed = (at: number) => lists[3].find(({ sensor }) => sensor === meters[at])!;

  it.each(Object.keys(faults).map((condition, at) => [condition, at] as const))(
    "include one that is %s since about then",
    (condition, at) => {
      expect(listed(at)).toMatchObject({ condition });
      expect(Math.abs(listed(at).since - BREAK_TIME)).toBeLessThanOrEqual(3_600_000);
    },
  );

  it("each get the cure that undoes the fault, or else are to be taken out of service", () => {
    const out = { inService: false };
    expect([0, 1, 2, 3, 5].map((at) => listed(at).cure)).toEqual([
      { scale: -1 },
      { scale: expect.closeTo(1 / 1.5, 1) },
      out,
      out,
      out,
    ]);
    expect(listed(0).message).toContain("set `scale` to -1");
    const { stdDev } = listed(4).cure as { stdDev: number };
    expect(stdDev / sensors[meters[4]].stdDev / 8).toBeCloseTo(1, 0);
  });

  it("bring no healthy meter onto the list, and leave it once they are mended", () => {
    expect(lists.map(({ length }) => length)).toEqual([0, expect.any(Number), 6, 6, 0, 0]);
    expect(meters.slice(0, 6)).toEqual(expect.arrayContaining(lists[1].map(({ sensor }) => sensor)));
  });
});

it("lists a meter whose offset creeps, and never corrects it by more than two stated deviations", async () => {
  const [meter] = meters;
  const rounds = await learnAlong(spoiled(8, [(value, stdDev, index) => value + (stdDev * (index - ROUND)) / ROUND]));
  const followed = rounds.map(({ lesson }) => {
    const { gain, offset } = lesson.corrections.sensors;
    return ((gain[meter] - 1) * honest[0].values[meter] + offset[meter]) / sensors[meter].stdDev;
  });
  expect(Math.max(...followed)).toBeLessThan(2);
  expect(rounds.at(-1)!.lesson.sensorFaults).toMatchObject([{ sensor: meter, condition: "OFFSET" }]);
  expect(followed.at(-1)).toBe(0);
});

it("blames a wrong reactance, and not the meters whose errors swing with its flow", async () => {
  const branch = sensors[meters[2]].branch!;
  const branches = grid.branches.with(branch, { ...grid.branches[branch], x: 2 * grid.branches[branch].x });
  const [{ lesson }] = await learnAlong(honest.slice(0, ROUND), { ...grid, branches });
  expect(lesson.modelErrors).toMatchObject([{ branch, parameter: "REACTANCE" }]);
  expect(lesson.sensorFaults).toEqual([]);
});

it("does not blame steady meters for snapshots that swing between two explanations of a model error", async () => {
  const ticks = simulate(1, { flaws: FLAWS, ticks: 12, intervalMs: 300_000, load: gentleLoad, openLineTicks: 60 });
  const [{ lesson, snapshots }] = await learnAlong(ticks.map(({ scan }) => scan));
  expect(snapshots.every(({ anomalies }, at) => falseFindings(ticks[at], anomalies).length > 0)).toBe(true);
  expect(lesson.sensorFaults).toMatchObject(ticks[0].world.brokenMeters);
});
