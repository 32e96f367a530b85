import type { VNode } from "preact";
import { whereIs } from "../anomalies/finding.ts";
import { useQuery } from "../requests/useQuery.ts";
import { type IncidentFragment, IncidentsDocument } from "../generated/operations.ts";
import { useModel } from "../model/useModel.ts";
import { address } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import type { Period } from "../timeline/usePeriod.ts";
import { Fault } from "../ui/Fault.tsx";
import { counted, figure, KIND_NAMES } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { Mark } from "../ui/Mark.tsx";
import { toIso, zoned } from "../ui/time.ts";

const MOST_LISTED = 30;

/** The latest incidents of the timeline's period, each a way to its worst tick. */
export function IncidentDigest({
  gridId,
  period: { from, to },
  time,
}: {
  gridId: string;
  period: Period;
  time: string | undefined;
}): VNode {
  const current = useStore(address);
  const { names } = useModel();
  const { data, error } = useQuery(IncidentsDocument, { grid: gridId, from, to, first: MOST_LISTED });
  const page = data?.grid?.page;
  const holdsTick = ({ firstTime, lastTime }: IncidentFragment): boolean =>
    Date.parse(firstTime) <= Date.parse(time ?? "") && Date.parse(time ?? "") <= Date.parse(lastTime);
  return (
    <section aria-label="Incidents in this period">
      <header class="row">
        <h3>Incidents in this period</h3>
        {page && page.totalCount > 0 && (
          <Link class="push" to={{ grid: gridId, view: "anomalies", from, to }}>
            See all {figure(page.totalCount, 0)}
          </Link>
        )}
      </header>
      <Fault message={error} />
      {page?.totalCount === 0 && <p class="muted">None.</p>}
      <ul class="digest">
        {page?.nodes.map((incident) => (
          <li key={incident.id} title={`${whereIs(incident.peak, names)}, ${counted(incident.tickCount, "tick")}`}>
            <Link to={{ ...current, time: toIso(incident.peak.time) }} current={holdsTick(incident)}>
              <Mark name={incident.kind} />
              <span>{KIND_NAMES[incident.kind]}</span>
              <span class="muted digest-place">{whereIs(incident.peak, names)}</span>
              {incident.open && <span class="badge alarm">Open</span>}
              {incident.accepted && <span class="badge">Accepted</span>}
              <time class="muted">
                {zoned(incident.firstTime).toFormat(
                  zoned(incident.firstTime).hasSame(zoned(time ?? to), "day") ? "HH:mm" : "d LLL HH:mm",
                )}
              </time>
            </Link>
          </li>
        ))}
      </ul>
    </section>
  );
}
