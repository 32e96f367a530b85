import type { Cell } from "../../formats/tables/csvText.ts";
import { request } from "../client/request.ts";
import {
  AnomaliesDocument,
  type FindingFragment,
  type IncidentFragment,
  IncidentsDocument,
} from "../generated/operations.ts";
import type { PageEnd } from "../ui/usePages.tsx";
import type { AnomalyFilter } from "./AnomalyTable.tsx";
import { nameOf, placesOf } from "./finding.ts";
import type { IncidentFilter } from "./IncidentTable.tsx";

type Columns<Node> = Readonly<Record<string, (node: Node) => Cell>>;
type Page<Node> = { readonly nodes: readonly Node[]; readonly pageInfo: PageEnd } | undefined;

/** The API's largest page. */
const FIRST = 1000;

const placesText = (finding: FindingFragment): string => placesOf(finding).map(nameOf).join(", ");

export function exportAnomalies(filter: AnomalyFilter): Promise<void> {
  const read = async (after: string | null): Promise<Page<FindingFragment>> =>
    (await request(AnomaliesDocument, { ...filter, first: FIRST, after })).grid?.page;
  return save(`${filter.grid}-anomalies.csv`, read, {
    time: ({ time }) => time,
    kind: ({ kind }) => kind,
    score: ({ score }) => score,
    places: placesText,
    message: ({ message }) => message,
    incident: ({ incidentId }) => incidentId,
  });
}

export function exportIncidents(filter: IncidentFilter): Promise<void> {
  const read = async (after: string | null): Promise<Page<IncidentFragment>> =>
    (await request(IncidentsDocument, { ...filter, first: FIRST, after })).grid?.page;
  return save(`${filter.grid}-incidents.csv`, read, {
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

/** Every page, not only the one on the screen. */
async function save<Node>(
  name: string,
  read: (after: string | null) => Promise<Page<Node>>,
  columns: Columns<Node>,
): Promise<void> {
  const { csvText } = await import("../../formats/tables/csvText.ts");
  // Without a byte-order mark, Excel does not read UTF-8.
  const parts = ["\uFEFF", csvText([Object.keys(columns)])];
  let after: string | null = null;
  do {
    const page: Page<Node> = await read(after);
    if (!page) throw new Error("The grid has been deleted.");
    parts.push(csvText(page.nodes.map((node) => Object.values(columns).map((cellOf) => cellOf(node)))));
    after = page.pageInfo.hasNextPage ? page.pageInfo.endCursor : null;
  } while (after !== null);

  const href = URL.createObjectURL(new Blob(parts, { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
