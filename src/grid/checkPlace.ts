import type { SensorInput } from "./checkSensors.ts";
import { quoted, type Report } from "./checkText.ts";
import { tapRange } from "./equipment.ts";
import type { Grid } from "./grid.ts";
import { busLabel, labelOf } from "./labels.ts";
import { positionsAt, positionsOf } from "./positions.ts";
import type { Sensor, SensorKind } from "./sensor.ts";

type Place = Pick<Sensor, "bus" | "branch" | "shunt" | "appliance">;

/** Enough to choose from, in a message. */
const MOST_CHOICES_SHOWN = 8;

/** The equipment that a sensor names, which must suit its kind. Null if it has no place in the model. */
export function checkPlace(grid: Grid, kind: SensorKind | undefined, input: SensorInput, report: Report): Place | null {
  const terminal = checkTerminal(grid, input, report);
  if (!terminal || !kind) return null;
  const { bus, branch } = terminal;

  if (input.shunt != null && kind !== "SHUNT_STEPS") report("names a shunt, which only a SHUNT_STEPS sensor does");
  if ((kind === "TAP_POSITION" || kind === "BREAKER_STATUS") && branch === null) {
    report(`is a ${kind} without a branch; name the branch that it reports on`);
  }
  if (kind === "TAP_POSITION" && branch !== null && !tapRange(grid.branches[branch])) {
    report(`is a TAP_POSITION on branch ${input.branch}, which is not a transformer`);
  }
  if (input.appliance != null) {
    const isInjection = branch === null && (kind === "ACTIVE_POWER" || kind === "REACTIVE_POWER");
    if (!isInjection) report("names an appliance, which only an active or reactive power without a branch does");
    else checkAppliance(grid, bus, input.appliance, report);
    return { bus, branch, appliance: input.appliance };
  }
  if (kind !== "SHUNT_STEPS") return terminal;

  if (branch !== null)
    report("is a SHUNT_STEPS with a branch; give only its bus, and its shunt if the bus has several");
  const shunt = checkShunt(grid, bus, input.shunt ?? null, report);
  return shunt === null ? null : { bus, branch, shunt };
}

function checkTerminal(grid: Grid, input: SensorInput, report: Report): Place | null {
  const bus = positionsOf(grid.buses).get(input.bus);
  if (bus === undefined) report(`is at bus ${quoted(input.bus)}, which the model does not have`);
  else if (grid.buses[bus].removed) report(`is at bus ${quoted(input.bus)}, which a revision has removed`);
  if (input.branch == null) return bus === undefined ? null : { bus, branch: null };

  const branch = positionsOf(grid.branches).get(input.branch);
  if (branch === undefined) report(`is on branch ${quoted(input.branch)}, which the model does not have`);
  if (bus === undefined || branch === undefined) return null;

  const { from, to, removed } = grid.branches[branch];
  if (removed) report(`is on branch ${quoted(input.branch)}, which a revision has removed`);
  else if (bus !== from && bus !== to) {
    const ends = `buses ${busLabel(grid, from)} and ${busLabel(grid, to)}`;
    report(`is on branch ${labelOf(grid.branches, branch)}, which joins ${ends}, not bus ${busLabel(grid, bus)}`);
  }
  return { bus, branch };
}

function checkAppliance(grid: Grid, bus: number, id: string, report: Report): void {
  const ids = positionsAt(grid.injectors, bus).flatMap((injector) => grid.injectors[injector].id ?? []);
  if (ids.includes(id)) return;
  report(`is on the appliance ${quoted(id)}, but bus ${busLabel(grid, bus)} has ${choices(ids)}`);
}

function checkShunt({ buses, shunts }: Grid, bus: number, id: string | null, report: Report): number | null {
  const here = positionsAt(shunts, bus).filter((shunt) => !shunts[shunt].removed);
  const named = here.filter((shunt) => id === null || shunts[shunt].id === id);
  if (named.length === 1) return named[0];
  const has = `bus ${buses[bus].id} has ${choices(here.map((shunt) => shunts[shunt].id))}`;
  if (id !== null) report(`is on the shunt ${quoted(id)}, but ${has}`);
  else report(`counts the steps of a shunt, but ${has}${here.length > 1 ? "; name one in `shunt`" : ""}`);
  return null;
}

function choices(ids: readonly string[]): string {
  const more = ids.length > MOST_CHOICES_SHOWN ? ` and ${ids.length - MOST_CHOICES_SHOWN} more` : "";
  return ids.length === 0 ? "none" : ids.slice(0, MOST_CHOICES_SHOWN).map(quoted).join(", ") + more;
}
