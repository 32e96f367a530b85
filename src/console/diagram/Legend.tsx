import type { VNode } from "preact";
import { figure } from "../ui/format.ts";
import { Mark } from "../ui/Mark.tsx";
import type { MarkName } from "../ui/marks.ts";
import type { Palette } from "../ui/palette.ts";
import { SCALES } from "./colouring.ts";
import { MARK_NAMES, type Scene } from "./scene.ts";

/** As many as network.graphql asks for. An attack on all loads affects more. */
const MOST_ATTACKED = 100;

function countOf(name: MarkName, count: number): string {
  if (name === "FALSE_DATA_INJECTION" && count >= MOST_ATTACKED) return `worst ${count}`;
  return count === 0 ? "" : figure(count, 0);
}

/** The marks, with how many of each this tick has, and the scale of colours. */
export function Legend({ scene, palette }: { scene: Scene; palette: Palette }): VNode {
  const { stops, ends } = SCALES[scene.colouring];
  const background = `linear-gradient(to right in oklab, ${stops.map((stop) => palette[stop]).join()})`;
  return (
    <ul class="legend" aria-label="Legend">
      {(Object.keys(MARK_NAMES) as MarkName[]).map((name) => (
        <li key={name}>
          <Mark name={name} />
          {MARK_NAMES[name]} <strong>{countOf(name, scene.marked[name].size)}</strong>
        </li>
      ))}
      <li class="push">
        {ends[0]} <span class="legend-ramp" style={{ background }} /> {ends[1]}
      </li>
    </ul>
  );
}
