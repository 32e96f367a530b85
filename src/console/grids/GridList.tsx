import "./grids.css";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useIsAdmin } from "../requests/session.ts";
import { useQuery } from "../requests/useQuery.ts";
import { Badge } from "../condition/Badge.tsx";
import { outdated, verdictOnData, verdictOnGrid } from "../condition/verdicts.ts";
import { GridsDocument, type GridsQuery } from "../generated/operations.ts";
import { Fault } from "../ui/Fault.tsx";
import { counted, figure } from "../ui/format.ts";
import { Icon } from "../ui/Icon.tsx";
import { Link } from "../ui/Link.tsx";
import { Table } from "../ui/Table.tsx";
import { fullTime, roughly } from "../ui/time.ts";
import { ImportForm } from "../upload/ImportForm.tsx";
import { useFreshness } from "./useFreshness.ts";

/** One subscription for each grid would cost more than asking this often. */
const REFRESH_MS = 3000;

const COUNTS = ["Open incidents", "Unacknowledged"];

export function GridList(): VNode {
  const { data, error } = useQuery(GridsDocument, {}, { repeatAfter: () => REFRESH_MS });
  const isAdmin = useIsAdmin();
  const [adding, setAdding] = useState(false);
  const none = data?.grids.length === 0;
  return (
    <main class="page narrow stack">
      <Fault message={error} />
      {none && <Welcome />}
      {data && !none && (
        <div class="row">
          <h1>Grids</h1>
          {isAdmin && (
            <button class="button push" aria-expanded={adding} onClick={() => setAdding(!adding)}>
              <Icon name="plus" /> Add a grid
            </button>
          )}
        </div>
      )}
      {isAdmin && (none || adding) && <ImportForm key="import" onStart={() => setAdding(true)} />}
      {data && !none && (
        <div class="card grid-list">
          <Table label="Grids" columns={["Name", "Grid", "Data", "Latest scan", ...COUNTS]} figures={COUNTS}>
            {data.grids.map((grid) => (
              <GridRow key={grid.id} grid={grid} />
            ))}
          </Table>
        </div>
      )}
    </main>
  );
}

function Welcome(): VNode {
  return (
    <>
      <h1>No grids yet</h1>
      <p class="muted">
        Gridtruth estimates a grid's state from each scan, and finds the bad readings, wrong breaker statuses and false
        data in it.
      </p>
      <section class="card padded stack">
        <h2>Run the demo</h2>
        <p class="muted">
          It simulates a grid with faults and attacks. Run it in Gridtruth's folder, and the grid appears here.
        </p>
        <pre class="command">npm run demo</pre>
      </section>
    </>
  );
}

function GridRow({ grid }: { grid: GridsQuery["grids"][number] }): VNode {
  const { id, tick, openIncidents, unacknowledged } = grid;
  const freshness = useFreshness(grid);
  const data = tick && verdictOnData(tick);
  const count = (total: number, state: string): VNode => (
    <td class="figure muted">
      {total > 0 ? <Link to={{ grid: id, view: "anomalies", state }}>{figure(total, 0)}</Link> : 0}
    </td>
  );
  return (
    <tr>
      <td>
        <Link class="grid-link" to={{ grid: id }}>
          {id}
        </Link>
        <p class="muted small">
          {counted(grid.busCount, "bus", "buses")} · {counted(grid.branchCount, "branch", "branches")} ·{" "}
          {counted(grid.sensorCount, "sensor")}
        </p>
      </td>
      <td>{tick && <Badge {...verdictOnGrid(tick, false)} />}</td>
      <td>{data ? <Badge {...(freshness?.stale ? outdated(data) : data)} /> : <span class="badge">No scans</span>}</td>
      <td>
        <time>{tick ? fullTime(tick.time) : "–"}</time> {freshness?.stale && <span class="badge warning">Stale</span>}
        {freshness && (
          <p class="muted small">{freshness.age < 0 ? "ahead of this clock" : `${roughly(freshness.age)} ago`}</p>
        )}
      </td>
      {count(openIncidents.totalCount, "open")}
      {count(unacknowledged.totalCount, "unacknowledged")}
    </tr>
  );
}
