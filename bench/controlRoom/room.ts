import { readModel } from "../../src/formats/readModel.ts";
import type { Grid } from "../../src/grid/grid.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { measuredLoad } from "../../src/simulation/load.ts";
import { scenario, type ScenarioOptions, type SimulatedTick } from "../../src/simulation/scenario.ts";
import { nyisoLoad } from "../nyisoLoad.ts";
import { publicModel } from "../publicData.ts";

export const GRIDS = ["case118", "case_ACTIVSg200", "case1354pegase"];

/** No figure counts these. */
export const FIRST_SCANS = 80;

const MONTH = "2019-01";

/** A public grid with a control room's meters, under measured load. */
export interface Room {
  readonly model: string;
  readonly grid: Grid;
  readonly sensors: readonly Sensor[];
  play(options: Pick<ScenarioOptions, "ticks" | "flaws" | "schedule">): Generator<SimulatedTick>;
}

export function roomOf(name: string, seed: number, reportedShare = 1): Room {
  const model = publicModel(name);
  const grid = readModel(model);
  const sensors = controlRoomMeters(grid, { seed, reportedShare });
  const load = measuredLoad(nyisoLoad(MONTH));
  return { model, grid, sensors, play: (options) => scenario(grid, sensors, { ...options, seed, load }) };
}
