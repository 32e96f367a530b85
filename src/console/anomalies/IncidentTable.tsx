import type { VNode } from "preact";
import { useQuery } from "../client/useQuery.ts";
import { type IncidentFragment, IncidentsDocument, type IncidentsQueryVariables } from "../generated/operations.ts";
import { Fault } from "../ui/Fault.tsx";
import { counted } from "../ui/format.ts";
import { Table } from "../ui/Table.tsx";
import { fullTime, roughly, signedTime } from "../ui/time.ts";
import { PAGE_SIZE, usePages } from "../ui/usePages.tsx";
import { DecisionButton } from "./Decisions.tsx";
import { FINDING_COLUMNS, FindingCells } from "./FindingCells.tsx";

export type IncidentFilter = Omit<IncidentsQueryVariables, "first" | "after">;

export function IncidentTable({ filter, refresh }: { filter: IncidentFilter; refresh: unknown }): VNode {
  const { after, pager } = usePages(filter);
  const { data, error } = useQuery(IncidentsDocument, { ...filter, first: PAGE_SIZE, after }, { refresh });
  const page = data?.grid?.page;
  return (
    <>
      <Fault message={error} />
      {page && (
        <div class="card">
          <Table
            label="Incidents"
            columns={["Began", ...FINDING_COLUMNS, "State", "Actions"]}
            figures={["Evidence", "Actions"]}
          >
            {page.nodes.map((incident) => (
              <IncidentRow key={incident.id} gridId={filter.grid} incident={incident} />
            ))}
          </Table>
          {page.nodes.length === 0 && <p class="empty">No incidents match.</p>}
          {pager(page.pageInfo)}
        </div>
      )}
    </>
  );
}

function IncidentRow({ gridId, incident }: { gridId: string; incident: IncidentFragment }): VNode {
  const { id, kind, firstTime, lastTime, tickCount, accepted, acknowledged, note, peak } = incident;
  return (
    <tr>
      <td>
        <time>{fullTime(firstTime)}</time>
        {tickCount > 1 && (
          <p class="muted small">
            {counted(tickCount, "tick")}, {roughly(Date.parse(lastTime) - Date.parse(firstTime))}
          </p>
        )}
      </td>
      <FindingCells gridId={gridId} finding={peak}>
        {acknowledged && (
          <p class="muted small">
            Acknowledged by {acknowledged.by}, <time>{signedTime(acknowledged.at)}</time>
            {note && `: ${note}`}
          </p>
        )}
      </FindingCells>
      <td>
        <IncidentState incident={incident} />
      </td>
      <td class="actions">
        <div class="row end">
          {kind === "FALSE_DATA_INJECTION" && !accepted && <DecisionButton tick={lastTime} />}
          {!acknowledged && <DecisionButton incident={id} message={peak.message} />}
        </div>
      </td>
    </tr>
  );
}

function IncidentState({ incident: { open, accepted } }: { incident: IncidentFragment }): VNode {
  return <span class={open ? "badge alarm" : "badge"}>{open ? "Open" : accepted ? "Accepted" : "Ended"}</span>;
}
