import type { VNode } from "preact";
import { useAction } from "../requests/useAction.ts";
import { Fault } from "./Fault.tsx";
import { Icon } from "./Icon.tsx";

export function ExportButton({ save }: { save: () => Promise<void> }): VNode {
  const { run, busy, error } = useAction();
  return (
    <div class="row push">
      <Fault message={error} />
      <button class="button" disabled={busy} onClick={() => run(save)}>
        <Icon name="download" /> {busy ? "Exporting…" : "Export CSV"}
      </button>
    </div>
  );
}
