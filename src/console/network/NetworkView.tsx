import "./network.css";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { useQuery } from "../client/useQuery.ts";
import { COLOURINGS } from "../diagram/colouring.ts";
import { Diagram } from "../diagram/Diagram.tsx";
import { type GridHeadFragment, ShownTickDocument } from "../generated/operations.ts";
import { Inspector } from "../inspector/Inspector.tsx";
import { address, adjust, choiceOf, placeOf, selecting } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { TimeDock } from "../timeline/TimeDock.tsx";
import { usePeriod } from "../timeline/usePeriod.ts";
import { Choice } from "../ui/Choice.tsx";
import { Fault } from "../ui/Fault.tsx";
import { parseTime, toIso } from "../ui/time.ts";
import { useShortcuts } from "../ui/useShortcuts.ts";
import { Search } from "./Search.tsx";
import { useNetwork } from "./useNetwork.ts";

/** The diagram, the timeline and the inspector, all on one tick: the one in the address, or else the latest. */
export function NetworkView({ grid }: { grid: GridHeadFragment }): VNode {
  const current = useStore(address);
  const { network, sensors, error } = useNetwork(grid);
  const latest = parseTime(grid.tick?.time);
  const picked = parseTime(current.time);
  const time = picked ?? latest;
  const period = usePeriod(current, latest);
  const colouring = choiceOf(COLOURINGS, current.colour) ?? "voltage";
  const place = useMemo(() => placeOf(current), [current.bus, current.branch, current.sensor]);

  const shown = useQuery(
    ShownTickDocument,
    time === undefined ? null : { grid: grid.id, at: toIso(time), againstPrior: colouring === "prior" },
    // A picked time may lie after the latest tick, and then shows each new one.
    { refresh: Math.min(time ?? 0, latest ?? 0) },
  );
  const tick = shown.data?.grid?.tick ?? undefined;
  useShortcuts({ Escape: () => adjust(selecting(null)) });

  return (
    <main class="workspace">
      <section class="stage" aria-label="Network">
        {network && <Diagram gridId={grid.id} {...{ network, sensors, tick, colouring, place }} />}
        <div class="stage-tools">
          {network && <Search network={network} sensors={sensors} onPick={(found) => adjust(selecting(found))} />}
          <Fault message={error} />
          <Choice label="Colour by" names={COLOURINGS} value={colouring} onChange={(colour) => adjust({ colour })} />
        </div>
      </section>
      {grid.tick && period && time !== undefined && (
        <TimeDock
          gridId={grid.id}
          latest={grid.tick}
          paused={picked !== undefined}
          {...{ period, time, tick, place }}
        />
      )}
      <Inspector {...{ grid, network, sensors, tick, place, period }} query={shown} />
    </main>
  );
}
