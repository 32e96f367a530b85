import type { VNode } from "preact";
import { useQuery } from "../requests/useQuery.ts";
import { AnomaliesDocument, type AnomaliesQueryVariables } from "../generated/operations.ts";
import { Fault } from "../ui/Fault.tsx";
import { Table } from "../ui/Table.tsx";
import { fullTime } from "../ui/time.ts";
import { PAGE_SIZE, usePages } from "../ui/usePages.tsx";
import { FINDING_COLUMNS, FindingCells } from "./FindingCells.tsx";

export type AnomalyFilter = Omit<AnomaliesQueryVariables, "first" | "after">;

export function AnomalyTable({ filter, refresh }: { filter: AnomalyFilter; refresh: unknown }): VNode {
  const { after, pager } = usePages(filter);
  const { data, error } = useQuery(AnomaliesDocument, { ...filter, first: PAGE_SIZE, after }, { refresh });
  const page = data?.grid?.page;
  return (
    <>
      <Fault message={error} />
      {page && (
        <div class="card">
          <Table
            label="Anomalies"
            columns={["Time", ...FINDING_COLUMNS, "Incident"]}
            figures={["Evidence", "Incident"]}
          >
            {page.nodes.map((finding) => (
              <tr key={finding.time + finding.message}>
                <td>
                  <time>{fullTime(finding.time)}</time>
                </td>
                <FindingCells gridId={filter.grid} finding={finding} />
                <td class="figure muted">{finding.incidentId}</td>
              </tr>
            ))}
          </Table>
          {page.nodes.length === 0 && <p class="empty">No anomalies match.</p>}
          {pager(page.pageInfo)}
        </div>
      )}
    </>
  );
}
