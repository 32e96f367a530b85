import type { Grid } from "../../grid/grid.ts";
import { busLabel } from "../../grid/labels.ts";
import type { Sensor } from "../../grid/sensor.ts";

const MOST_LISTED = 5;

/** Such as "4, 7 and 9", cut short where it is long. */
export function listed(items: readonly string[], conjunction: "and" | "or"): string {
  const shown =
    items.length > MOST_LISTED
      ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} others`]
      : items;
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown[shown.length - 1]}`;
}

export function figure(value: number): string {
  return String(Number(Math.abs(value) < 5e-7 ? 0 : value.toPrecision(4)));
}

/** Such as "bus 4", or "buses 4 and 7". */
export function busesNamed(grid: Grid, places: readonly number[]): string {
  return `${places.length === 1 ? "bus" : "buses"} ${listed(
    places.map((bus) => busLabel(grid, bus)),
    "and",
  )}`;
}

export function sensorsNamed(sensors: readonly Sensor[], places: readonly number[], conjunction: "and" | "or"): string {
  return listed(
    places.map((sensor) => JSON.stringify(sensors[sensor].id)),
    conjunction,
  );
}
