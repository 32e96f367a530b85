import type { VNode } from "preact";
import { AcknowledgeButton } from "../anomalies/Decisions.tsx";
import { placesOf } from "../anomalies/finding.ts";
import { useQuery } from "../requests/useQuery.ts";
import { IncidentsDocument, type ShownTickFragment } from "../generated/operations.ts";
import { Sentence } from "../model/Sentence.tsx";
import { address } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { figure } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { clockTime, offsetAt, toIso, zoned } from "../ui/time.ts";
import { LARGEST_PAGE } from "../ui/usePages.tsx";
import { Finding, type ShownFinding } from "./Finding.tsx";
import { ViolationList } from "./ViolationList.tsx";

const GRAVITY = { FALSE_DATA_INJECTION: 2, TOPOLOGY_ERROR: 1, BAD_DATA: 0 };

/** What is wrong in the grid at one tick, and then in its data. An attack comes first, because it puts the rest in doubt. */
export function TickPanel({ gridId, tick }: { gridId: string; tick: ShownTickFragment }): VNode {
  const { time, statusReason, estimate } = tick;
  const current = useStore(address);
  const findings = tick.anomalies.length > 0 && <Findings gridId={gridId} tick={tick} />;
  const violations = estimate?.violations ?? [];
  return (
    <section aria-label="Tick">
      <header class="tick-head">
        <h2>
          <time dateTime={time}>{clockTime(time)}</time>
        </h2>
        <span class="muted">
          {zoned(time).toFormat("ccc d LLL yyyy")}, {offsetAt(time)}
        </span>
        {estimate?.reconstructed && (
          <span
            class="badge alarm push"
            title="The scan was false, so this state is rebuilt from history and secured sensors."
          >
            Reconstructed
          </span>
        )}
      </header>
      {statusReason && (
        <p class="reservation">
          <Sentence text={statusReason} />
        </p>
      )}
      {tick.flagged && findings}
      {violations.length > 0 && (
        <section aria-label="Violations">
          <header class="row">
            <h3>Violations</h3>
            <Link class="push" to={{ grid: gridId, time: current.time, view: "tables", table: "violations" }}>
              {violations.length > 1 ? `See all ${figure(violations.length, 0)}` : "Details"}
            </Link>
          </header>
          <ViolationList violations={violations} />
        </section>
      )}
      {!tick.flagged && findings}
      {!findings && tick.status === "SOUND" && <p class="muted">Nothing wrong was found in this scan's data.</p>}
    </section>
  );
}

function Findings({ gridId, tick }: { gridId: string; tick: ShownTickFragment }): VNode {
  const current = useStore(address);
  const period = { from: tick.time, to: toIso(Date.parse(tick.time) + 1) };
  const { data } = useQuery(IncidentsDocument, { grid: gridId, ...period, first: LARGEST_PAGE });
  const incidents = new Map(data?.grid?.page.nodes.map((incident) => [incident.id, incident]));
  const findings = tick.anomalies
    .map((finding) => ({ finding, incident: incidents.get(finding.incidentId ?? "") }))
    // What has just begun comes before a meter that has been broken for days, and the order holds from tick to tick.
    .sort(
      ({ finding: a }, { finding: b }) =>
        GRAVITY[b.kind] - GRAVITY[a.kind] || Number(b.incidentId) - Number(a.incidentId),
    );
  const waiting = findings.flatMap(({ finding, incident }) =>
    incident && !incident.acknowledged ? { id: incident.id, message: finding.message } : [],
  );
  const isSelected = (finding: ShownFinding): boolean => placesOf(finding).some(({ part, id }) => current[part] === id);
  return (
    <section aria-label="Findings">
      <header class="row">
        <h3>Findings in the data</h3>
        <span class="push" />
        {waiting.length > 1 && (
          <AcknowledgeButton gridId={gridId} label={`Acknowledge all ${waiting.length}`} incidents={waiting} />
        )}
      </header>
      <div>
        {findings.map(({ finding, incident }, index) => (
          <Finding
            key={
              placesOf(finding).length > 0 && finding.kind !== "FALSE_DATA_INJECTION"
                ? JSON.stringify(placesOf(finding))
                : finding.kind
            }
            {...{ gridId, tick, finding, incident }}
            open={isSelected(finding) || (index === 0 && (finding.kind !== "BAD_DATA" || findings.length === 1))}
          />
        ))}
      </div>
    </section>
  );
}
