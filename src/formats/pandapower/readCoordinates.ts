import type { Coordinates } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { LineFault } from "../LineFaults.ts";
import type { Element } from "./Element.ts";
import type { Net } from "./Net.ts";

type Point = Pick<Coordinates, "x" | "y">;

const KM_PER_DEGREE = 111.2;

/** A real line is longer than the distance that it spans, but seldom by more than this factor. */
const MOST_DETOUR = 4;

/** By bus index, from the column `geo` or, before version 3, the table `bus_geodata`. */
export function readCoordinates(net: Net): Map<string, Coordinates> {
  const points = new Map<string, Point>();
  for (const row of geodataOf(net)) {
    const [x, y] = [row.optional("x"), row.optional("y")];
    if (Number.isFinite(x + y)) points.set(row.index, { x, y });
  }
  for (const bus of net.table("bus").values()) {
    const point = pointIn(bus.json("geo"));
    if (point) points.set(bus.index, point);
  }
  const geographic = areDegrees(points, net);
  return new Map([...points].map(([index, point]) => [index, { ...point, geographic }]));
}

function pointIn(geoJson: unknown): Point | null {
  const stated = typeof geoJson === "object" && geoJson !== null && "coordinates" in geoJson && geoJson.coordinates;
  const [x, y] = Array.isArray(stated) ? (stated as unknown[]) : [];
  return typeof x === "number" && typeof y === "number" && Number.isFinite(x + y) ? { x, y } : null;
}

/** A drawing that cannot be read is no reason to refuse the net. */
function geodataOf(net: Net): Element[] {
  try {
    return net.file.table("bus_geodata");
  } catch (error) {
    if (error instanceof LineFault) return [];
    throw error;
  }
}

/** The file does not say whether it holds a map or a drawing. On a map, most lines are about as long as they look. */
function areDegrees(points: ReadonlyMap<string, Point>, net: Net): boolean {
  if ([...points.values()].some(({ x, y }) => Math.abs(x) > 180 || Math.abs(y) > 90)) return false;
  const detours = [...net.table("line").values()].flatMap((line) => {
    const [from, to] = ["from_bus", "to_bus"].map((column) => points.get(line.text(column) ?? ""));
    if (!from || !to) return [];
    const km = KM_PER_DEGREE * Math.hypot((to.x - from.x) * Math.cos(from.y / DEGREES_PER_RADIAN), to.y - from.y);
    return km > 0 ? [line.optional("length_km") / km] : [];
  });
  return detours.filter((detour) => detour > 1 / MOST_DETOUR && detour < MOST_DETOUR).length > detours.length / 2;
}
