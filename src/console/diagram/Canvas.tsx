import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { IconButton } from "../ui/Icon.tsx";
import { usePalette } from "../ui/palette.ts";
import { useShortcuts } from "../ui/useShortcuts.ts";
import type { Drawing, Point } from "./layout/drawing.ts";
import type { Scene } from "./scene.ts";
import type { Spot } from "./sheet.ts";
import { Tooltip } from "./Tooltip.tsx";
import { Viewport } from "./Viewport.ts";

interface Props {
  readonly drawing: Drawing;
  readonly scene: Scene;
  readonly selected: Spot | null;
  readonly onPick: (spot: Spot | null) => void;
}

const ZOOM_STEP = 1.6;
const PAN_STEP = 0.15;
const PANS: Readonly<Partial<Record<string, Point>>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** A drawing that can be panned, zoomed, pointed at and clicked. */
export function Canvas({ drawing, scene, selected, onPick }: Props): VNode {
  const palette = usePalette();
  const [frame, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const [opened, setOpened] = useState<{ drawing: Drawing; viewport: Viewport }>();
  const [pointed, setPointed] = useState<{ drawing: Drawing; spot: Spot; point: Point } | null>(null);
  // A revision brings another drawing, in which the old positions mean nothing.
  const viewport = opened?.drawing === drawing ? opened.viewport : undefined;
  const hovered = pointed?.drawing === drawing ? pointed : null;

  useEffect(() => {
    if (!frame.current || !canvas.current) return undefined;
    const made = new Viewport(frame.current, canvas.current, drawing, { palette, scene, selected });
    setOpened({ drawing, viewport: made });
    return () => made.close();
  }, [drawing]);
  useEffect(() => viewport?.show({ palette, scene, selected }), [viewport, palette, scene, selected]);
  useEffect(() => {
    // What was just clicked stays under the pointer.
    const isHovered = hovered?.spot.part === selected?.part && hovered?.spot.at === selected?.at;
    if (selected && !isHovered) viewport?.reveal(selected);
  }, [viewport, selected?.part, selected?.at]);

  const zoomIn = (): void => viewport?.zoomBy(ZOOM_STEP);
  const zoomOut = (): void => viewport?.zoomBy(1 / ZOOM_STEP);
  const fit = (): void => viewport?.fit();
  useShortcuts({ "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": fit });

  const hover = ({ offsetX, offsetY, buttons }: MouseEvent): void => {
    const spot = buttons === 0 ? viewport?.pick([offsetX, offsetY]) : null;
    setPointed(spot ? { drawing, spot, point: [offsetX, offsetY] } : null);
  };
  const click = (event: MouseEvent): void => {
    hover(event);
    onPick(viewport?.pick([event.offsetX, event.offsetY]) ?? null);
  };
  const pan = (event: KeyboardEvent): void => {
    const direction = PANS[event.key];
    if (!direction || event.altKey) return;
    event.preventDefault();
    viewport?.pan(direction[0] * PAN_STEP, direction[1] * PAN_STEP);
  };

  return (
    <>
      <div
        ref={frame}
        class={hovered ? "diagram-frame pointing" : "diagram-frame"}
        role="application"
        aria-label="Network diagram. Arrow keys pan it."
        aria-busy={!viewport}
        tabIndex={0}
        onPointerMove={hover}
        onPointerLeave={() => setPointed(null)}
        onWheelCapture={() => setPointed(null)}
        onClick={click}
        onKeyDown={pan}
      >
        <canvas ref={canvas} />
      </div>
      {hovered && frame.current && (
        <Tooltip spot={hovered.spot} point={hovered.point} sheet={drawing.sheet} scene={scene} within={frame.current} />
      )}
      <div class="zoom-buttons">
        <IconButton icon="plus" label="Zoom in" onClick={zoomIn} />
        <IconButton icon="minus" label="Zoom out" onClick={zoomOut} />
        <IconButton icon="fit" label="Fit the diagram" onClick={fit} />
      </div>
    </>
  );
}
