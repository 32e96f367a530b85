import type { Method, Settings, Solver } from "../estimation/settings.ts";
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
}

/** Below this the thresholds lie beyond anything that history or arithmetic can tell; above it most ticks alarm. */
const FALSE_ALARM_RATES = [1e-9, 0.5];

/** `base` with the changes in `input`. Without a grid, whose file may be at fault too, bus ids go unchecked. */
export function checkSettings(grid: Grid | null, base: Settings, input: SettingsInput, faults: Faults): Settings {
  const falseAlarmRate = input.falseAlarmRate ?? base.falseAlarmRate;
  const [least, most] = FALSE_ALARM_RATES;
  if (!(falseAlarmRate >= least && falseAlarmRate <= most)) {
    faults.add(
      `The falseAlarmRate is ${falseAlarmRate}; give a share of ticks from ${least} to ${most}, such as 0.002.`,
    );
  }
  const ids = input.zeroInjectionBuses;
  const stated = ids && grid ? positionsOfBuses(grid, ids, faults) : null;
  return {
    method: input.method ?? base.method,
    solver: input.solver ?? base.solver,
    falseAlarmRate,
    zeroInjectionBuses: ids === undefined ? base.zeroInjectionBuses : stated,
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
