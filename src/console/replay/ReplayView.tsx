import "./replay.css";
import type { VNode } from "preact";
import { useQuery } from "../requests/useQuery.ts";
import { type GridHeadFragment, ReplaysDocument } from "../generated/operations.ts";
import { address } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { Fault } from "../ui/Fault.tsx";
import { Link } from "../ui/Link.tsx";
import { PAGE_SIZE, usePages } from "../ui/usePages.tsx";
import { describeSettings, isUnfinished, PROGRESS_POLL_MS, ReplayBadge } from "./describe.tsx";
import { ReplayForm } from "./ReplayForm.tsx";
import { ReplayResult } from "./ReplayResult.tsx";

export function ReplayView({ grid }: { grid: GridHeadFragment }): VNode {
  const current = useStore(address);
  const { after, pager } = usePages(grid.id);
  const { data, error } = useQuery(
    ReplaysDocument,
    { grid: grid.id, first: PAGE_SIZE, after },
    { repeatAfter: (answer) => (answer.grid?.replays.nodes.some(isUnfinished) ? PROGRESS_POLL_MS : undefined) },
  );
  const replays = data?.grid?.replays;
  const shown = current.replay ?? replays?.nodes.at(0)?.id;
  if (!grid.tick) return <main class="empty">This grid has no scans to replay yet.</main>;
  return (
    <main class="page replays">
      <div class="stack">
        <ReplayForm grid={grid} latest={Date.parse(grid.tick.time)} />
        <Fault message={error} />
        {replays && replays.nodes.length > 0 && (
          <nav class="card" aria-label="Replays">
            {replays.nodes.map((replay) => (
              <Link
                key={replay.id}
                class="replay-link"
                to={{ ...current, replay: replay.id }}
                current={replay.id === shown}
              >
                <strong>Replay {replay.id}</strong>
                <ReplayBadge replay={replay} />
                <span class="muted small">{describeSettings(replay)}</span>
              </Link>
            ))}
            {pager(replays.pageInfo)}
          </nav>
        )}
      </div>
      {shown !== undefined && <ReplayResult key={shown} id={shown} />}
      {shown === undefined && replays && (
        <p class="empty">
          No replays yet. Start one to see which verdicts other settings or your corrections would change.
        </p>
      )}
    </main>
  );
}
