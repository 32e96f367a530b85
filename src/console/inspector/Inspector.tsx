import "./inspector.css";
import type { VNode } from "preact";
import type { Query } from "../client/useQuery.ts";
import type { GridHeadFragment, ShownTickFragment } from "../generated/operations.ts";
import type { Network, Sensor } from "../network/network.ts";
import type { Place } from "../state/address.ts";
import type { Period } from "../timeline/usePeriod.ts";
import { Fault } from "../ui/Fault.tsx";
import { counted } from "../ui/format.ts";
import { IncidentDigest } from "./IncidentDigest.tsx";
import { PlacePanel } from "./PlacePanel.tsx";
import { PriorSources } from "./PriorSources.tsx";
import { TickPanel } from "./TickPanel.tsx";

interface Props {
  readonly grid: GridHeadFragment;
  readonly network: Network | undefined;
  readonly sensors: readonly Sensor[] | undefined;
  readonly query: Query<unknown>;
  readonly tick: ShownTickFragment | undefined;
  readonly place: Place | null;
  readonly period: Period | undefined;
}

/**
 * The tick above, and the selection or the incidents below. The panes keep their size, so that nothing moves
 * from under the pointer.
 */
export function Inspector({ grid, network, sensors, query, tick, place, period }: Props): VNode {
  return (
    <aside class="inspector" aria-label="Details" aria-busy={query.pending}>
      <div class="pane">
        <Fault message={query.error} />
        {tick && <TickPanel tick={tick} />}
        {!tick && !query.pending && !query.error && (
          <section>
            <h2>{grid.tick ? "No tick this early" : "No scans yet"}</h2>
            <p class="muted">
              {grid.tick
                ? "The grid's history begins later."
                : "The first appears here as soon as a gateway or an import sends it."}
            </p>
          </section>
        )}
        {tick?.prior && <PriorSources history={tick.prior.history} />}
        {grid.warnings.length > 0 && (
          <details>
            <summary>{counted(grid.warnings.length, "warning")} about the model</summary>
            {grid.warnings.map((warning) => (
              <p key={warning} class="muted">
                {warning}
              </p>
            ))}
          </details>
        )}
      </div>
      <div class="pane" key={JSON.stringify(place)}>
        {" "}
        {place && network && sensors && (
          <PlacePanel gridId={grid.id} time={tick?.time} {...{ place, network, sensors }} />
        )}
        {period && !place && <IncidentDigest gridId={grid.id} period={period} time={tick?.time} />}
      </div>
    </aside>
  );
}
