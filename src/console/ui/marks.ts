import type { Colour } from "./palette.ts";

/** SVG paths around the origin, within 10 units of it, so that lists, the legend and the canvas draw the same. */
interface Shape {
  readonly colour: Colour;
  readonly outline: string;
  /** Filled with the colour, with the background, or not at all. */
  readonly fill: "solid" | "blank" | "none";
  readonly detail: string;
}

const RING = "M-6.5 0a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0";

/** No two have the same shape: colour only repeats what the shape says. */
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
  OPEN: { colour: "muted", outline: "M-4-4h8v8h-8Z", fill: "blank", detail: "" },
  UNOBSERVABLE: { colour: "muted", outline: "", fill: "none", detail: "M-7 1l8-8M-7 7 7-7M-1 7l8-8" },
  DEAD: { colour: "muted", outline: "", fill: "none", detail: "M-4-4l8 8m0-8-8 8" },
} as const satisfies Record<string, Shape>;

export type MarkName = keyof typeof MARKS;

export const MARK_STROKE = 1.7;
