import type { VNode } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import type uPlot from "uplot";
import type { EvidenceFragment, TimelineFragment } from "../generated/operations.ts";
import { KIND_NAMES, multiple } from "../ui/format.ts";
import { Mark } from "../ui/Mark.tsx";
import type { Palette } from "../ui/palette.ts";
import { drawEvidence, type History, LANES } from "./drawEvidence.ts";
import type { Extent } from "./extent.ts";
import { type Design, type Pointing, TimeChart } from "./TimeChart.tsx";

interface Props extends Pointing {
  readonly timeline: TimelineFragment;
  readonly extent: Extent;
  readonly playhead?: number;
  /** Of the tick at the playhead. */
  readonly evidence?: EvidenceFragment;
  readonly history?: History;
  readonly onHover?: (point: TimelineFragment["points"][number] | undefined) => void;
}

const design: Design = (_, vertical) => ({
  series: [{}, { paths: () => null, points: { show: false } }],
  y: { range: [0, 1] },
  axis: { ...vertical, splits: [], grid: { show: false } },
});

/** The figures beside the lanes are those under the pointer, or else those of the tick that is shown. */
export function EvidenceChart({ timeline, evidence, history, onHover, ...shared }: Props): VNode {
  const [hovered, setHovered] = useState<number | null>(null);
  const { points } = timeline;
  const { step } = shared.extent;
  const data = useMemo(
    (): uPlot.AlignedData => [points.map(({ time }) => Date.parse(time)), points.map(() => 0)],
    [points],
  );
  const underlay = useCallback(
    (plot: uPlot, palette: Palette) => drawEvidence(plot, palette, timeline, step, history ?? []),
    [timeline, step, history],
  );
  const hover = (index: number | null): void => {
    setHovered(index);
    onHover?.(points.at(index ?? Infinity));
  };
  const figures = points.at(hovered ?? Infinity)?.evidence ?? evidence;
  return (
    <div class="track evidence">
      <ul class="lane-labels">
        {LANES.map(({ kind, field }) => (
          <li key={kind}>
            <Mark name={kind} />
            {KIND_NAMES[kind]}
            {figures && (
              <span class={(figures[field] ?? 0) >= 1 ? "figure push raised" : "figure push muted"}>
                {multiple(figures[field])}
              </span>
            )}
          </li>
        ))}
        <li class="muted small">
          <span class="swatch switching" /> Switching
          {history && (
            <>
              <span class="swatch source" /> Prior
            </>
          )}
        </li>
      </ul>
      <TimeChart
        label="Evidence for each kind of anomaly against its threshold"
        {...shared}
        {...{ design, data, underlay }}
        onHover={hover}
      />
    </div>
  );
}
