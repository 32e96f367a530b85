import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { offerKey } from "../requests/session.ts";
import { Fault } from "../ui/Fault.tsx";

export function KeyForm({ fault }: { fault?: string }): VNode {
  const [text, setText] = useState("");
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => input.current?.focus(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    void offerKey(text.trim());
  };
  return (
    <main class="page">
      <form class="card padded stack key-form" onSubmit={submit}>
        <h1>This server needs a key</h1>
        <p class="muted">
          An administrator makes one with <code>gridtruth key create</code>. It is kept until this tab is closed.
        </p>
        <label class="field">
          <span>Key</span>
          <input
            ref={input}
            type="password"
            autocomplete="off"
            required
            value={text}
            onInput={({ currentTarget }) => setText(currentTarget.value)}
          />
        </label>
        <Fault message={fault} />
        <button class="button primary">Sign in</button>
      </form>
    </main>
  );
}
