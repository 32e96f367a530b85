import type { VNode } from "preact";
import { MARK_STROKE, type MarkName, MARKS } from "./marks.ts";

export function Mark({ name }: { name: MarkName }): VNode {
  const { colour, outline, fill, detail } = MARKS[name];
  const [ink, paper] = [`var(--${colour})`, "var(--panel)"];
  return (
    <svg class="icon" viewBox="-10 -10 20 20" stroke-width={MARK_STROKE} aria-hidden="true">
      <path d={outline} stroke={ink} fill={{ solid: ink, blank: paper, none: "none" }[fill]} />
      <path d={detail} stroke={fill === "solid" ? paper : ink} />
    </svg>
  );
}
