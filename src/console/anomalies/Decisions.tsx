import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { request } from "../requests/request.ts";
import { AcceptTickDocument, AcknowledgeIncidentsDocument } from "../generated/operations.ts";
import { Sentence } from "../model/Sentence.tsx";
import { AdminButton, type DialogProps } from "../ui/AdminButton.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { counted } from "../ui/format.ts";
import { fullTime, offsetAt } from "../ui/time.ts";
import { LARGEST_PAGE } from "../ui/usePages.tsx";

/** So many of the incidents' sentences are read back before they are acknowledged. */
const MOST_QUOTED = 4;

interface Acknowledging {
  readonly gridId: string;
  readonly incidents: readonly { readonly id: string; readonly message: string }[];
  readonly onDone?: () => void;
}

export function AcceptButton({ gridId, time }: { gridId: string; time: string }): VNode {
  const work = (): Promise<unknown> => request(AcceptTickDocument, { grid: gridId, time });
  return (
    <AdminButton
      dialog={({ onClose }) => (
        <Dialog title="Accept this tick as real?" action={{ name: "Accept", work }} onClose={onClose}>
          <p>
            The scan of <time>{fullTime(time)}</time> {offsetAt(time)} was flagged as false data. Accepting it ends its
            incident, and later scans are judged against it as true history.
          </p>
          <p class="reservation">
            Accept it only if you know from another source that the load really changed. This cannot be undone.
          </p>
        </Dialog>
      )}
    >
      Accept as real…
    </AdminButton>
  );
}

export function AcknowledgeButton({
  label = "Acknowledge",
  primary,
  ...which
}: Acknowledging & { label?: string; primary?: boolean }): VNode {
  return (
    <AdminButton
      primary={primary}
      disabled={which.incidents.length === 0}
      dialog={(props) => <Acknowledge {...which} {...props} />}
    >
      {label}…
    </AdminButton>
  );
}

function Acknowledge({ gridId, incidents, onDone, onClose }: Acknowledging & DialogProps): VNode {
  const [note, setNote] = useState("");
  const work = async (): Promise<void> => {
    for (let first = 0; first < incidents.length; first += LARGEST_PAGE) {
      const ids = incidents.slice(first, first + LARGEST_PAGE).map(({ id }) => id);
      await request(AcknowledgeIncidentsDocument, { grid: gridId, ids, note: note.trim() || null });
    }
    onDone?.();
  };
  const which = incidents.length === 1 ? `incident ${incidents[0].id}` : counted(incidents.length, "incident");
  return (
    <Dialog title={`Acknowledge ${which}`} action={{ name: "Acknowledge", work }} onClose={onClose}>
      {incidents.slice(0, MOST_QUOTED).map(({ id, message }) => (
        <p key={id}>
          <Sentence text={message} />
        </p>
      ))}
      {incidents.length > MOST_QUOTED && <p>And {counted(incidents.length - MOST_QUOTED, "other")}.</p>}
      <label class="field">
        <span>Note (optional)</span>
        <input value={note} onInput={({ currentTarget }) => setNote(currentTarget.value)} />
      </label>
      <p class="muted">This records that you have seen it. It changes no estimate.</p>
    </Dialog>
  );
}
