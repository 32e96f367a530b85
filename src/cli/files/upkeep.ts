import { csvText } from "../../formats/tables/csvText.ts";
import { formatTime } from "../../grid/checkTime.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Sensor } from "../../grid/sensor.ts";
import type { Lesson } from "../../learning/lesson.ts";
import { rounded } from "./resultRows.ts";

/** What history says needs mending, in the API's names. */
export interface Upkeep {
  readonly sensorFaults: readonly {
    readonly sensor: string;
    readonly condition: string;
    readonly since: string;
    readonly message: string;
  }[];
  readonly modelErrors: readonly {
    readonly branch: string;
    readonly parameter: string;
    readonly factor: number;
    readonly message: string;
  }[];
}

/** Without a lesson, nothing has been learned. */
export function upkeepOf(grid: Grid, sensors: readonly Sensor[], lesson: Lesson | null): Upkeep {
  return {
    sensorFaults: (lesson?.sensorFaults ?? []).map(({ sensor, condition, since, message }) => {
      return { sensor: sensors[sensor].id, condition, since: formatTime(since), message };
    }),
    modelErrors: (lesson?.modelErrors ?? []).map(({ branch, parameter, factor, message }) => {
      return { branch: grid.branches[branch].id, parameter, factor, message };
    }),
  };
}

/** Each is written by the flag of its name. */
export const UPKEEP_TABLES: Readonly<Record<keyof Upkeep, (upkeep: Upkeep) => string>> = {
  sensorFaults: ({ sensorFaults }) =>
    csvText([
      ["sensor", "condition", "since", "message"],
      ...sensorFaults.map(({ sensor, condition, since, message }) => [sensor, condition, since, message]),
    ]),
  modelErrors: ({ modelErrors }) =>
    csvText([
      ["branch", "parameter", "factor", "message"],
      ...modelErrors.map(({ branch, parameter, factor, message }) => [branch, parameter, rounded(factor), message]),
    ]),
};
