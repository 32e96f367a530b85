import type { Coordinates } from "../../../grid/grid.ts";
import { append, type CimModel } from "../cim/CimModel.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { LINES } from "../classes.ts";
import type { Nodes } from "./readNodes.ts";

/** The names of the systems that are in degrees of longitude and latitude: WGS 84 and Europe's ETRS89. */
const IN_DEGREES = /4326|4258|WGS.?84|CRS.?84/i;

/** The place of each thing in one map or diagram. */
type Layout = Map<CimObject, Coordinates>;

/**
 * By node and by substation. Each map and each diagram has axes of its own, so only one is used: the map (GL) that
 * places the most nodes, and without one such a diagram (DL).
 */
export function readCoordinates(
  model: CimModel,
  nodes: Nodes,
  substationOf: (node: CimObject) => CimObject | undefined,
): Layout {
  // What may stand for each node, nearest first. A line reaches too far to say where its ends are.
  const standIns = new Map<CimObject, { node: CimObject; rank: number }[]>();
  for (const [node, terminals] of nodes) {
    const equipment = terminals.flatMap((terminal) => model.find(terminal, "ConductingEquipment") ?? []);
    const busbars = equipment.filter(({ type }) => type === "BusbarSection");
    const others = equipment.filter(({ type }) => !LINES.includes(type));
    const level = model.find(node, "ConnectivityNodeContainer");
    const container = level?.type === "Line" ? undefined : level;
    [node, ...busbars, model.find(node, "TopologicalNode"), ...others, container, substationOf(node)].forEach(
      (thing, rank) => {
        if (thing) append(standIns, thing, { node, rank });
      },
    );
  }
  const withNodes = (layout: Layout): Layout => {
    const placed: Layout = new Map();
    const ranks = new Map<CimObject, number>();
    for (const [thing, place] of layout) {
      if (thing.type === "Substation") placed.set(thing, place);
      for (const { node, rank } of standIns.get(thing) ?? []) {
        if (rank >= (ranks.get(node) ?? Infinity)) continue;
        ranks.set(node, rank);
        placed.set(node, place);
      }
    }
    return placed;
  };
  const fullest = (layouts: readonly Layout[]): Layout =>
    layouts
      .map(withNodes)
      .reduce((best, layout) => (layout.size > best.size ? layout : best), new Map<CimObject, Coordinates>());
  const map = fullest(mapsOf(model));
  return map.size > 0 ? map : fullest(diagramsOf(model));
}

function mapsOf(model: CimModel): Layout[] {
  const maps = new Map<string, Layout>();
  for (const location of model.all("Location")) {
    const thing = model.find(location, "PowerSystemResources");
    const place = middleOf(model.naming(location, "PositionPoint", "Location"));
    if (!thing || !place) continue;
    const system = model.find(location, "CoordinateSystem")?.text("crsUrn") ?? "WGS84";
    const geographic = IN_DEGREES.test(system) && Math.abs(place.x) <= 180 && Math.abs(place.y) <= 90;
    const key = geographic ? "" : system;
    maps.set(key, (maps.get(key) ?? new Map<CimObject, Coordinates>()).set(thing, { ...place, geographic }));
  }
  return [...maps.values()];
}

/** In a diagram of negative orientation, which is the usual one, y points down. */
function diagramsOf(model: CimModel): Layout[] {
  return model.all("Diagram").map((diagram) => {
    const up = diagram.member("orientation") === "positive" ? 1 : -1;
    const layout: Layout = new Map();
    for (const symbol of model.naming(diagram, "DiagramObject", "Diagram")) {
      const thing = model.find(symbol, "IdentifiedObject");
      const place = middleOf(model.naming(symbol, "DiagramObjectPoint", "DiagramObject"));
      if (thing && place && !layout.has(thing))
        layout.set(thing, { x: place.x, y: up * place.y + 0, geographic: false });
    }
    return layout;
  });
}

function middleOf(points: readonly CimObject[]): Pick<Coordinates, "x" | "y"> | null {
  const [x, y] = ["xPosition", "yPosition"].map(
    (axis) => points.reduce((total, point) => total + (point.optional(axis) ?? NaN), 0) / points.length,
  );
  return Number.isFinite(x + y) ? { x, y } : null;
}
