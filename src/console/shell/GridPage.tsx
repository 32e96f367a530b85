import type { VNode } from "preact";
import { AnomaliesView } from "../anomalies/AnomaliesView.tsx";
import { Decisions } from "../anomalies/Decisions.tsx";
import { lostSince } from "../client/connection.ts";
import type { GridHeadFragment } from "../generated/operations.ts";
import { useLiveGrid } from "../grids/useLiveGrid.ts";
import { useFreshness } from "../grids/useFreshness.ts";
import { NetworkView } from "../network/NetworkView.tsx";
import { ReplayView } from "../replay/ReplayView.tsx";
import { useStore } from "../state/Store.ts";
import { Link } from "../ui/Link.tsx";
import { fullTime, roughly } from "../ui/time.ts";
import type { View } from "./views.ts";

const PAGES = { network: NetworkView, anomalies: AnomaliesView, replay: ReplayView };

export function GridPage({ id, view }: { id: string; view: Exclude<View, "api"> }): VNode {
  const { data, error } = useLiveGrid(id);
  const connected = useStore(lostSince) === null;
  const Page = PAGES[view];
  return (
    <>
      {error && connected && (
        <p class="banner alarm" role="alert">
          <strong>Not updating.</strong> {error}
        </p>
      )}
      {data?.grid === null && (
        <main class="empty">
          There is no grid “{id}”. <Link to={{}}>See all grids</Link>
        </main>
      )}
      {data?.grid && (
        <>
          {connected && <StaleBanner grid={data.grid} />}
          {/* A grid that is deleted and made again under its old id is another grid. */}
          <Page key={data.grid.createdAt} grid={data.grid} />
          <Decisions gridId={id} />
        </>
      )}
    </>
  );
}

function StaleBanner({ grid }: { grid: GridHeadFragment }): VNode | null {
  const freshness = useFreshness(grid);
  if (!grid.tick || !freshness?.stale) return null;
  return (
    <p class="banner warning">
      <strong role="status">Data is stale.</strong> The latest scan is {roughly(freshness.age)} old, from{" "}
      <time>{fullTime(grid.tick.time)}</time>.
    </p>
  );
}
