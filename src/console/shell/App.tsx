import "./shell.css";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import { messageOf } from "../requests/request.ts";
import { session } from "../requests/session.ts";
import { Explorer } from "../explorer/Explorer.tsx";
import { GridList } from "../grids/GridList.tsx";
import { address } from "../state/address.ts";
import { zone } from "../state/preferences.ts";
import { useStore } from "../state/Store.ts";
import { Fault } from "../ui/Fault.tsx";
import { ConnectionBanner } from "./ConnectionBanner.tsx";
import { GridPage } from "./GridPage.tsx";
import { Header } from "./Header.tsx";
import { KeyForm } from "./KeyForm.tsx";
import { viewOf, VIEWS } from "./views.ts";

export function App(): VNode {
  const current = useStore(session);
  const { grid, view } = useStore(address);
  const shown = viewOf(view);
  useEffect(() => {
    document.title = grid === undefined ? "Gridtruth" : `${grid} · ${VIEWS[shown]} · Gridtruth`;
  }, [grid, shown]);

  return (
    <>
      <Header />
      {/* Every time on the page is written in the zone, so the page begins again when that changes. */}
      <Guard key={JSON.stringify([useStore(zone), grid])}>
        {current.stage === "starting" && current.fault && <p class="empty">{current.fault} Trying again…</p>}
        {current.stage === "needsKey" && <KeyForm fault={current.fault} />}
        {current.stage === "open" && (
          <>
            <ConnectionBanner />
            {shown === "api" ? <Explorer gridId={grid} /> : grid ? <GridPage id={grid} view={shown} /> : <GridList />}
          </>
        )}
      </Guard>
    </>
  );
}

/** A page that failed half-way through a render would go on showing old figures as if they were live. */
function Guard({ children }: { children: ComponentChildren }): VNode {
  const [error] = useErrorBoundary((thrown) => reportError(thrown)) as [unknown, unknown];
  if (error === undefined) return <>{children}</>;
  return (
    <main class="page narrow">
      <Fault message={`The console has failed: ${messageOf(error)}\nLoad the page again.`} />
    </main>
  );
}
