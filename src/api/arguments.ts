import { quoted } from "../grid/checkText.ts";
import { checkTime } from "../grid/checkTime.ts";
import { Faults, GridtruthError } from "../grid/errors.ts";
import { positionsOf } from "../grid/positions.ts";
import type { Period } from "../store/sql.ts";
import type { StoredGrid } from "../store/storedGrid.ts";

type Part = "bus" | "branch" | "sensor";

export function periodOf({ from, to }: { readonly from?: string | null; readonly to?: string | null }): Period {
  return { from: from == null ? -Infinity : checkTime(from, "from"), to: to == null ? Infinity : checkTime(to, "to") };
}

export function checkCount(name: string, value: number, least: number, most: number): number {
  if (value >= least && value <= most) return value;
  const code = value > most ? "TOO_LARGE" : "BAD_USER_INPUT";
  throw new GridtruthError(code, `\`${name}\` is ${value}; give a number from ${least} to ${most}.`);
}

/** The positions of the buses, branches or sensors named, or without `ids`, of the first `count`. */
export function positionsNamed(grid: StoredGrid, part: Part, ids?: readonly string[] | null, count?: number): number[] {
  const items = { bus: grid.network.buses, branch: grid.network.branches, sensor: grid.sensors }[part];
  if (!ids) return Array.from({ length: count ?? items.length }, (_, position) => position);
  const faults = new Faults();
  const positions = ids.flatMap((id) => {
    const position = positionsOf(items).get(id);
    if (position === undefined) faults.add(`Grid ${quoted(grid.id)} has no ${part} ${quoted(id)}. Check the id.`);
    return position ?? [];
  });
  faults.throwIfAny("NOT_FOUND");
  return positions;
}

export function positionNamed(grid: StoredGrid, part: Part, id: string): number {
  return positionsNamed(grid, part, [id])[0];
}

/** The number in a replay's or an incident's id. Other text gives 0, which is nobody's. */
export function serialOf(id: string): number {
  return /^[1-9]\d{0,14}$/.test(id) ? Number(id) : 0;
}
