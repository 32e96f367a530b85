import type { VNode } from "preact";
import type { Verdict } from "./verdicts.ts";

export function Badge({ tone, words }: Verdict): VNode {
  return <span class={`badge ${tone}`}>{words}</span>;
}
