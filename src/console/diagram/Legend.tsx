import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { figure, kilovolts } from "../ui/format.ts";
import { Mark } from "../ui/Mark.tsx";
import type { MarkName } from "../ui/marks.ts";
import { levelClassesOf, type Scale, SCALES } from "./colouring.ts";
import { EQUIPMENT_NAMES, equipmentAt } from "./equipment.ts";
import { MARK_NAMES, type Scene, SCENE_MARKS } from "./scene.ts";
import type { Sheet } from "./sheet.ts";

const SYMBOL_NAMES = {
  SUBSTATION: "Substation",
  TRANSFORMER: "Transformer",
  CLOSED: "Closed switch",
  ...EQUIPMENT_NAMES,
};

/** More levels than this in one class are given as a range. */
const MOST_LEVELS = 2;

function symbolsOn(sheet: Sheet): Set<MarkName> {
  const kinds = new Set(sheet.links.map(({ branch }) => sheet.network.branches[branch].kind));
  return new Set<MarkName>([
    ...(sheet.nodes.some(({ role }) => role === "substation") ? (["SUBSTATION"] as const) : []),
    ...(kinds.has("TRANSFORMER") ? (["TRANSFORMER"] as const) : []),
    ...(kinds.has("SWITCH") ? (["CLOSED"] as const) : []),
    ...sheet.nodes.flatMap((_, node) => equipmentAt(sheet, node)),
  ]);
}

/** What is on the sheet and nothing else: the marks with their counts, the symbols, the voltage levels and the scale. */
export function Legend({ sheet, scene }: { sheet: Sheet; scene: Scene }): VNode {
  const symbols = useMemo(() => symbolsOn(sheet), [sheet]);
  const classes = useMemo(() => levelClassesOf(sheet), [sheet]);
  const { colouring, counts } = scene;
  return (
    <div class="legend" role="group" aria-label="Legend">
      <ul>
        {SCENE_MARKS.filter((name) => counts[name] > 0).map((name) => (
          <li key={name}>
            <Mark name={name} />
            {MARK_NAMES[name]} <strong>{figure(counts[name], 0)}</strong>
          </li>
        ))}
        <li class="push">{colouring !== "level" && <Bands {...SCALES[colouring]} />}</li>
      </ul>
      <ul>
        {(Object.entries(SYMBOL_NAMES) as [MarkName, string][])
          .filter(([name]) => symbols.has(name))
          .map(([name, words]) => (
            <li key={name}>
              <Mark name={name} /> {words}
            </li>
          ))}
        {classes.map(({ levels, colour, width }, index) => (
          <li key={colour} class={index === 0 ? "push" : undefined}>
            <span
              class="legend-line"
              style={{ height: `${width}px`, background: `var(--${colouring === "level" ? colour : "wire"})` }}
            />
            {levels.length > MOST_LEVELS
              ? kilovolts([levels[levels.length - 1], levels[0]]).replace("/", "–")
              : kilovolts(levels)}
          </li>
        ))}
      </ul>
    </div>
  );
}

/** One bar of all the colours, with each edge's value beneath the place where two meet. */
function Bands({ colours, edges, unit }: Scale): VNode {
  return (
    <>
      {unit}
      <span class="bands">
        {colours.map((colour, band) => (
          <span key={colour} style={{ borderColor: `var(--${colour})` }}>
            <span>{edges.at(band)}</span>
          </span>
        ))}
      </span>
    </>
  );
}
