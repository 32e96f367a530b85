import type { VNode } from "preact";
import { figure, HEAVY_LOADING } from "./format.ts";

export function LoadingBar({ percent }: { percent: number | null }): VNode {
  if (percent === null) return <>–</>;
  return (
    <span class={`loading-bar ${percent > 100 ? "alarm" : percent > HEAVY_LOADING ? "warning" : ""}`}>
      <span style={{ backgroundSize: `${Math.min(percent, 100)}% 100%` }} />
      {figure(percent, 1)}
    </span>
  );
}
