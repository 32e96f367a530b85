import "./diagram.css";
import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ShownTickFragment } from "../generated/operations.ts";
import type { Network, Sensor } from "../network/network.ts";
import { adjust, type Place, selecting } from "../state/address.ts";
import { counted } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { usePalette } from "../ui/palette.ts";
import { useShortcuts } from "../ui/useShortcuts.ts";
import type { Colouring } from "./colouring.ts";
import { useLayout } from "./layout/useLayout.ts";
import { Legend } from "./Legend.tsx";
import type { Point } from "./Projection.ts";
import { sceneOf, type Spot, spotOf } from "./scene.ts";
import { Tooltip } from "./Tooltip.tsx";
import { Viewport } from "./Viewport.ts";

interface Props {
  readonly gridId: string;
  readonly network: Network;
  readonly sensors: readonly Sensor[] | undefined;
  readonly tick: ShownTickFragment | undefined;
  readonly colouring: Colouring;
  readonly place: Place | null;
}

const ZOOM_STEP = 1.6;
const PAN_STEP = 0.15;
const PANS: Readonly<Partial<Record<string, Point>>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export function Diagram({ gridId, network, sensors, tick, colouring, place }: Props): VNode {
  const { points, error } = useLayout(gridId, network);
  const palette = usePalette();
  const scene = useMemo(() => sceneOf(network, tick, colouring), [network, tick, colouring]);
  const selected = useMemo(() => spotOf(place, network, sensors), [place, network, sensors]);
  const [frame, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const [viewport, setViewport] = useState<Viewport>();
  const [hovered, setHovered] = useState<{ spot: Spot; point: Point } | null>(null);

  useEffect(() => {
    if (!points || !frame.current || !canvas.current) return undefined;
    const opened = new Viewport(frame.current, canvas.current, network, points, { palette, scene, selected });
    setViewport(opened);
    return () => opened.close();
  }, [points]);
  useEffect(() => viewport?.show({ palette, scene, selected }), [viewport, palette, scene, selected]);
  useEffect(() => {
    // What was just clicked stays under the pointer.
    if (selected && !(hovered?.spot.part === selected.part && hovered.spot.at === selected.at))
      viewport?.reveal(selected);
  }, [viewport, selected?.part, selected?.at]);

  const zoomIn = (): void => viewport?.zoomBy(ZOOM_STEP);
  const zoomOut = (): void => viewport?.zoomBy(1 / ZOOM_STEP);
  const fit = (): void => viewport?.fit();
  useShortcuts({ "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": fit });

  const hover = ({ offsetX, offsetY, buttons }: MouseEvent): void => {
    const spot = buttons === 0 ? viewport?.pick([offsetX, offsetY]) : null;
    setHovered(spot ? { spot, point: [offsetX, offsetY] } : null);
  };
  const click = (event: MouseEvent): void => {
    const spot = viewport?.pick([event.offsetX, event.offsetY]);
    hover(event);
    adjust(
      selecting(spot ? { part: spot.part, id: network[spot.part === "bus" ? "buses" : "branches"][spot.at].id } : null),
    );
  };
  const pan = (event: KeyboardEvent): void => {
    const direction = PANS[event.key];
    if (!direction || event.altKey) return;
    event.preventDefault();
    viewport?.pan(direction[0] * PAN_STEP, direction[1] * PAN_STEP);
  };

  return (
    <>
      <div class="diagram">
        <div
          ref={frame}
          class={hovered ? "diagram-frame pointing" : "diagram-frame"}
          role="application"
          aria-label="Network diagram. Arrow keys pan it."
          aria-busy={!viewport}
          tabIndex={0}
          onPointerMove={hover}
          onPointerLeave={() => setHovered(null)}
          onWheelCapture={() => setHovered(null)}
          onClick={click}
          onKeyDown={pan}
        >
          <canvas ref={canvas} />
        </div>
        {!points && <p class="empty">{error ?? `Laying out ${counted(network.buses.length, "bus", "buses")}…`}</p>}
        {hovered && frame.current && <Tooltip {...hovered} network={network} scene={scene} within={frame.current} />}
        <div class="zoom-buttons">
          <IconButton icon="plus" label="Zoom in" onClick={zoomIn} />
          <IconButton icon="minus" label="Zoom out" onClick={zoomOut} />
          <IconButton icon="fit" label="Show the whole network" onClick={fit} />
        </div>
      </div>
      <Legend scene={scene} palette={palette} />
    </>
  );
}
