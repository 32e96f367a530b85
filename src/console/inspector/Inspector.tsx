import "./inspector.css";
import type { VNode } from "preact";
import type { Query } from "../requests/useQuery.ts";
import type { GridHeadFragment, ShownTickFragment } from "../generated/operations.ts";
import { Sentence } from "../model/Sentence.tsx";
import type { Place } from "../state/address.ts";
import type { Period } from "../timeline/usePeriod.ts";
import { Fault } from "../ui/Fault.tsx";
import { counted } from "../ui/format.ts";
import { IncidentDigest } from "./IncidentDigest.tsx";
import { PlacePanel } from "./PlacePanel.tsx";
import { TickPanel } from "./TickPanel.tsx";
import { Workings } from "./Workings.tsx";

interface Props {
  readonly grid: GridHeadFragment;
  readonly query: Query<unknown>;
  readonly tick: ShownTickFragment | undefined;
  readonly place: Place | null;
  readonly period: Period | undefined;
}

/**
 * The tick above, and the selection or the incidents below. The panes do not follow their content's size, so that
 * nothing moves from under the pointer when a tick arrives.
 */
export function Inspector({ grid, query, tick, place, period }: Props): VNode {
  return (
    <aside class={place ? "inspector selecting" : "inspector"} aria-label="Details" aria-busy={query.pending}>
      <div class="pane">
        <Fault message={query.error} />
        {tick && <TickPanel gridId={grid.id} tick={tick} />}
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
        {tick && <Workings tick={tick} />}
        {grid.warnings.length > 0 && (
          <details>
            <summary>{counted(grid.warnings.length, "warning")} about the model</summary>
            {grid.warnings.map((warning) => (
              <p key={warning} class="muted">
                <Sentence text={warning} />
              </p>
            ))}
          </details>
        )}
      </div>
      <div class="pane" key={JSON.stringify(place)}>
        {place && <PlacePanel gridId={grid.id} time={tick?.time} place={place} />}
        {period && !place && <IncidentDigest gridId={grid.id} period={period} time={tick?.time} />}
      </div>
    </aside>
  );
}
