import "./network.css";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { useQuery } from "../requests/useQuery.ts";
import { ConditionBar } from "../condition/ConditionBar.tsx";
import { COLOURINGS } from "../diagram/colouring.ts";
import { Diagram } from "../diagram/Diagram.tsx";
import { type GridHeadFragment, ShownTickDocument } from "../generated/operations.ts";
import { useFreshness } from "../grids/useFreshness.ts";
import { Inspector } from "../inspector/Inspector.tsx";
import { address, choiceOf, placeOf } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { TimeDock } from "../timeline/TimeDock.tsx";
import { usePeriod } from "../timeline/usePeriod.ts";
import { parseTime, toIso } from "../ui/time.ts";

/** The condition, the diagram, the timeline and the inspector, all on one tick: the address's, or else the latest. */
export function NetworkView({ grid }: { grid: GridHeadFragment }): VNode {
  const current = useStore(address);
  const latest = parseTime(grid.tick?.time);
  const picked = parseTime(current.time);
  const time = picked ?? latest;
  const stale = Boolean(useFreshness(grid)?.stale);
  const period = usePeriod(current, latest);
  const colouring = choiceOf(COLOURINGS, current.colour) ?? "loading";
  const place = useMemo(() => placeOf(current), [current.substation, current.bus, current.branch, current.sensor]);

  const shown = useQuery(
    ShownTickDocument,
    time === undefined ? null : { grid: grid.id, at: toIso(time), againstPrior: colouring === "prior" },
    // A picked time may lie after the latest tick, and then shows each new one.
    { refresh: Math.min(time ?? 0, latest ?? 0) },
  );
  const tick = shown.data?.grid?.tick ?? undefined;

  return (
    <main class="workspace">
      <ConditionBar grid={grid} tick={tick} isOutdated={stale && picked === undefined} />
      <section class="stage" aria-label="Network">
        <Diagram gridId={grid.id} {...{ tick, colouring, place }} />
      </section>
      {grid.tick && period && time !== undefined && (
        <TimeDock
          gridId={grid.id}
          latest={grid.tick}
          stale={stale}
          showsPrior={colouring === "prior"}
          paused={picked !== undefined}
          {...{ period, time, tick, place }}
        />
      )}
      <Inspector {...{ grid, tick, place, period }} query={shown} />
    </main>
  );
}
