import { labelOf } from "../../model/Names.ts";
import { kilovolts, percent, round } from "../../ui/format.ts";
import type { Colour } from "../../ui/palette.ts";
import type { Point } from "../layout/drawing.ts";
import { flagsIn } from "./drawMarks.ts";
import { symbolsAt } from "./drawNodes.ts";
import { type Frame, symbolSize } from "./frame.ts";
import { Ground, type Rectangle } from "./Ground.ts";

/** The pitches from which nodes show their labels and their voltages, links their flows, and a substation's switches and busbars their names. */
const LABEL_PITCH = 25;
const FIGURE_PITCH = 68;
const FLOW_PITCH = 100;
const NAME_PITCH = 38;

/** Of many overloads or findings, only the worst are labelled until there is room. */
const MOST_URGENT = 12;
const LONGEST_LABEL = 22;
const FONT_PX = 11;

/** Radians to either side of its direction that a label covers, as seen from its node. */
const LABEL_SECTOR = 0.6;

interface Label {
  readonly lines: readonly string[];
  /** It goes beside this point, this far from it. */
  readonly point: Point;
  readonly gap: number;
  /** The sides to try, in order, as steps to the right and down. */
  readonly sides: readonly Point[];
  readonly colour: Colour;
  readonly strong?: boolean;
}

const AROUND: readonly Point[] = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
];

/** Labels are placed in order of importance, and one that would cover another, a node or a symbol is left out. */
export function drawLabels(frame: Frame): void {
  const { projection, scene, selected } = frame;
  const { pitch, sheet } = projection;
  const isInside = sheet.substation !== null;
  const { OVERLOAD, FALSE_DATA_INJECTION, BAD_DATA, TOPOLOGY_ERROR, UNDERVOLTAGE, OVERVOLTAGE } = scene.nodes;
  const chosen = (part: string): number[] => (selected?.part === part ? [selected.at] : []);
  const marked = [
    OVERLOAD,
    FALSE_DATA_INJECTION,
    TOPOLOGY_ERROR,
    BAD_DATA,
    ...(isInside ? [] : [UNDERVOLTAGE, OVERVOLTAGE]),
  ];
  const urgent = new Set([...chosen("node"), ...marked.flatMap((nodes) => [...nodes])].slice(0, MOST_URGENT));
  const overloads = [...scene.links.OVERLOAD].slice(0, MOST_URGENT);
  const nodes = projection.nodes
    .filter((node) => !urgent.has(node))
    .filter((node) =>
      isInside ? projection.isBusbar(node) || sheet.nodes[node].role === "exit" : pitch >= LABEL_PITCH,
    )
    .sort((one, other) => sheet.nodes[other].kv - sheet.nodes[one].kv);
  const isAtSelection = (link: number): boolean =>
    chosen("link").includes(link) ||
    chosen("node").some((node) => node === sheet.links[link].from || node === sheet.links[link].to);
  const links = projection.links.filter(
    (link) => pitch >= (isInside || isAtSelection(link) ? LABEL_PITCH : FLOW_PITCH) && !overloads.includes(link),
  );

  const ground = groundOf(
    frame,
    [...urgent, ...(isInside ? projection.nodes : nodes)],
    isInside ? projection.links : [],
  );
  const labels = [
    ...overloads.map((link) => linkLabel(frame, link)),
    ...Array.from(urgent, (node) => nodeLabel(frame, node, true)),
    ...nodes.map((node) => nodeLabel(frame, node, false)),
    ...links.map((link) => linkLabel(frame, link)),
  ];
  for (const label of labels) write(frame, ground, label);
}

/** A substation shows the voltage of its highest level. A nominal voltage is marked so, or it would pass for a live one. */
function voltageAt({ projection: { sheet }, scene: { estimate } }: Frame, node: number): string {
  const { buses, kv } = sheet.nodes[node];
  if (!estimate) return kv ? `${kilovolts([kv])} nominal` : "";
  const magnitudes = buses
    .filter((bus) => (sheet.network.buses[bus].baseKv ?? 0) === kv)
    .map((bus) => estimate.voltageMagnitudes.at(bus));
  const live = magnitudes.find((magnitude) => magnitude);
  if (live) return kv ? `${round(live * kv)} kV` : `${live.toFixed(3)} pu`;
  return magnitudes.every((magnitude) => magnitude === 0) ? "dead" : "unknown";
}

function nodeLabel(frame: Frame, node: number, strong: boolean): Label {
  const { projection, palette, scene, selected } = frame;
  const { sheet, pitch } = projection;
  const { role, label } = sheet.nodes[node];
  const isChosen = selected?.part === "node" && selected.at === node;
  const gap =
    projection.radiusOf(node) + (isChosen ? 15 : scene.nodes.FALSE_DATA_INJECTION.has(node) ? 11 : 4) * palette.scale;
  const common = { gap, strong, colour: strong || sheet.substation !== null ? "text" : "muted" } as const;
  const [left, right] = projection.endsOf(node);
  if (role === "exit") {
    const link = sheet.links.findIndex(({ from, to }) => from === node || to === node);
    const outwards = Math.sign(left[1] - projection.stretchOf(link).at(0.5)[1]);
    return {
      ...common,
      lines: [label],
      point: left,
      sides: [
        [0, outwards],
        [0, 2.6 * outwards],
      ],
    };
  }
  const voltage = voltageAt(frame, node);
  if (projection.isBusbar(node)) {
    return { ...common, lines: pitch >= NAME_PITCH ? [voltage, label] : [voltage], point: right, sides: AROUND };
  }
  return {
    ...common,
    lines: pitch >= FIGURE_PITCH || isChosen ? [label, voltage] : [label],
    point: left,
    sides: sidesClearOfLinks(frame, node),
  };
}

/** The sides of a node, with those last where one of its own links would strike the label through. */
function sidesClearOfLinks({ projection }: Frame, node: number): Point[] {
  const bearings = projection.bearingsAt(node);
  const isStruck = ([right, down]: Point): number =>
    Number(bearings.some((bearing) => Math.cos(bearing - Math.atan2(down, right)) > Math.cos(LABEL_SECTOR)));
  return AROUND.toSorted((one, other) => isStruck(one) - isStruck(other));
}

function linkLabel({ projection, palette, scene }: Frame, link: number): Label {
  const { sheet, pitch } = projection;
  const { branch } = sheet.links[link];
  const equipment = sheet.network.branches[branch];
  const [flow, loading] = [scene.estimate?.flowsMw[branch], scene.estimate?.loadingsPercent[branch]];
  const { angle, at } = projection.stretchOf(link);
  const isLevel = Math.abs(Math.cos(angle)) > 0.7;
  const sides: Point[] = isLevel
    ? [
        [0, -1],
        [0, 1],
      ]
    : [
        [1, 0],
        [-1, 0],
      ];
  const common = { point: at(0.5), gap: (equipment.kind === "TRANSFORMER" ? 9 : 8) * palette.scale, sides };
  const isOverloaded = scene.links.OVERLOAD.has(link);
  if (equipment.kind === "SWITCH" && !isOverloaded) {
    return { ...common, colour: "muted", lines: pitch >= NAME_PITCH ? [labelOf(equipment)] : [] };
  }
  const hasFlow = flow != null && !scene.links.OPEN.has(link);
  const figures = hasFlow ? [`${round(Math.abs(flow))} MW`, ...(loading == null ? [] : [percent(loading)])] : [];
  if (isOverloaded) {
    return {
      ...common,
      sides: [...sides, ...AROUND],
      colour: "attack",
      strong: true,
      lines: figures.slice(pitch >= FIGURE_PITCH ? 0 : -1),
    };
  }
  return { ...common, colour: "muted", lines: sheet.substation === null ? [figures.join(" · ")] : figures };
}

/** The ground that nodes, symbols and marks take. */
function groundOf(frame: Frame, nodes: readonly number[], links: readonly number[]): Ground {
  const { projection, palette } = frame;
  const ground = new Ground(3 * palette.scale);
  const keepClear = ([x, y]: Point, reach: number, width = 0): void =>
    ground.take(x - reach, y - reach, 2 * reach + width, 2 * reach);
  const symbol = 6 * symbolSize(projection) * palette.scale;
  for (const node of nodes) {
    const [left, right] = projection.endsOf(node);
    keepClear(left, projection.radiusOf(node), right[0] - left[0]);
    for (const { centre } of symbolsAt(frame, node)) keepClear(centre, symbol);
  }
  // Inside a substation every link runs along the axes, and no label may cross one.
  for (const { points } of links.map((link) => projection.routeOf(link))) {
    points.slice(1).forEach((end, at) => {
      const [[left, right], [top, bottom]] = projection.size.map((length, axis) =>
        [points[at][axis], end[axis]].map((value) => Math.min(Math.max(value, 0), length)).sort((a, b) => a - b),
      );
      ground.take(left - 2, top - 2, right - left + 4, bottom - top + 4);
    });
  }
  for (const { point, size } of flagsIn(frame)) keepClear(point, 7 * size * palette.scale);
  return ground;
}

function write(
  { context, palette, projection }: Frame,
  ground: Ground,
  { point, gap, sides, colour, strong, ...label }: Label,
): void {
  const lines = label.lines
    .filter((line) => line !== "")
    .map((line) => (line.length > LONGEST_LABEL ? `${line.slice(0, LONGEST_LABEL - 1)}…` : line));
  if (lines.length === 0) return;
  context.font = palette.font(FONT_PX, strong ? 600 : 400);
  const lineHeight = 1.1 * FONT_PX * palette.scale;
  const [width, height] = [
    Math.max(...lines.map((line) => context.measureText(line).width)),
    lines.length * lineHeight,
  ];
  const areas = sides.map(([right, down]): Rectangle => {
    const step = right !== 0 && down !== 0 ? 0.7 * gap : gap;
    return [
      point[0] + right * (step + width / 2) - width / 2,
      point[1] + down * (step + height / 2) - height / 2,
      width,
      height,
    ];
  });
  const area = areas.find((one) => one[0] >= 0 && one[0] + width <= projection.size[0] && ground.isFree(...one));
  if (!area) return;
  ground.take(area[0] - palette.scale, area[1], width + 2 * palette.scale, height);

  [context.textBaseline, context.strokeStyle, context.lineWidth] = ["middle", palette.canvas, 3 * palette.scale];
  context.fillStyle = palette[colour];
  lines.forEach((line, at) => {
    context.strokeText(line, area[0], area[1] + (at + 0.55) * lineHeight);
    context.fillText(line, area[0], area[1] + (at + 0.55) * lineHeight);
  });
}
