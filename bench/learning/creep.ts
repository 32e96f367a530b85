import { errorOf, type AnsweredVoltages, VOLTAGE_FIELDS } from "../../src/cli/demo/judgeTick.ts";
import { isAnalog } from "../../src/grid/sensor.ts";
import { FLAWS } from "../../src/simulation/flaws.ts";
import { Random } from "../../src/simulation/random.ts";
import { voltageError } from "../../src/simulation/scoring.ts";
import { Limit } from "../limit.ts";
import { count, type Figure, noTarget, percent, ReportBuilder, significant, times } from "../report.ts";
import { type Server, withServer } from "../speed/timedGrid.ts";
import { median, shareOf } from "../statistics.ts";
import { progress, type Suite } from "../suite.ts";
import { ControlRoom } from "./ControlRoom.ts";

const GRIDS = ["case118", "case_ACTIVSg200", "case1354pegase"];

/** Half-hourly scans give the usual two rounds a day. */
const INTERVAL_MS = 30 * 60_000;
const TICKS = { perDay: 48, honest: 96, all: 480, betweenLooks: 24, betweenErrors: 4 };

/** The share of the meters that creep, and how fast, in their stated standard deviations a day. */
const CREEP = { share: 0.01, perDay: 1 };

/** One creeping meter. Sizes are in its stated standard deviations. */
interface Meter {
  readonly sensor: number;
  readonly sign: number;
  /** How far it had crept when it was first on the list. */
  listedAt: number;
  /** The most by which a lesson's correction followed it. */
  absorbed: number;
}

interface Run {
  readonly meters: readonly Meter[];
  readonly lastCreep: number;
  readonly innocents: number;
  /** For each half day from the last honest one, the median error over that of the limit on the honest readings. */
  readonly errors: readonly number[];
}

interface Look {
  readonly sensorFaults: readonly { readonly sensor: { readonly id: string } }[];
  readonly lesson: { readonly sensors: readonly { readonly gain: number; readonly offset: number }[] } | null;
}

const stdDevs = (value: number): string => (Number.isFinite(value) ? `${significant(value)} σ` : "never");

const FIGURES: readonly Figure<Run>[] = [
  ["Creeping meters", noTarget(count), ({ meters }) => meters.length],
  ["Their offset at the end", noTarget(stdDevs), ({ lastCreep }) => lastCreep],
  ["Listed by then", noTarget(percent), ({ meters }) => shareOf(meters, ({ listedAt }) => listedAt < Infinity)],
  [
    "Offset when first listed, median",
    noTarget(stdDevs),
    ({ meters }) => median(meters.map(({ listedAt }) => listedAt)),
  ],
  [
    "Most that a correction followed, median",
    noTarget(stdDevs),
    ({ meters }) => median(meters.map((one) => one.absorbed)),
  ],
  ["… and worst", noTarget(stdDevs), ({ meters }) => Math.max(...meters.map(({ absorbed }) => absorbed))],
  ["Honest meters ever listed", noTarget(count), ({ innocents }) => innocents],
  ["Error against the limit, before", noTarget(times), ({ errors }) => errors[0]],
  ["… and in the worst half day", noTarget(times), ({ errors }) => Math.max(...errors)],
];

export const offsetCreepSuite: Suite = {
  name: "offset-creep",
  description: "meters whose offsets creep away for days, to teach the learner a lie",
  page: "docs/learning.md",
  run: ({ grids = GRIDS, seed, ticks = TICKS.all }) =>
    withServer(async (server) => {
      const runs: Run[] = [];
      for (const name of grids) {
        progress(`offset-creep: ${name}`);
        runs.push(await playCreep(server, name, seed, ticks));
      }
      return new ReportBuilder().figures(grids, runs, FIGURES);
    }),
};

function creepAt(index: number): number {
  return (CREEP.perDay * Math.max(0, index + 1 - TICKS.honest)) / TICKS.perDay;
}

async function playCreep(server: Server, name: string, seed: number, ticks: number): Promise<Run> {
  const flaws = FLAWS.filter((flaw) => flaw !== "broken-meters");
  const room = await ControlRoom.create(server, name, name, { seed, flaws, intervalMs: INTERVAL_MS });
  const { grid, sensors } = room.remote;
  const limit = new Limit(grid, sensors);
  const analog = [...sensors.keys()].filter((sensor) => isAnalog(sensors[sensor].kind));
  const meters = new Random(seed, "creep")
    .sample(analog, Math.ceil(CREEP.share * analog.length))
    .map((sensor, at): Meter => ({ sensor, sign: at % 2 === 0 ? 1 : -1, listedAt: Infinity, absorbed: 0 }));
  const ids = meters.map(({ sensor }) => sensors[sensor].id);
  const everListed = new Set<string>();
  const errors: number[] = [];
  let honest: Look["lesson"] = null;

  for (let sent = TICKS.betweenLooks; sent <= ticks; sent += TICKS.betweenLooks) {
    const played = [...room.batches(TICKS.betweenLooks)].flat();
    const scans = played.map(({ index, scan }) => {
      const values = scan.values.slice();
      for (const { sensor, sign } of meters) values[sensor] += sign * creepAt(index) * sensors[sensor].stdDev;
      return { ...scan, values };
    });
    const answers = await room.remote.ingestMany<{ estimate: AnsweredVoltages | null }>(
      scans,
      `estimate { ${VOLTAGE_FIELDS} }`,
    );
    if (sent < TICKS.honest) continue;
    const compared = [...played.entries()].filter(([at]) => at % TICKS.betweenErrors === 0);
    const own = compared.map(([at, { truth }]) => errorOf(truth, answers[at].estimate) || Infinity);
    errors.push(median(own) / median(compared.map(([, tick]) => voltageError(tick.truth, limit.estimate(tick)))));

    const { sensorFaults, lesson } = await room.ask<Look>(
      `sensorFaults { sensor { id } } lesson { sensors(ids: ${JSON.stringify(ids)}) { gain offset } }`,
    );
    honest ??= lesson;
    for (const { sensor } of sensorFaults) everListed.add(sensor.id);
    for (const [at, meter] of meters.entries()) {
      if (everListed.has(ids[at])) meter.listedAt = Math.min(meter.listedAt, creepAt(sent - 1));
      if (!lesson || !honest || everListed.has(ids[at])) continue;
      const [now, before] = [lesson.sensors[at], honest.sensors[at]];
      const followed = (now.gain - before.gain) * played[0].scan.values[meter.sensor] + now.offset - before.offset;
      meter.absorbed = Math.max(meter.absorbed, (meter.sign * followed) / sensors[meter.sensor].stdDev);
    }
  }
  const innocents = [...everListed].filter((id) => !ids.includes(id)).length;
  return { meters, lastCreep: creepAt(ticks - 1), innocents, errors };
}
