import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { useAction } from "../requests/useAction.ts";
import { Fault } from "./Fault.tsx";

interface Props {
  readonly title: string;
  /** What the dialog asks leave to do. Without it, the dialog only informs. */
  readonly action?: { readonly name: string; readonly work: () => Promise<unknown>; readonly disabled?: boolean };
  readonly onClose: () => void;
  readonly children: ComponentChildren;
}

export function Dialog({ title, action, onClose, children }: Props): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  const { run, busy, error } = useAction();
  useLayoutEffect(() => dialog.current?.showModal(), []);

  const close = (): void => dialog.current?.close();
  const submit = (event: Event): void => {
    event.preventDefault();
    if (action) run(() => action.work().then(close));
  };
  return (
    <dialog ref={dialog} aria-labelledby={heading} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        <h2 id={heading}>{title}</h2>
        {children}
        <Fault message={error} />
        <div class="row end">
          <button type="button" class="button" onClick={close}>
            {action ? "Cancel" : "Close"}
          </button>
          {action && (
            <button class="button primary" disabled={busy || action.disabled}>
              {action.name}
            </button>
          )}
        </div>
      </form>
    </dialog>
  );
}
