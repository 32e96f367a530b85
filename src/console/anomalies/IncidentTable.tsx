import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../requests/useAction.ts";
import { useQuery } from "../requests/useQuery.ts";
import { type IncidentFragment, IncidentsDocument, type IncidentsQueryVariables } from "../generated/operations.ts";
import { Fault } from "../ui/Fault.tsx";
import { counted, figure } from "../ui/format.ts";
import { Table } from "../ui/Table.tsx";
import { fullTime, roughly, signedTime } from "../ui/time.ts";
import { PAGE_SIZE, usePages } from "../ui/usePages.tsx";
import { AcknowledgeButton } from "./Decisions.tsx";
import { allIncidents } from "./exportCsv.ts";
import { FINDING_COLUMNS, FindingCells } from "./FindingCells.tsx";

export type IncidentFilter = Omit<IncidentsQueryVariables, "first" | "after">;

export function IncidentTable({ filter, refresh }: { filter: IncidentFilter; refresh: unknown }): VNode {
  const { after, pager } = usePages(filter);
  const { data, error } = useQuery(IncidentsDocument, { ...filter, first: PAGE_SIZE, after }, { refresh });
  const waiting = useQuery(IncidentsDocument, { ...filter, acknowledged: false, first: 0 }, { refresh });
  const [page, waitingCount] = [data?.grid?.page, waiting.data?.grid?.page.totalCount ?? 0];
  // A choice holds the incidents that were there when it was made, and so never one that came later.
  const [chosen, setChosen] = useState<ReadonlyMap<string, string>>(new Map());
  const choose = (incidents: readonly IncidentFragment[], kept: Iterable<[string, string]> = []): void =>
    setChosen(new Map([...kept, ...incidents.map(({ id, peak }) => [id, peak.message] as const)]));
  const toggle = (incident: IncidentFragment): void =>
    choose(
      chosen.has(incident.id) ? [] : [incident],
      [...chosen].filter(([id]) => id !== incident.id),
    );
  const chooseAll = useAction();

  return (
    <>
      <Fault message={error ?? chooseAll.error} />
      {page && (
        <div class="card">
          <div class="row wrap table-bar">
            <span class="muted">
              {counted(page.totalCount, "incident")}, {figure(waitingCount, 0)} unacknowledged
            </span>
            <button
              class="button push"
              disabled={waitingCount === 0 || chooseAll.busy}
              onClick={() =>
                chosen.size > 0
                  ? choose([])
                  : chooseAll.run(() => allIncidents({ ...filter, acknowledged: false }).then(choose))
              }
            >
              {chosen.size > 0 ? "Select none" : "Select all unacknowledged"}
            </button>
            <AcknowledgeButton
              primary
              gridId={filter.grid}
              label={chosen.size > 0 ? `Acknowledge ${figure(chosen.size, 0)} selected` : "Acknowledge selected"}
              incidents={Array.from(chosen, ([id, message]) => ({ id, message }))}
              onDone={() => choose([])}
            />
          </div>
          <Table
            label="Incidents"
            columns={["", "Began", ...FINDING_COLUMNS, "State", "Action"]}
            figures={["Evidence", "Action"]}
          >
            {page.nodes.map((incident) => (
              <IncidentRow
                key={incident.id}
                gridId={filter.grid}
                incident={incident}
                chosen={chosen.has(incident.id)}
                onToggle={() => toggle(incident)}
              />
            ))}
          </Table>
          {page.nodes.length === 0 && <p class="empty">No incidents match.</p>}
          {pager(page.pageInfo)}
        </div>
      )}
    </>
  );
}

interface RowProps {
  readonly gridId: string;
  readonly incident: IncidentFragment;
  readonly chosen: boolean;
  readonly onToggle: () => void;
}

function IncidentRow({ gridId, incident, chosen, onToggle }: RowProps): VNode {
  const { id, firstTime, lastTime, tickCount, open, accepted, acknowledged, note, peak } = incident;
  return (
    <tr>
      <td class="tick-box">
        {!acknowledged && (
          <input type="checkbox" aria-label={`Select incident ${id}`} checked={chosen} onChange={onToggle} />
        )}
      </td>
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
        <span class={open ? "badge alarm" : "badge"}>{open ? "Open" : accepted ? "Accepted" : "Ended"}</span>
      </td>
      <td class="actions figure">
        {!acknowledged && <AcknowledgeButton gridId={gridId} incidents={[{ id, message: peak.message }]} />}
      </td>
    </tr>
  );
}
