import type { VNode } from "preact";
import type { ShownTickFragment } from "../generated/operations.ts";
import { PlaceLink } from "../model/PlaceLink.tsx";
import { useModel } from "../model/useModel.ts";
import { address } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import type { History } from "../timeline/drawEvidence.ts";
import { counted, figure } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { Table } from "../ui/Table.tsx";
import { fullTime, toIso } from "../ui/time.ts";

const MOST_LINKS = 8;
const FIGURES = ["Distance", "Weight"];

/** How a tick was estimated, which is for the analyst and so is folded away. */
export function Workings({ tick }: { tick: ShownTickFragment }): VNode {
  const { estimate, fit, prior, evidence, unobservableBuses } = tick;
  const { branches, branchAt } = useModel().network;
  const open = estimate?.openBranches.filter((id) => !branches.at(branchAt.get(id) ?? Infinity)?.removed);
  return (
    <details>
      <summary>How this was estimated</summary>
      {estimate && (
        <p class="muted">
          {estimate.reconstructed
            ? "Rebuilt from history and secured sensors, because the scan was false."
            : "Estimated from the scan."}
          {estimate.filledBuses.length > 0 &&
            ` ${counted(estimate.filledBuses.length, "bus", "buses")} filled in from the prior.`}
          {fit &&
            ` The readings that were kept have a χ² of ${figure(fit.chiSquare, 0)} on ${counted(fit.degreesOfFreedom, "degree")} of freedom.`}
          {evidence.falseDataInjection === null && " History is still too short to test for false data."}
        </p>
      )}
      <LinkList label="Unobservable" part="bus" ids={unobservableBuses.map(({ id }) => id)} />
      <LinkList label="Open branches" part="branch" ids={open ?? []} />
      {prior && <PriorSources history={prior.history} />}
    </details>
  );
}

function LinkList({
  label,
  part,
  ids,
}: {
  label: string;
  part: "bus" | "branch";
  ids: readonly string[];
}): VNode | null {
  return ids.length === 0 ? null : (
    <p class="chips">
      <span class="muted">{label}</span>
      {ids.slice(0, MOST_LINKS).map((id) => (
        <PlaceLink key={id} part={part} id={id} />
      ))}
      {ids.length > MOST_LINKS && <span class="muted">and {figure(ids.length - MOST_LINKS, 0)} more</span>}
    </p>
  );
}

/** The earlier ticks that a prior was learned from, the heaviest first. */
function PriorSources({ history }: { history: History }): VNode {
  const current = useStore(address);
  return (
    <>
      <p class="muted">
        The prior, which is what history expected, comes from {counted(history.length, "earlier tick")}.
      </p>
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
    </>
  );
}
