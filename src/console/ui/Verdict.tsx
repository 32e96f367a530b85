import type { VNode } from "preact";
import type { VerdictFragment } from "../generated/operations.ts";
import { counted } from "./format.ts";

/** A tick in a word or two. The gravest thing that is true of it comes first. */
export function Verdict({ tick }: { tick: VerdictFragment }): VNode {
  const [tone, words] = verdictOf(tick);
  return <span class={`badge ${tone}`}>{words}</span>;
}

function verdictOf({ status, flagged, accepted, anomalies }: VerdictFragment): [tone: string, words: string] {
  const others = anomalies.filter(({ kind }) => kind !== "FALSE_DATA_INJECTION").length;
  if (status === "NO_ESTIMATE") return ["alarm", "No estimate"];
  if (flagged && !accepted) return ["alarm", "False data"];
  if (status === "DEGRADED") return ["warning", "Degraded"];
  if (others > 0) return ["warning", counted(others, "anomaly", "anomalies")];
  return accepted ? ["plain", "Accepted"] : ["good", "Sound"];
}
