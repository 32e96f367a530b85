import { request } from "../requests/request.ts";
import {
  AnomaliesDocument,
  type FindingFragment,
  type IncidentFragment,
  IncidentsDocument,
} from "../generated/operations.ts";
import { saveCsv } from "../ui/saveCsv.ts";
import { LARGEST_PAGE, type PageEnd } from "../ui/usePages.tsx";
import type { AnomalyFilter } from "./AnomalyTable.tsx";
import { placesOf } from "./finding.ts";
import type { IncidentFilter } from "./IncidentTable.tsx";

type Page<Node> = { readonly nodes: readonly Node[]; readonly pageInfo: PageEnd } | undefined;

/** By id, because an export is joined with other tables. */
const placesText = (finding: FindingFragment): string =>
  placesOf(finding)
    .map(({ part, id }) => `${part} ${id}`)
    .join(", ");

export function allIncidents(filter: IncidentFilter): Promise<IncidentFragment[]> {
  return everyPage(
    async (after) => (await request(IncidentsDocument, { ...filter, first: LARGEST_PAGE, after })).grid?.page,
  );
}

export async function exportAnomalies(filter: AnomalyFilter): Promise<void> {
  const anomalies = await everyPage<FindingFragment>(
    async (after) => (await request(AnomaliesDocument, { ...filter, first: LARGEST_PAGE, after })).grid?.page,
  );
  return saveCsv(`${filter.grid}-anomalies.csv`, anomalies, {
    time: ({ time }) => time,
    kind: ({ kind }) => kind,
    score: ({ score }) => score,
    places: placesText,
    message: ({ message }) => message,
    incident: ({ incidentId }) => incidentId,
  });
}

export async function exportIncidents(filter: IncidentFilter): Promise<void> {
  return saveCsv(`${filter.grid}-incidents.csv`, await allIncidents(filter), {
    incident: ({ id }) => id,
    kind: ({ kind }) => kind,
    first_time: ({ firstTime }) => firstTime,
    last_time: ({ lastTime }) => lastTime,
    ticks: ({ tickCount }) => tickCount,
    state: ({ open, accepted }) => (open ? "open" : accepted ? "accepted" : "ended"),
    peak_score: ({ peak }) => peak.score,
    places: ({ peak }) => placesText(peak),
    message: ({ peak }) => peak.message,
    acknowledged_by: ({ acknowledged }) => acknowledged?.by ?? null,
    acknowledged_at: ({ acknowledged }) => acknowledged?.at ?? null,
    note: ({ note }) => note,
  });
}

async function everyPage<Node>(read: (after: string | null) => Promise<Page<Node>>): Promise<Node[]> {
  const nodes: Node[] = [];
  let after: string | null = null;
  do {
    const page: Page<Node> = await read(after);
    if (!page) throw new Error("The grid has been deleted.");
    nodes.push(...page.nodes);
    after = page.pageInfo.hasNextPage ? page.pageInfo.endCursor : null;
  } while (after !== null);
  return nodes;
}
