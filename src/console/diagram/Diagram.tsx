import "./diagram.css";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { ShownTickFragment } from "../generated/operations.ts";
import { labelOf } from "../model/Names.ts";
import { Search } from "../model/Search.tsx";
import { useModel } from "../model/useModel.ts";
import { address, adjust, type Place, selecting, visit } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { Choice } from "../ui/Choice.tsx";
import { counted } from "../ui/format.ts";
import { Icon } from "../ui/Icon.tsx";
import { Mark } from "../ui/Mark.tsx";
import { useShortcuts } from "../ui/useShortcuts.ts";
import { Canvas } from "./Canvas.tsx";
import { type Colouring, COLOURINGS } from "./colouring.ts";
import { coordinatesIn } from "./layout/placeByCoordinates.ts";
import { useLayout } from "./layout/useLayout.ts";
import { Legend } from "./Legend.tsx";
import { sceneOf } from "./scene.ts";
import { placeAt, sheetOf, type Spot, spotOf, substationShowing } from "./sheet.ts";

interface Props {
  readonly gridId: string;
  readonly tick: ShownTickFragment | undefined;
  readonly colouring: Colouring;
  readonly place: Place | null;
}

/** The sheet on which the selection can be seen, with the tools and the legend around it. */
export function Diagram({ gridId, tick, colouring, place }: Props): VNode {
  const { network, sensors } = useModel();
  const current = useStore(address);
  const inside = substationShowing(place, current.substation, network, sensors);
  const substation = network.substations.at(inside ?? Infinity);
  const sheet = useMemo(() => sheetOf(network, inside), [network, inside]);
  const coordinates = useMemo(() => (inside === null ? coordinatesIn(sheet) : null), [sheet]);
  const layout = current.layout === "schematic" ? "schematic" : "model";
  const { drawing, error } = useLayout(gridId, sheet, layout === "schematic");
  const scene = useMemo(() => sceneOf(sheet, tick, colouring), [sheet, tick, colouring]);
  const selected = useMemo(() => spotOf(place, sheet, sensors), [place, sheet, sensors]);

  const leave = (): void => visit({ ...current, ...selecting(null), substation: undefined });
  const select = (chosen: Place | null): void => {
    const change = { substation: substation?.id, ...selecting(chosen) };
    if (chosen?.part === "substation") visit({ ...current, ...change });
    else adjust(change);
  };
  const pick = (spot: Spot | null): void => select(spot && placeAt(sheet, spot));
  useShortcuts({ Escape: () => (place?.part === "substation" ? leave() : select(null)) });

  return (
    <>
      <div class={scene.wideAttack ? "diagram attacked" : "diagram"}>
        {drawing ? (
          <Canvas key={`${inside} ${layout}`} {...{ drawing, scene, selected }} onPick={pick} />
        ) : (
          <p class="empty">{error ?? `Laying out ${counted(sheet.nodes.length, "bus", "buses")}…`}</p>
        )}
        <div class="diagram-tools">
          <Search onPick={select} />
          {substation && (
            <nav class="row" aria-label="Sheet">
              <button class="button" onClick={leave}>
                <Icon name="previous" /> Whole grid
              </button>
              <h2>{labelOf(substation)}</h2>
            </nav>
          )}
          <span class="push" />
          {coordinates && (
            <Choice
              label="Layout"
              names={{ model: coordinates === "map" ? "Map" : "As drawn", schematic: "Schematic" }}
              value={layout}
              onChange={(name) => adjust({ layout: name === "model" ? undefined : name })}
            />
          )}
          <Choice label="Colour by" names={COLOURINGS} value={colouring} onChange={(colour) => adjust({ colour })} />
        </div>
        {scene.wideAttack && (
          <p class="wide-attack row" role="note">
            <Mark name="FALSE_DATA_INJECTION" /> False data across the grid
            {tick?.estimate?.reconstructed && ": this picture is reconstructed"}
          </p>
        )}
      </div>
      <Legend sheet={sheet} scene={scene} />
    </>
  );
}
