import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { request } from "../requests/request.ts";
import { useAction } from "../requests/useAction.ts";
import { useQuery } from "../requests/useQuery.ts";
import {
  CancelReplayDocument,
  DeleteReplayDocument,
  type ReplayFragment,
  ReplayResultDocument,
  TimelineDocument,
  type TimelineFragment,
} from "../generated/operations.ts";
import { adjust } from "../state/address.ts";
import { EvidenceChart } from "../timeline/EvidenceChart.tsx";
import { extentOf, MOST_POINTS } from "../timeline/extent.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { Fault } from "../ui/Fault.tsx";
import { counted } from "../ui/format.ts";
import { fullTime, signedTime } from "../ui/time.ts";
import { PAGE_SIZE, usePages } from "../ui/usePages.tsx";
import { ChangeTable } from "./ChangeTable.tsx";
import { describeSettings, isUnfinished, PROGRESS_POLL_MS, ReplayBadge } from "./describe.tsx";

export function ReplayResult({ id }: { id: string }): VNode {
  const { after, pager } = usePages(id);
  const { data, error } = useQuery(
    ReplayResultDocument,
    { id, maxPoints: MOST_POINTS, first: PAGE_SIZE, after },
    { repeatAfter: ({ replay }) => (replay && isUnfinished(replay) ? PROGRESS_POLL_MS : undefined) },
  );
  const replay = data?.replay;
  return (
    <section class="stack" aria-label={`Replay ${id}`}>
      <Fault message={error} />
      {replay === null && <p class="empty">There is no replay {id}.</p>}
      {replay && (
        <>
          <div class="card">
            <Summary replay={replay} />
            <Comparison replay={replay} replayed={replay.timeline} />
          </div>
          <div class="card">
            <h2 class="padded">
              {counted(replay.changes.totalCount, "verdict")} changed{replay.status !== "DONE" && " so far"}
            </h2>
            {replay.changes.totalCount > 0 && <ChangeTable gridId={replay.gridId} changes={replay.changes.nodes} />}
            {pager(replay.changes.pageInfo)}
          </div>
        </>
      )}
    </section>
  );
}

function Summary({ replay }: { replay: ReplayFragment }): VNode {
  const { id, from, to, scanCount, started, progress, failure } = replay;
  const [deleting, setDeleting] = useState(false);
  const { run, busy, error } = useAction();
  const remove = (): Promise<void> => request(DeleteReplayDocument, { id }).then(() => adjust({ replay: undefined }));
  return (
    <header class="padded replay-summary">
      <div class="row">
        <h2>Replay {id}</h2>
        <ReplayBadge replay={replay} />
        <span class="push" />
        {isUnfinished(replay) && (
          <button class="button" disabled={busy} onClick={() => run(() => request(CancelReplayDocument, { id }))}>
            Stop
          </button>
        )}
        <button class="button" onClick={() => setDeleting(true)}>
          Delete…
        </button>
      </div>
      <p>{describeSettings(replay)}</p>
      <p class="muted">
        {counted(scanCount, "scan")} from <time>{fullTime(from)}</time> up to <time>{fullTime(to)}</time>. Started by{" "}
        {started.by}, <time>{signedTime(started.at)}</time>.
      </p>
      {isUnfinished(replay) && <progress aria-label="Progress" value={progress} />}
      <Fault message={failure ?? error} />
      {deleting && (
        <Dialog
          title={`Delete replay ${id}?`}
          action={{ name: "Delete", work: remove }}
          onClose={() => setDeleting(false)}
        >
          <p>Its ticks are removed. The grid's scans and its own ticks stay.</p>
        </Dialog>
      )}
    </header>
  );
}

/** The grid's own evidence above the replay's, on one time axis. */
function Comparison({
  replay: { gridId, from, to },
  replayed,
}: {
  replay: ReplayFragment;
  replayed: TimelineFragment;
}): VNode {
  const { data, error } = useQuery(
    TimelineDocument,
    { grid: gridId, from, to, maxPoints: MOST_POINTS },
    { constant: true },
  );
  const original = data?.grid?.timeline;
  const extent = useMemo(() => original && extentOf(original), [original]);
  if (!original?.points.length || !extent) return <Fault message={error} />;
  return (
    <div class="comparison">
      <h3>Originally</h3>
      <EvidenceChart timeline={original} extent={extent} />
      <h3>In the replay</h3>
      <EvidenceChart timeline={replayed} extent={extent} />
    </div>
  );
}
