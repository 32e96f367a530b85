import type { VNode } from "preact";
import { useState } from "preact/hooks";

export const PAGE_SIZE = 50;

/** The most that the API gives or takes at once. */
export const LARGEST_PAGE = 1000;

export interface PageEnd {
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

interface Pages {
  /** The cursor of the page to show. */
  readonly after: string | undefined;
  readonly pager: (page: PageEnd) => VNode | null;
}

/** Walks through a paged list, from its start again whenever the filter changes. */
export function usePages(filter: unknown): Pages {
  const list = JSON.stringify(filter);
  const [walk, setWalk] = useState({ list, cursors: [] as string[] });
  const cursors = walk.list === list ? walk.cursors : [];
  const go = (to: string[]): void => setWalk({ list, cursors: [...new Set(to)] });
  return {
    after: cursors.at(-1),
    pager: ({ hasNextPage, endCursor }) =>
      hasNextPage || cursors.length > 0 ? (
        <nav class="row end pager" aria-label="Pages">
          <span class="muted">Page {cursors.length + 1}</span>
          <button class="button" disabled={cursors.length === 0} onClick={() => go(cursors.slice(0, -1))}>
            Previous
          </button>
          <button class="button" disabled={!hasNextPage} onClick={() => endCursor && go([...cursors, endCursor])}>
            Next
          </button>
        </nav>
      ) : null,
  };
}
