import type { VNode } from "preact";
import { placesOf } from "../anomalies/finding.ts";
import type { BlameFragment, FindingFragment } from "../generated/operations.ts";
import { useModel } from "../model/useModel.ts";
import { KIND_NAMES } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { Mark } from "../ui/Mark.tsx";
import { Table } from "../ui/Table.tsx";
import { fullTime, toIso } from "../ui/time.ts";

const MOST_LISTED = 8;

interface Change {
  readonly time: string;
  readonly original: BlameFragment;
  readonly replayed: BlameFragment;
}

export function ChangeTable({ gridId, changes }: { gridId: string; changes: readonly Change[] }): VNode {
  return (
    <div class="changes">
      <Table label="Changed verdicts" columns={["Scan", "Originally", "In the replay"]}>
        {changes.map(({ time, original, replayed }) => (
          <tr key={time}>
            <td>
              <Link to={{ grid: gridId, time: toIso(time) }}>
                <time>{fullTime(time)}</time>
              </Link>
            </td>
            <Blame tick={original} other={replayed} />
            <Blame tick={replayed} other={original} />
          </tr>
        ))}
      </Table>
    </div>
  );
}

/** What the other run found too is dimmed, so that the difference stands out. */
function Blame({ tick: { status, anomalies }, other }: { tick: BlameFragment; other: BlameFragment }): VNode {
  const { names } = useModel();
  const causeOf = (finding: FindingFragment): string => {
    const kind = KIND_NAMES[finding.kind];
    const places = placesOf(finding).map((place) => names.phrase(place));
    return finding.kind === "FALSE_DATA_INJECTION" ? kind : `${kind}: ${places.join(" or ")}`;
  };
  const agreed = new Set(other.anomalies.map(causeOf));
  const differencesFirst = anomalies.toSorted(
    (a, b) => Number(agreed.has(causeOf(a))) - Number(agreed.has(causeOf(b))),
  );
  return (
    <td>
      {status === "NO_ESTIMATE" && <p>No estimate</p>}
      {status !== "NO_ESTIMATE" && anomalies.length === 0 && <p class="muted">Nothing found</p>}
      {differencesFirst.slice(0, MOST_LISTED).map((finding, index) => (
        <p
          key={index}
          class={agreed.has(causeOf(finding)) ? "agreed" : undefined}
          title={names.inText(finding.message)}
        >
          <Mark name={finding.kind} /> {causeOf(finding)}
        </p>
      ))}
      {anomalies.length > MOST_LISTED && <p class="muted">and {anomalies.length - MOST_LISTED} more</p>}
    </td>
  );
}
