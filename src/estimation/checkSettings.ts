import type { Method, Settings, Solver } from "./settings.ts";
import { quoted } from "../grid/checkText.ts";
import type { Faults } from "../grid/errors.ts";
import type { Grid } from "../grid/grid.ts";
import { positionsOf } from "../grid/positions.ts";

/** Settings as a person gives them. */
export interface SettingsInput {
  readonly method?: Method | null;
  readonly solver?: Solver | null;
  readonly falseAlarmRate?: number | null;
  /** Bus ids. Null, unlike leaving it out, goes back to the model's. */
  readonly zeroInjectionBuses?: readonly string[] | null;
  readonly learning?: boolean | null;
  /** Null, unlike leaving it out, stops closing scans by the clock. */
  readonly scanSeconds?: number | null;
  readonly maxReportAgeSeconds?: number | null;
}

/** Below this the thresholds lie beyond anything that history or arithmetic can tell; above it most ticks alarm. */
const FALSE_ALARM_RATES = [1e-9, 0.5];

/** From the fastest that a server keeps up with to a day. */
const SCAN_SECONDS = [0.1, 86_400];

/** From one millisecond, the finest time, to a year. */
const REPORT_AGES_SECONDS = [0.001, 366 * 86_400];

/** `base` with the changes in `input`. Without a grid, whose file may be at fault too, bus ids go unchecked. */
export function checkSettings(grid: Grid | null, base: Settings, input: SettingsInput, faults: Faults): Settings {
  const within = (
    name: string,
    value: number,
    [least, most]: readonly number[],
    what: string,
    usual: number,
  ): number => {
    if (value >= least && value <= most) return value;
    faults.add(`The ${name} is ${value}; give ${what} from ${least} to ${most}, such as ${usual}.`);
    return usual;
  };
  const rate = input.falseAlarmRate ?? base.falseAlarmRate;
  const falseAlarmRate = within("falseAlarmRate", rate, FALSE_ALARM_RATES, "a share of ticks", 0.002);
  const period = input.scanSeconds === undefined ? base.scanSeconds : input.scanSeconds;
  const age = input.maxReportAgeSeconds ?? base.maxReportAgeSeconds;
  const ids = input.zeroInjectionBuses;
  const stated = ids && grid ? positionsOfBuses(grid, ids, faults) : null;
  return {
    method: input.method ?? base.method,
    solver: input.solver ?? base.solver,
    falseAlarmRate,
    zeroInjectionBuses: ids === undefined ? base.zeroInjectionBuses : stated,
    learning: input.learning ?? base.learning,
    scanSeconds: period === null ? null : within("scanSeconds", period, SCAN_SECONDS, "seconds", 4),
    maxReportAgeSeconds: within("maxReportAgeSeconds", age, REPORT_AGES_SECONDS, "seconds", 900),
  };
}

function positionsOfBuses(grid: Grid, ids: readonly string[], faults: Faults): number[] {
  const buses = new Set<number>();
  for (const id of ids) {
    const bus = positionsOf(grid.buses).get(id);
    if (bus === undefined) faults.add(`zeroInjectionBuses names bus ${quoted(id)}, which the model does not have.`);
    else buses.add(bus);
  }
  return [...buses].sort((a, b) => a - b);
}
