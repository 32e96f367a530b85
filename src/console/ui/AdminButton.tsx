import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { useIsAdmin } from "../requests/session.ts";
import { Store, useStore } from "../state/Store.ts";

export interface DialogProps {
  readonly onClose: () => void;
}

type Question = (props: DialogProps) => VNode;

/**
 * Held apart from the button that began it: on a live page that is gone with the next tick, and the question
 * must not change.
 */
const pending = new Store<{ readonly ask: Question } | null>(null);

const dismiss = (): void => pending.set(null);

interface Props {
  readonly dialog: Question;
  readonly primary?: boolean;
  readonly disabled?: boolean;
  readonly children: ComponentChildren;
}

/** A button for a change that takes an admin's key. It asks first, in a dialog that `PendingDialog` shows. */
export function AdminButton({ dialog, primary, disabled, children }: Props): VNode {
  const isAdmin = useIsAdmin();
  return (
    <button
      type="button"
      class={primary ? "button primary" : "button"}
      disabled={disabled || !isAdmin}
      title={isAdmin ? undefined : "This takes an admin's key."}
      onClick={() => pending.set({ ask: dialog })}
    >
      {children}
    </button>
  );
}

export function PendingDialog(): VNode | null {
  const question = useStore(pending);
  useEffect(() => dismiss, []);
  return question && question.ask({ onClose: dismiss });
}
