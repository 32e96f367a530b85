import type { Grid } from "../../src/grid/grid.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import { Gridtruth } from "../../src/pipeline/gridtruth.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { FLAWS } from "../../src/simulation/flaws.ts";
import { measuredLoad, STEPS_PER_DAY } from "../../src/simulation/load.ts";
import type { ScenarioOptions } from "../../src/simulation/scenario.ts";
import { nyisoLoad } from "../nyisoLoad.ts";
import { publicGrid } from "../publicData.ts";
import { type Figure, ReportBuilder } from "../report.ts";
import { progress, type Suite } from "../suite.ts";
import { creepFigures, FAST_RAMP_FIGURES, QUARTER_HOUR_FIGURES, SUBSTATION_FIGURES } from "./fieldFigures.ts";
import { HALF_HOUR_MS, newZealandLoad, SCANS_PER_DAY } from "./newZealandLoad.ts";
import { playScenario, type Run } from "./playScenario.ts";
import {
  creepPlan,
  FAST_SCAN_MS,
  fastRampPlan,
  QUARTER_HOUR_MS,
  quarterHourPlan,
  substationPlan,
  WEEK_TICKS,
} from "./schedules.ts";

const GRIDS = ["case118", "case_ACTIVSg200"];

/** A week of history, and then July and August. */
const FIRST_DAY = "06-24";
const TICKS = WEEK_TICKS + 62 * SCANS_PER_DAY;

/** With flaws a tick takes longer, so that run ends with July. */
const FLAWED_TICKS = WEEK_TICKS + 31 * SCANS_PER_DAY;

const SECURED_GENERATORS = 4;

type Results = Record<
  "exact" | "flawed" | "quarter" | "secured" | "securedFlawed" | "unsecured" | "fast" | "fastFlawed",
  Run
>;

export const fieldAttacksSuite: Suite = {
  name: "field-attacks",
  description: "false data injection on single substations' load and on fast scans, with a control room's meters",
  page: "docs/attacks.md",
  async run({ grids = GRIDS, seed, ticks = TICKS }) {
    const slow = { seed, load: newZealandLoad(FIRST_DAY), intervalMs: HALF_HOUR_MS };
    const april = nyisoLoad("2019-04");
    const quarter = { ...quarterHourPlan(), seed, load: measuredLoad(april), intervalMs: QUARTER_HOUR_MS };
    // Each seed starts on another day, at the foot of the morning's rise.
    const load = { ...measuredLoad(april, (seed + 5 / 24) * STEPS_PER_DAY), wander: 0.003 };
    const fast = { ...fastRampPlan(2), seed, load, intervalMs: FAST_SCAN_MS, switching: false };

    const gridtruth = await Gridtruth.open({ database: "temporary" });
    const results: Results[] = [];
    try {
      for (const name of grids) {
        const grid = publicGrid(name);
        const meters = controlRoomMeters(grid, { seed });
        const secured = withSecuredGenerators(grid, meters);
        const play = async (what: string, sensors: readonly Sensor[], options: ScenarioOptions): Promise<Run> => {
          progress(`field-attacks: ${name}, ${what}`);
          return (await playScenario(gridtruth, grid, sensors, options, 0)).STANDARD;
        };
        results.push({
          exact: await play("substations", meters, { ...slow, ...substationPlan(ticks) }),
          flawed: await play("substations, flaws", meters, {
            ...slow,
            ...substationPlan(Math.min(ticks, FLAWED_TICKS)),
            flaws: FLAWS,
          }),
          quarter: await play("15-minute scans", meters, quarter),
          secured: await play("creep", secured, { ...slow, ...creepPlan(2) }),
          securedFlawed: await play("creep, flaws", secured, { ...slow, ...creepPlan(2), flaws: FLAWS }),
          unsecured: await play("creep, nothing secured", meters, { ...slow, ...creepPlan(1) }),
          fast: await play("fast ramps", meters, fast),
          fastFlawed: await play("fast ramps, flaws", meters, { ...fast, flaws: FLAWS }),
        });
      }
    } finally {
      await gridtruth.close();
    }

    const report = new ReportBuilder();
    const table = (
      title: string,
      figures: readonly Figure<Run>[],
      run: keyof Results,
      beside?: keyof Results,
    ): void => {
      const rows = figures.map(([name, target, measure]) => ({
        name,
        target,
        values: results.map((result) => measure(result[run])),
        ...(beside && { beside: results.map((result) => measure(result[beside])) }),
      }));
      report.text(title).targets(grids, rows);
    };
    table(
      "**Single substations, July and August.** July with every flaw in brackets.",
      SUBSTATION_FIGURES,
      "exact",
      "flawed",
    );
    table("**15-minute scans** of NYISO's load.", QUARTER_HOUR_FIGURES, "quarter");
    table(
      "**Creep, with secured sensors.** With every flaw in brackets.",
      creepFigures(true),
      "secured",
      "securedFlawed",
    );
    table("**Creep, with none.**", creepFigures(false), "unsecured");
    table("**Fast ramps.** With every flaw in brackets.", FAST_RAMP_FIGURES, "fast", "fastFlawed");
    return report;
  },
};

/** Secures the meters of active and reactive power at the largest generators. */
export function withSecuredGenerators({ injectors }: Grid, sensors: readonly Sensor[]): Sensor[] {
  const generators = injectors.filter(({ kind }) => kind === "GENERATOR").sort((one, other) => other.p - one.p);
  const buses = new Set(generators.slice(0, SECURED_GENERATORS).map(({ bus }) => bus));
  return sensors.map((sensor) =>
    buses.has(sensor.bus) && sensor.branch === null && sensor.kind.endsWith("POWER")
      ? { ...sensor, secured: true }
      : sensor,
  );
}
