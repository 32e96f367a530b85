import type { VNode } from "preact";
import { request } from "../requests/request.ts";
import { useQuery } from "../requests/useQuery.ts";
import { DeleteScansDocument, FirstTickDocument, type GridHeadFragment } from "../generated/operations.ts";
import { AdminButton, type DialogProps } from "../ui/AdminButton.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Fault } from "../ui/Fault.tsx";
import { Link } from "../ui/Link.tsx";
import { fullTime, MINUTE_MS, toIso } from "../ui/time.ts";

/** More than the server allows a sender's clock to be ahead without a warning. */
const CLEARLY_AHEAD_MS = 2 * MINUTE_MS;

/** The server keeps scans from the future out of "the latest", so this is the only place where they show. */
export function AheadBanner({ grid: { id, last } }: { grid: GridHeadFragment }): VNode | null {
  if (!last || last.warnings.length === 0) return null;
  const dialog = (now: number) => (props: DialogProps) => (
    <DeleteAhead gridId={id} now={now} last={last.time} {...props} />
  );
  return (
    <div class="banner warning row wrap">
      <p>
        <strong role="status">A scan is dated in the future,</strong> at <time>{fullTime(last.time)}</time>. It is left
        out until then. Check the sender's clock and time zone.{" "}
        <Link to={{ grid: id, time: toIso(last.time) }}>Show it</Link>
      </p>
      <AdminButton dialog={dialog(Date.now())}>Delete…</AdminButton>
    </div>
  );
}

function DeleteAhead({
  gridId,
  now,
  last,
  onClose,
}: DialogProps & { gridId: string; now: number; last: string }): VNode {
  const { data, error } = useQuery(
    FirstTickDocument,
    { grid: gridId, from: toIso(now + CLEARLY_AHEAD_MS) },
    { constant: true },
  );
  const first = data?.grid?.ticks.nodes.at(0);
  // This browser's clock may be the wrong one, so only what the server itself calls early is deleted.
  const from = first && first.warnings.length > 0 && Date.parse(first.time) < Date.parse(last) ? first.time : last;
  const work = (): Promise<unknown> =>
    request(DeleteScansDocument, { grid: gridId, from, to: toIso(Date.parse(last) + 1) });
  return (
    <Dialog
      title="Delete what is dated in the future?"
      action={{ name: "Delete", work, disabled: !data }}
      onClose={onClose}
    >
      {data && (
        <p>
          This removes{" "}
          {from === last ? (
            "the scan of"
          ) : (
            <>
              the scans from <time>{fullTime(from)}</time> to
            </>
          )}{" "}
          <time>{fullTime(last)}</time> for good.
        </p>
      )}
      <Fault message={error} />
    </Dialog>
  );
}
