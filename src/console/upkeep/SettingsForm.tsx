import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { request } from "../requests/request.ts";
import { useIsAdmin } from "../requests/session.ts";
import { useAction } from "../requests/useAction.ts";
import { useQuery } from "../requests/useQuery.ts";
import { GridSettingsDocument, type SettingsInput, UpdateSettingsDocument } from "../generated/operations.ts";
import { Fault } from "../ui/Fault.tsx";
import { OptionFields } from "../upload/OptionFields.tsx";
import { SETTINGS } from "../upload/options.ts";

/** It sends only what was edited, and then shows what the server holds. */
export function SettingsForm({ gridId }: { gridId: string }): VNode {
  const query = useQuery(GridSettingsDocument, { grid: gridId });
  const [edits, setEdits] = useState<SettingsInput>({});
  const [saves, setSaves] = useState(0);
  const { run, busy, error } = useAction();
  const isAdmin = useIsAdmin();
  const stored = query.data?.grid?.settings;
  if (!stored) return <Fault message={query.error} />;

  const isEdited = Object.keys(edits).length > 0;
  const save = async (): Promise<void> => {
    await request(UpdateSettingsDocument, { grid: gridId, settings: edits });
    setEdits({});
    setSaves(saves + 1);
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    run(save);
  };
  return (
    <form class="card padded stack" aria-label="Settings" onSubmit={submit}>
      <p class="muted">A change holds for scans that arrive from now on. Stored ticks do not change.</p>
      <fieldset disabled={!isAdmin || busy}>
        <OptionFields<SettingsInput>
          key={`${saves} ${JSON.stringify(stored)}`}
          fields={SETTINGS}
          initial={{ ...stored, zeroInjectionBuses: stored.zeroInjectionBuses?.map(({ id }) => id), ...edits }}
          onChange={(change) => setEdits((known) => ({ ...known, ...change }))}
        />
      </fieldset>
      <Fault message={error} />
      {isAdmin && (
        <div class="row">
          <button class="button primary" disabled={busy || !isEdited}>
            Save
          </button>
          {saves > 0 && !isEdited && <span role="status">Saved.</span>}
        </div>
      )}
    </form>
  );
}
