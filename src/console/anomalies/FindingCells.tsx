import type { ComponentChildren, VNode } from "preact";
import type { FindingFragment } from "../generated/operations.ts";
import { Sentence } from "../model/Sentence.tsx";
import { KIND_NAMES, multiple } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { Mark } from "../ui/Mark.tsx";
import { showing } from "./finding.ts";

export const FINDING_COLUMNS = ["Kind", "What was found", "Evidence"];

/** The cells that both lists have. The link leads to the anomaly's time and place on the diagram. */
export function FindingCells({
  gridId,
  finding,
  children,
}: {
  gridId: string;
  finding: FindingFragment;
  children?: ComponentChildren;
}): VNode {
  return (
    <>
      <td class="kind">
        <Mark name={finding.kind} /> {KIND_NAMES[finding.kind]}
      </td>
      <td class="sentence">
        <Sentence text={finding.message} /> <Link to={{ grid: gridId, ...showing(finding) }}>Show</Link>
        {children}
      </td>
      <td class="figure">{multiple(finding.score)}</td>
    </>
  );
}
