import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { useQuery } from "../requests/useQuery.ts";
import { Badge } from "../condition/Badge.tsx";
import { outdated, verdictOnData, verdictOnGrid } from "../condition/verdicts.ts";
import {
  type ShownTickFragment,
  TimelineDocument,
  type TimelineFragment,
  type VerdictFragment,
} from "../generated/operations.ts";
import { address, adjust, type Place, visit } from "../state/address.ts";
import { Choice } from "../ui/Choice.tsx";
import { Fault } from "../ui/Fault.tsx";
import { counted } from "../ui/format.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { fullTime, toIso } from "../ui/time.ts";
import { useShortcuts } from "../ui/useShortcuts.ts";
import { EvidenceChart } from "./EvidenceChart.tsx";
import { extentOf, MOST_POINTS, nearestTo, peakNear } from "./extent.ts";
import { SeriesTrack } from "./SeriesTrack.tsx";
import type { Pointing } from "./TimeChart.tsx";
import { type Period, SPANS } from "./usePeriod.ts";
import { pickTime, type Step, useTransport } from "./useTransport.ts";

interface Props {
  readonly gridId: string;
  readonly period: Period;
  /** The time asked for, which `tick` follows a moment later. */
  readonly time: number;
  readonly paused: boolean;
  /** Shown while paused, so that a new alarm is not missed. */
  readonly latest: VerdictFragment;
  readonly stale: boolean;
  readonly tick: ShownTickFragment | undefined;
  /** Whether the ticks that the prior came from are drawn. */
  readonly showsPrior: boolean;
  readonly place: Place | null;
}

type TimelinePoint = TimelineFragment["points"][number];

const ARROW_STEPS: Readonly<Partial<Record<string, Step>>> = {
  ArrowLeft: "previous",
  ArrowDown: "previous",
  ArrowRight: "next",
  ArrowUp: "next",
};

export function TimeDock({ gridId, period, time, paused, latest, stale, tick, showsPrior, place }: Props): VNode {
  const { data, error } = useQuery(TimelineDocument, {
    grid: gridId,
    from: period.from,
    to: period.to,
    maxPoints: MOST_POINTS,
  });
  const timeline = data?.grid?.timeline;
  const extent = useMemo(() => (timeline?.points.length ? extentOf(timeline) : undefined), [timeline]);
  const [hovered, setHovered] = useState<TimelinePoint>();
  const { step, togglePause, remark } = useTransport(gridId, time);
  useShortcuts({
    ",": () => step("previous"),
    ".": () => step("next"),
    "[": () => step("previousAnomaly"),
    "]": () => step("nextAnomaly"),
    l: togglePause,
    L: togglePause,
  });

  const [gridNow, dataNow] = [verdictOnGrid(latest, false), verdictOnData(latest)];
  const peaks = timeline?.points.map(({ peakTime }) => Date.parse(peakTime)) ?? [];
  const pointing: Pointing = {
    onPick: (near) => timeline && extent && pickTime(peakNear(near, timeline, extent)),
    onZoom(from, to) {
      const within = peaks.filter((peak) => peak >= from && peak < to);
      if (within.length === 0) return;
      const kept = time >= from && time < to ? time : within[nearestTo(time, within)];
      visit({ ...address.value, from: toIso(Math.floor(from)), to: toIso(Math.ceil(to)), time: toIso(kept) });
    },
  };
  const press = (event: KeyboardEvent): void => {
    const which = ARROW_STEPS[event.key];
    if (!which || event.altKey) return;
    event.preventDefault();
    step(which);
  };

  return (
    <section class="dock" aria-label="Timeline">
      <div class="row wrap dock-bar">
        <button class="button pause" onClick={togglePause}>
          <Icon name={paused ? "play" : "pause"} /> {paused ? "Go live" : "Pause"}
        </button>
        <div class="steps">
          <IconButton icon="previousAnomaly" label="Previous anomaly" onClick={() => step("previousAnomaly")} />
          <IconButton icon="previous" label="Previous tick" onClick={() => step("previous")} />
          <IconButton icon="next" label="Next tick" onClick={() => step("next")} />
          <IconButton icon="nextAnomaly" label="Next anomaly" onClick={() => step("nextAnomaly")} />
        </div>
        <p class="muted dock-remark">
          {hovered ? describePoint(hovered) : (remark ?? (paused ? "Paused" : "Following new ticks"))}
        </p>
        {paused && (
          <p class="muted row" role="group" aria-label="Latest tick">
            Latest:{" "}
            {gridNow.tone === "alarm" && (
              <>
                grid <Badge {...gridNow} />
              </>
            )}{" "}
            data <Badge {...(stale ? outdated(dataNow) : dataNow)} />
          </p>
        )}
        <Choice
          label="Period"
          names={SPANS}
          value={period.span}
          onChange={(span) => adjust({ span, from: undefined, to: undefined })}
        />
      </div>
      <Fault message={error} />
      {timeline && extent ? (
        <>
          <input
            class="scrubber"
            type="range"
            aria-label="Time"
            aria-valuetext={fullTime(time)}
            min="0"
            max="1"
            step="any"
            value={(time - extent.from) / (extent.to - extent.from)}
            onInput={({ currentTarget }) =>
              pickTime(peaks[nearestTo(extent.from + currentTarget.valueAsNumber * (extent.to - extent.from), peaks)])
            }
            onKeyDown={press}
          />
          <EvidenceChart
            {...{ timeline, extent }}
            {...pointing}
            playhead={time}
            evidence={tick?.evidence}
            history={showsPrior ? tick?.prior?.history : undefined}
            onHover={setHovered}
          />
          {place && place.part !== "substation" && (
            <SeriesTrack
              key={JSON.stringify(place)}
              {...{ gridId, place, period, extent }}
              {...pointing}
              playhead={time}
            />
          )}
        </>
      ) : (
        <div class="track evidence blank">{timeline && <p class="empty">No ticks in this period.</p>}</div>
      )}
    </section>
  );
}

function describePoint({ time, tickCount, topologyChanges, unsoundCount }: TimelinePoint): string {
  const notes = [
    tickCount > 1 && `strongest of ${counted(tickCount, "tick")}`,
    topologyChanges > 0 && counted(topologyChanges, "topology change"),
    unsoundCount > 0 && `${counted(unsoundCount, "tick")} not sound`,
  ];
  return [fullTime(time), ...notes].filter(Boolean).join(" · ");
}
