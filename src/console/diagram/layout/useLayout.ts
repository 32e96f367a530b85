import { useEffect, useState } from "preact/hooks";
import type { Network } from "../../network/network.ts";
import { shelf } from "../../state/shelf.ts";
import { edgesOf } from "./edgesOf.ts";
import type { Points } from "./graph.ts";
import workerUrl from "./worker.ts?worker&url";

/** Places are kept in whole hundredths of a branch's length. */
const STEPS = 100;

interface Kept {
  readonly fingerprint: string;
  readonly x: number[];
  readonly y: number[];
}

const layouts = shelf("layout");

/** Worked out off the page's thread, once for each network, and then kept in the browser. */
export function useLayout(gridId: string, network: Network): { points?: Points; error?: string } {
  const [result, setResult] = useState<{ points?: Points; error?: string }>({});
  useEffect(() => {
    const [busCount, edges] = [network.buses.length, edgesOf(network)];
    // The worker's address holds a hash of its code, so a new way of laying out replaces what is kept.
    const fingerprint = [workerUrl, busCount, edges.reduce((hash, part) => (Math.imul(hash, 31) + part) | 0, 0)].join();
    const show = (kept: Kept): void => {
      const scaled = (steps: number[]): Float64Array => Float64Array.from(steps, (step) => step / STEPS);
      setResult({ points: { x: scaled(kept.x), y: scaled(kept.y) } });
    };

    const known = JSON.parse(layouts.getItem(gridId) ?? "null") as Kept | null;
    if (known?.fingerprint === fingerprint) {
      show(known);
      return undefined;
    }

    const worker = new Worker(workerUrl, { type: "module" });
    worker.onerror = () => setResult({ error: "The network could not be laid out. Load the page again." });
    worker.onmessage = ({ data }: MessageEvent<Points>) => {
      const rounded = (values: Float64Array): number[] => Array.from(values, (value) => Math.round(value * STEPS));
      const kept = { fingerprint, x: rounded(data.x), y: rounded(data.y) };
      layouts.setItem(gridId, JSON.stringify(kept));
      show(kept);
      worker.terminate();
    };
    worker.postMessage([busCount, edges]);
    return () => worker.terminate();
  }, [gridId, network]);
  return result;
}
