import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { request } from "../client/request.ts";
import { useIsAdmin } from "../client/session.ts";
import { AcceptTickDocument, AcknowledgeIncidentDocument } from "../generated/operations.ts";
import { Store, useStore } from "../state/Store.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { fullTime, offsetAt } from "../ui/time.ts";

type Decision = ({ readonly tick: string } | { readonly incident: string }) & { readonly message?: string };

/**
 * Held apart from the button that began it: on a live page that is gone with the next tick, and the question
 * must not change.
 */
const pending = new Store<Decision | null>(null);

const dismiss = (): void => pending.set(null);

export function DecisionButton(decision: Decision): VNode {
  const isAdmin = useIsAdmin();
  return (
    <button
      class="button"
      disabled={!isAdmin}
      title={isAdmin ? undefined : "This takes an admin's key."}
      onClick={() => pending.set(decision)}
    >
      {"tick" in decision ? "Accept as real…" : "Acknowledge…"}
    </button>
  );
}

/** The dialog for whichever decision is being made. */
export function Decisions({ gridId }: { gridId: string }): VNode | null {
  const decision = useStore(pending);
  useEffect(() => dismiss, []);
  if (!decision) return null;
  if ("incident" in decision) return <Acknowledge gridId={gridId} {...decision} />;
  const work = (): Promise<unknown> => request(AcceptTickDocument, { grid: gridId, time: decision.tick });
  return (
    <Dialog title="Accept this tick as real?" action={{ name: "Accept", work }} onClose={dismiss}>
      <p>
        The scan of <time>{fullTime(decision.tick)}</time> {offsetAt(decision.tick)} was flagged as false data.
        Accepting it ends its incident, and later priors may learn from it.
      </p>
      <p class="muted">
        Accept it only if you know from another source that the load really changed. This cannot be undone.
      </p>
    </Dialog>
  );
}

function Acknowledge({ gridId, incident, message }: { gridId: string; incident: string; message?: string }): VNode {
  const [note, setNote] = useState("");
  const work = (): Promise<unknown> =>
    request(AcknowledgeIncidentDocument, { grid: gridId, id: incident, note: note.trim() || null });
  return (
    <Dialog title={`Acknowledge incident ${incident}`} action={{ name: "Acknowledge", work }} onClose={dismiss}>
      <p>{message}</p>
      <label class="field">
        <span>Note (optional)</span>
        <input value={note} onInput={({ currentTarget }) => setNote(currentTarget.value)} />
      </label>
      <p class="muted">This records that you have seen it. It changes no estimate.</p>
    </Dialog>
  );
}
