import { useEffect, useMemo, useState } from "preact/hooks";
import { shelf } from "../../state/shelf.ts";
import type { Sheet } from "../sheet.ts";
import { type Drawing, drawingThrough } from "./drawing.ts";
import { edgesOf } from "./edgesOf.ts";
import type { Points } from "./graph.ts";
import { layOutSubstation } from "./layOutSubstation.ts";
import { placeByCoordinates } from "./placeByCoordinates.ts";
import workerUrl from "./worker.ts?worker&url";

/** Places are kept in whole hundredths of a branch's length. */
const STEPS = 100;

interface Kept {
  readonly fingerprint: string;
  readonly x: number[];
  readonly y: number[];
}

const layouts = shelf("layout");

interface Layout {
  readonly drawing?: Drawing;
  readonly error?: string;
}

/** Where a sheet's nodes and links lie. Unless `schematic`, the whole grid is placed as its model places it. */
export function useLayout(gridId: string, sheet: Sheet, schematic: boolean): Layout {
  const drawing = useMemo(() => {
    if (sheet.substation !== null) return layOutSubstation(sheet);
    const points = schematic ? null : placeByCoordinates(sheet);
    return points && drawingThrough(sheet, points);
  }, [sheet, schematic]);
  const computed = useComputedLayout(gridId, drawing ? null : sheet);
  return drawing ? { drawing } : computed;
}

/** Worked out off the page's thread, once for each network, and then kept in the browser. */
function useComputedLayout(gridId: string, sheet: Sheet | null): Layout {
  const [result, setResult] = useState<Layout & { sheet?: Sheet }>({});
  useEffect(() => {
    if (!sheet) return undefined;
    const [nodeCount, edges] = [sheet.nodes.length, edgesOf(sheet)];
    // The worker's address holds a hash of its code, so a new way of laying out replaces what is kept.
    const fingerprint = [
      workerUrl,
      nodeCount,
      edges.reduce((hash, part) => (Math.imul(hash, 31) + part) | 0, 0),
    ].join();
    const show = (kept: Kept): void => {
      const scaled = (steps: number[]): Float64Array => Float64Array.from(steps, (step) => step / STEPS);
      setResult({ sheet, drawing: drawingThrough(sheet, { x: scaled(kept.x), y: scaled(kept.y) }) });
    };

    const known = JSON.parse(layouts.getItem(gridId) ?? "null") as Kept | null;
    if (known?.fingerprint === fingerprint) {
      show(known);
      return undefined;
    }

    const worker = new Worker(workerUrl, { type: "module" });
    worker.onerror = () => setResult({ sheet, error: "The network could not be laid out. Load the page again." });
    worker.onmessage = ({ data }: MessageEvent<Points>) => {
      const rounded = (values: Float64Array): number[] => Array.from(values, (value) => Math.round(value * STEPS));
      const kept = { fingerprint, x: rounded(data.x), y: rounded(data.y) };
      layouts.setItem(gridId, JSON.stringify(kept));
      show(kept);
      worker.terminate();
    };
    worker.postMessage([nodeCount, edges]);
    return () => worker.terminate();
  }, [gridId, sheet]);
  return result.sheet === sheet ? result : {};
}
