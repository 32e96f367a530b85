import type { Colour } from "./palette.ts";

/** SVG paths around the origin, within 10 units of it, so that lists, the legend and the canvas draw the same. */
interface Shape {
  readonly colour: Colour;
  readonly outline: string;
  /** Filled with the colour, with the background, or not at all. */
  readonly fill: "solid" | "blank" | "none";
  readonly detail: string;
}

const circle = (x: number, radius: number): string =>
  `M${x - radius} 0a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;

const RING = circle(0, 6.5);
const PLATE = "M-5.5-5.5h11v11h-11Z";
const SWITCH = "M-4.5-4.5h9v9h-9Z";

/** No two look alike without their colour, which only repeats what the shape says. */
export const MARKS = {
  BAD_DATA: { colour: "reading", outline: "M0-7.5 8 6.5H-8Z", fill: "solid", detail: "M0-2.2v3.4M0 4v.1" },
  TOPOLOGY_ERROR: {
    colour: "status",
    outline: "M0-8 8 0 0 8-8 0Z",
    fill: "solid",
    detail: "M-2.3-2.3l4.6 4.6m0-4.6-4.6 4.6",
  },
  FALSE_DATA_INJECTION: {
    colour: "attack",
    outline: RING,
    fill: "none",
    detail: "M0-6.5v-2.7M0 6.5v2.7M-6.5 0h-2.7M6.5 0h2.7",
  },
  OPEN: { colour: "muted", outline: SWITCH, fill: "blank", detail: "" },
  UNOBSERVABLE: { colour: "muted", outline: "", fill: "none", detail: "M-7 1l8-8M-7 7 7-7M-1 7l8-8" },
  DEAD: { colour: "muted", outline: "", fill: "none", detail: "M-4-4l8 8m0-8-8 8" },
  OVERLOAD: { colour: "attack", outline: RING, fill: "solid", detail: "M0-3.4v3.8M0 3.3v.1" },
  OVERVOLTAGE: { colour: "attack", outline: PLATE, fill: "solid", detail: "M0 3.6v-7M-3-.6l3-3 3 3" },
  UNDERVOLTAGE: { colour: "attack", outline: PLATE, fill: "solid", detail: "M0-3.6v7M-3 .6l3 3 3-3" },
  SUBSTATION: { colour: "muted", outline: PLATE, fill: "solid", detail: "" },
  CLOSED: { colour: "muted", outline: SWITCH, fill: "solid", detail: "" },
  TRANSFORMER: { colour: "muted", outline: circle(-3.2, 5) + circle(3.2, 5), fill: "blank", detail: "" },
  GENERATOR: { colour: "muted", outline: circle(0, 8), fill: "blank", detail: "M-4.4 0q2.2-5.5 4.4 0t4.4 0" },
  LOAD: { colour: "muted", outline: "M-4.5-4h9L0 5Z", fill: "blank", detail: "" },
  CONVERTER: { colour: "muted", outline: "M-6.5-6.5h13v13h-13Z", fill: "blank", detail: "M-6.5 6.5l13-13" },
  CAPACITOR: { colour: "muted", outline: "", fill: "none", detail: "M0-6v6M-6 0h12M-6 4h12M0 4v4" },
  REACTOR: { colour: "muted", outline: "", fill: "none", detail: `M0-6${"c6.5 0 6.5 4.6 0 4.6".repeat(3)}` },
} as const satisfies Record<string, Shape>;

export type MarkName = keyof typeof MARKS;

export const MARK_STROKE = 1.7;
