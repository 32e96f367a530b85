import { useEffect, useState } from "preact/hooks";
import { socket } from "../requests/connection.ts";
import { type Query, useQuery } from "../requests/useQuery.ts";
import { GridHeadDocument, type GridHeadQuery, NewTicksDocument } from "../generated/operations.ts";
import { useStore } from "../state/Store.ts";

/** Phasors may bring thirty ticks a second and an import thousands. Nobody reads faster than this. */
const SHORTEST_REFRESH_MS = 1000;

const RESUBSCRIBE_MS = 2000;

/** A grid with its latest tick, asked for again when the server announces a new one. */
export function useLiveGrid(grid: string): Query<GridHeadQuery> {
  const client = useStore(socket);
  const [news, setNews] = useState(0);
  const [attempt, setAttempt] = useState(0);
  const head = useQuery(GridHeadDocument, { grid }, { refresh: news });
  const createdAt = head.data?.grid?.createdAt;

  useEffect(() => {
    if (!client || createdAt === undefined) return undefined;
    let [announcing, retrying]: (number | undefined)[] = [];
    let lastAnnounced = -Infinity;
    let wanted = true;
    const announce = (): void => {
      announcing ??= window.setTimeout(
        () => {
          [announcing, lastAnnounced] = [undefined, performance.now()];
          setNews((count) => count + 1);
        },
        Math.max(0, lastAnnounced + SHORTEST_REFRESH_MS - performance.now()),
      );
    };
    // The server ends a subscription that falls behind, or whose grid is deleted.
    const retry = (): void => {
      if (wanted) retrying = window.setTimeout(() => setAttempt(attempt + 1), RESUBSCRIBE_MS);
    };
    const unsubscribe = client.subscribe(
      { query: NewTicksDocument.toString(), variables: { grid } },
      { next: announce, error: retry, complete: retry },
    );
    // A tick may be stored between the last answer and the start of the subscription.
    lastAnnounced = performance.now();
    announce();
    return () => {
      wanted = false;
      [announcing, retrying].forEach((timer) => clearTimeout(timer));
      unsubscribe();
    };
  }, [client, grid, createdAt, attempt]);

  return head;
}
