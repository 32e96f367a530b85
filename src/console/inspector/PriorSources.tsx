import type { VNode } from "preact";

import { address } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import type { History } from "../timeline/drawEvidence.ts";
import { counted, figure } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { Table } from "../ui/Table.tsx";
import { fullTime, toIso } from "../ui/time.ts";

const FIGURES = ["Distance", "Weight"];

/** The earlier ticks that a prior was learned from, the heaviest first. */
export function PriorSources({ history }: { history: History }): VNode {
  const current = useStore(address);

  return (
    <details open>
      <summary>The prior comes from {counted(history.length, "earlier tick")}</summary>

      <Table label="Sources of the prior" columns={["Tick", ...FIGURES]} figures={FIGURES}>
        {history
          .toSorted((one, other) => other.weight - one.weight)
          .map(({ time, distance, weight }) => (
            <tr key={time}>
              <td>
                <Link to={{ ...current, time: toIso(time) }}>
                  <time>{fullTime(time)}</time>
                </Link>
              </td>
              <td class="figure">{figure(distance, 3)}</td>
              <td class="figure">{figure(100 * weight, 1)}%</td>
            </tr>
          ))}
      </Table>
    </details>
  );
}
