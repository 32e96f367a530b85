import { type Colour, translucent } from "../../ui/palette.ts";
import { classOf, levelOf } from "../colouring.ts";
import { drawMark, type Frame, groupedBy, symbolSize } from "./frame.ts";

/** A canvas strokes many short paths far more quickly than one long one that crosses itself. */
const LINKS_PER_PATH = 32;

// The lengths, in pixels at a laptop's size, from which a link has room for an arrow, for a symbol, and for both.
const ARROW_ROOM = 22;
const SYMBOL_ROOM = 15;
const ROOM_FOR_BOTH = 38;

/** These are drawn over all other colours, in this order. */
const ON_TOP: readonly Colour[] = ["busy", "reading", "attack", "status"];

/** MW. Less has no direction worth showing. */
const LEAST_FLOW = 0.005;

/** Each link with the weight of its voltage and the colour of the scene. What is wrong has a colour of its own. */
export function drawLinks(frame: Frame): void {
  const { context, projection, palette, scene, selected } = frame;
  const { network, links } = projection.sheet;
  const { OPEN, OVERLOAD, TOPOLOGY_ERROR } = scene.links;
  const thinning = palette.scale * projection.thinning;
  const colourOf = (link: number): Colour =>
    TOPOLOGY_ERROR.has(link)
      ? "status"
      : OVERLOAD.has(link)
        ? "attack"
        : OPEN.has(link)
          ? "wire"
          : scene.linkColours[link];
  const widthOf = (link: number): number =>
    Math.max(
      thinning * classOf(levelOf(network, links[link].branch)).width,
      TOPOLOGY_ERROR.has(link) || OVERLOAD.has(link) ? 3 * palette.scale : 0,
    );
  const isDashed = (link: number): boolean => OPEN.has(link) && network.branches[links[link].branch].kind !== "SWITCH";

  const stroke = (group: readonly number[]): void => {
    for (let first = 0; first < group.length; first += LINKS_PER_PATH) {
      context.beginPath();
      for (const link of group.slice(first, first + LINKS_PER_PATH)) {
        projection.routeOf(link).points.forEach((point, at) => context[at === 0 ? "moveTo" : "lineTo"](...point));
      }
      context.stroke();
    }
  };

  if (selected?.part === "link") {
    [context.strokeStyle, context.lineWidth] = [translucent(palette.accent, 0.28), 13 * palette.scale];
    stroke([selected.at]);
  }
  const alike = groupedBy(projection.links, (link) => `${colourOf(link)} ${widthOf(link)} ${String(isDashed(link))}`);
  const rankOf = ([link]: number[]): number => ON_TOP.indexOf(colourOf(link));
  for (const group of [...alike.values()].sort((one, other) => rankOf(one) - rankOf(other))) {
    [context.strokeStyle, context.lineWidth] = [palette[colourOf(group[0])], widthOf(group[0])];
    context.setLineDash(isDashed(group[0]) ? [3 * palette.scale, 3 * palette.scale] : []);
    stroke(group);
  }
  context.setLineDash([]);

  for (const link of projection.links) {
    const colour = colourOf(link);
    drawDetail(frame, link, colour === "wire" || colour === "dead" ? "muted" : colour, widthOf(link));
  }
}

/** A transformer's windings or a closed switch, and an arrow that points the way the active power flows. */
function drawDetail(frame: Frame, link: number, colour: Colour, width: number): void {
  const { context, projection, palette, scene } = frame;
  const { branch } = projection.sheet.links[link];
  const { kind } = projection.sheet.network.branches[branch];
  const { length, angle, at } = projection.stretchOf(link);
  const [room, size] = [length / palette.scale, symbolSize(projection)];
  if (scene.links.OPEN.has(link) && kind !== "TRANSFORMER") return;
  if (kind === "SWITCH" && (room >= SYMBOL_ROOM || projection.sheet.substation !== null))
    drawMark(frame, "CLOSED", at(0.5), size, { angle, colour });
  if (kind === "TRANSFORMER" && room >= SYMBOL_ROOM)
    drawMark(frame, "TRANSFORMER", at(0.5), 1.15 * size, { angle, colour });

  const flow = scene.estimate?.flowsMw[branch] ?? 0;
  const isMiddleFree = kind === "LINE" && !scene.links.TOPOLOGY_ERROR.has(link);
  if (kind === "SWITCH" || Math.abs(flow) < LEAST_FLOW || room < (isMiddleFree ? ARROW_ROOM : ROOM_FOR_BOTH)) return;
  const [x, y] = at(isMiddleFree ? 0.5 : 0.5 + (Math.sign(flow) * (10 * size + 5)) / room);
  const reach = 3.4 * size * palette.scale + 0.75 * width;
  const heading = flow > 0 ? angle : angle + Math.PI;
  context.fillStyle = palette[colour];
  context.beginPath();
  for (const turn of [0, 2.45, -2.45]) {
    context.lineTo(x + 1.25 * reach * Math.cos(heading + turn), y + 1.25 * reach * Math.sin(heading + turn));
  }
  context.fill();
}
