import type { VNode } from "preact";
import { AnomaliesView } from "../anomalies/AnomaliesView.tsx";
import { lostSince } from "../requests/connection.ts";
import type { GridHeadFragment } from "../generated/operations.ts";
import { AheadBanner } from "../grids/AheadBanner.tsx";
import { useLiveGrid } from "../grids/useLiveGrid.ts";
import { useFreshness } from "../grids/useFreshness.ts";
import { ModelContext, useLoadedModel } from "../model/useModel.ts";
import { NetworkView } from "../network/NetworkView.tsx";
import { ReplayView } from "../replay/ReplayView.tsx";
import { useStore } from "../state/Store.ts";
import { TablesView } from "../tables/TablesView.tsx";
import { PendingDialog } from "../ui/AdminButton.tsx";
import { Fault } from "../ui/Fault.tsx";
import { Link } from "../ui/Link.tsx";
import { fullTime, roughly } from "../ui/time.ts";
import { UpkeepView } from "../upkeep/UpkeepView.tsx";
import type { View } from "./views.ts";

type GridView = Exclude<View, "api">;

const PAGES = {
  network: NetworkView,
  tables: TablesView,
  anomalies: AnomaliesView,
  upkeep: UpkeepView,
  replay: ReplayView,
};

export function GridPage({ id, view }: { id: string; view: GridView }): VNode {
  const { data, error } = useLiveGrid(id);
  const connected = useStore(lostSince) === null;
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
          <AheadBanner grid={data.grid} />
          {/* A grid that is deleted and made again under its old id is another grid. */}
          <WithModel key={data.grid.createdAt} grid={data.grid} view={view} />
        </>
      )}
    </>
  );
}

function WithModel({ grid, view }: { grid: GridHeadFragment; view: GridView }): VNode {
  const { model, error } = useLoadedModel(grid);
  const Page = PAGES[view];
  return (
    <>
      <Fault message={error} />
      {model && (
        <ModelContext value={model}>
          <Page grid={grid} />
          <PendingDialog />
        </ModelContext>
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
