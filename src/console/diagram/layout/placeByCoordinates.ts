import type { Sheet } from "../sheet.ts";
import type { Point } from "./drawing.ts";
import type { Points } from "./graph.ts";

/** With fewer of its nodes placed, a map would be mostly guesswork. */
const LEAST_PLACED_SHARE = 0.5;

/** Nodes are kept this far apart, in usual link lengths. Models give all the buses of one site the same place. */
const LEAST_GAP = 0.3;

/** Turning by the golden angle, a spiral leaves no two points in line. */
const SPIRAL_TURN = 2.39996;

/** Whether the model's coordinates are a map or a diagram. Null where it has too few to draw by. */
export function coordinatesIn(sheet: Sheet): "map" | "diagram" | null {
  const isEnough = (geographic: boolean): boolean => {
    const placed = placesIn(sheet, geographic).filter((point) => point !== null);
    return placed.length >= LEAST_PLACED_SHARE * sheet.nodes.length && new Set(placed.map(String)).size > 1;
  };
  return isEnough(true) ? "map" : isEnough(false) ? "diagram" : null;
}

/** Each node's place in the model: the mean of its buses'. */
function placesIn({ nodes, network }: Sheet, geographic: boolean): (Point | null)[] {
  return nodes.map(({ buses }) =>
    meanOf(
      buses.flatMap((bus): Point[] => {
        const given = network.buses[bus].coordinates;
        return given?.geographic === geographic ? [[given.x, given.y]] : [];
      }),
    ),
  );
}

function meanOf(points: readonly Point[]): Point | null {
  const mean = (axis: number): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return points.length === 0 ? null : [mean(0), mean(1)];
}

/** The nodes where the model has them, north up. One without a place goes among its neighbours. */
export function placeByCoordinates(sheet: Sheet): Points | null {
  const kind = coordinatesIn(sheet);
  if (kind === null) return null;
  const given = placesIn(sheet, kind === "map");
  const centre = meanOf(given.filter((point) => point !== null)) ?? [0, 0];
  // A degree of longitude shrinks towards the poles.
  const squeeze = kind === "map" ? Math.cos((centre[1] * Math.PI) / 180) : 1;
  const flat = given.map((point): Point | null => point && [(point[0] - centre[0]) * squeeze, centre[1] - point[1]]);
  const points = amongNeighbours(sheet, flat);

  const lengths = sheet.links
    .map(({ from, to }) => Math.hypot(points[from][0] - points[to][0], points[from][1] - points[to][1]))
    .filter((length) => length > 0)
    .sort((a, b) => a - b);
  const unit =
    lengths.at(lengths.length >> 1) ?? points.reduce((most, point) => Math.max(most, Math.hypot(...point)), 0);
  return keptApart(points.map(([x, y]) => [x / unit, y / unit]));
}

function amongNeighbours({ nodes, links }: Sheet, given: readonly (Point | null)[]): Point[] {
  const neighbours = nodes.map((): number[] => []);
  for (const { from, to } of links) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const points = [...given];
  const placed = [...given.keys()].filter((node) => given[node]);
  for (const node of placed) {
    for (const other of neighbours[node].filter((one) => !points[one])) {
      points[other] = meanOf(neighbours[other].map((one) => points[one]).filter((point) => point !== null));
      placed.push(other);
    }
  }
  return points.map((point) => point ?? [0, 0]);
}

/** A node whose place is taken moves out along a spiral to the first that is free. */
function keptApart(points: readonly Point[]): Points {
  const cells = new Map<string, Point[]>();
  const cellOf = ([x, y]: Point, right = 0, down = 0): string =>
    `${Math.floor(x / LEAST_GAP) + right} ${Math.floor(y / LEAST_GAP) + down}`;
  const isTaken = (point: Point): boolean =>
    [-1, 0, 1]
      .flatMap((right) => [-1, 0, 1].flatMap((down) => cells.get(cellOf(point, right, down)) ?? []))
      .some(([x, y]) => Math.hypot(x - point[0], y - point[1]) < LEAST_GAP);
  const turns = new Map<string, number>();

  const moved = points.map((start) => {
    let [point, turn] = [start, turns.get(String(start)) ?? 0];
    while (isTaken(point)) {
      const radius = LEAST_GAP * Math.sqrt(++turn);
      point = [start[0] + radius * Math.cos(turn * SPIRAL_TURN), start[1] + radius * Math.sin(turn * SPIRAL_TURN)];
    }
    turns.set(String(start), turn);
    cells.set(cellOf(point), [...(cells.get(cellOf(point)) ?? []), point]);
    return point;
  });
  return { x: Float64Array.from(moved, ([x]) => x), y: Float64Array.from(moved, ([, y]) => y) };
}
