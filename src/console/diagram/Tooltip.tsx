import type { VNode } from "preact";
import { useModel } from "../model/useModel.ts";
import { capitalised, figure, percent, round } from "../ui/format.ts";
import { Mark } from "../ui/Mark.tsx";
import type { Point } from "./layout/drawing.ts";
import { MARK_NAMES, marksAt, type Scene } from "./scene.ts";
import { placeAt, type Sheet, type Spot } from "./sheet.ts";

interface Props {
  readonly spot: Spot;
  readonly point: Point;
  readonly sheet: Sheet;
  readonly scene: Scene;
  readonly within: HTMLElement;
}

export function Tooltip({ spot, point: [x, y], sheet, scene, within }: Props): VNode {
  const { names } = useModel();
  const place = placeAt(sheet, spot);
  const figures = figuresAt(sheet, scene, spot);
  // It opens towards the middle, where there is room.
  const side = (at: number, size: number): string => (at < size / 2 ? "0.9rem" : "calc(-100% - 0.9rem)");
  const translate = `${side(x, within.clientWidth)} ${side(y, within.clientHeight)}`;
  return (
    <div class="tooltip" role="tooltip" style={{ left: `${x}px`, top: `${y}px`, translate }}>
      <strong>{capitalised(names.phrase(place))}</strong>
      <p class="muted">{names.describe(place)}</p>
      <p>
        {place.part === "substation" ? "Click to open it." : figures}
        {place.part !== "substation" && figures && scene.estimate?.reconstructed && ", reconstructed"}
      </p>
      {marksAt(scene, spot).map((name) => (
        <p key={name} class="row">
          <Mark name={name} /> {MARK_NAMES[name]}
        </p>
      ))}
    </div>
  );
}

function figuresAt({ nodes, links }: Sheet, { estimate }: Scene, { part, at }: Spot): string | null {
  if (part === "node") {
    const { buses, kv } = nodes[at];
    const voltage = estimate?.voltageMagnitudes[buses[0]];
    return voltage == null ? null : `${kv ? `${round(voltage * kv)} kV, ` : ""}${figure(voltage, 4)} pu`;
  }
  const { branch, from, to } = links[at];
  const [flow, loading] = [estimate?.flowsMw[branch], estimate?.loadingsPercent[branch]];
  if (!flow) return null;
  const share = loading == null ? "" : `, ${percent(loading)} of its rating`;
  return `${round(Math.abs(flow))} MW towards ${nodes[flow > 0 ? to : from].label}${share}`;
}
