import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { request } from "../requests/request.ts";
import { useIsAdmin } from "../requests/session.ts";
import { useAction } from "../requests/useAction.ts";
import { useQuery } from "../requests/useQuery.ts";
import {
  type GridHeadFragment,
  type ModelChangesFragment,
  PreviewRevisionDocument,
  ReviseGridDocument,
  type ReviseGridMutationVariables,
  RevisionsDocument,
} from "../generated/operations.ts";
import { Fault } from "../ui/Fault.tsx";
import { SECOND_MS, signedTime, toIso } from "../ui/time.ts";
import { TimeField } from "../ui/TimeField.tsx";
import { encodeFiles } from "../upload/encodeFiles.ts";
import { NO_FILES } from "../upload/files.ts";
import { FileSlot } from "../upload/FileSlot.tsx";
import { Changes } from "./Changes.tsx";

/** The way to a new model, and every model that the grid has had. */
export function Revisions({ grid }: { grid: GridHeadFragment }): VNode {
  const { data, error } = useQuery(
    RevisionsDocument,
    { grid: grid.id },
    { constant: true, refresh: grid.revision.number },
  );
  return (
    <>
      {useIsAdmin() && <RevisionForm gridId={grid.id} />}
      <Fault message={error} />
      {data?.grid?.revisions.toReversed().map(({ number, from, createdAt, createdBy, changes }) => (
        <article key={number} class="card padded stack" aria-label={`Revision ${number}`}>
          <header class="row wrap">
            <h3>Revision {number}</h3>
            <span>
              {from === null ? (
                "The model that the grid was made with"
              ) : (
                <>
                  For scans from <time>{signedTime(from)}</time>
                </>
              )}
            </span>
            <span class="muted push">
              Stored {createdBy && `by ${createdBy}, `}
              <time>{signedTime(createdAt)}</time>
            </span>
          </header>
          {changes && <Changes changes={changes} />}
        </article>
      ))}
    </>
  );
}

/** Nothing is stored until its changes have been shown, and what is stored is what was shown. */
function RevisionForm({ gridId }: { gridId: string }): VNode {
  const [model, setModel] = useState<readonly File[]>([]);
  const [from, setFrom] = useState<number | undefined>(() => Math.floor(Date.now() / SECOND_MS) * SECOND_MS);
  const [encoding, setEncoding] = useState("");
  const [draft, setDraft] = useState<{
    of: unknown[];
    revision: ReviseGridMutationVariables;
    changes: ModelChangesFragment;
  }>();
  const { run, busy, error } = useAction();
  const inputs = [model, from, encoding];
  const preview = draft?.of.every((input, at) => input === inputs[at]) ? draft : undefined;

  const compare = async (): Promise<void> => {
    if (from === undefined) throw new Error("Give the time from which the model holds.");
    const { model: first, modelParts } = await encodeFiles({ ...NO_FILES, model });
    const revision = {
      grid: gridId,
      model: first,
      modelParts,
      encoding: encoding.trim() || undefined,
      from: toIso(from),
    };
    setDraft({ of: inputs, revision, changes: (await request(PreviewRevisionDocument, revision)).previewRevision });
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    run(preview ? () => request(ReviseGridDocument, preview.revision).then(() => setModel([])) : compare);
  };
  return (
    <form class="card padded revision-form" aria-label="New revision" onSubmit={submit}>
      <div class="stack">
        <h2>Revise the model</h2>
        <FileSlot role="model" files={model} onChange={setModel} />
        <div class="row wrap">
          <TimeField label="For scans from" required value={from} onChange={setFrom} />
          <label class="field">
            <span>Encoding, if it is not recognised</span>
            <input
              placeholder="Such as windows-1250"
              onInput={({ currentTarget }) => setEncoding(currentTarget.value)}
            />
          </label>
        </div>
        <Fault message={error} />
        <button class="button primary" disabled={busy || model.length === 0}>
          {busy ? "Reading the model…" : preview ? "Store this revision" : "Show what changes"}
        </button>
      </div>
      <section class="stack" aria-label="What changes">
        <h2>What changes</h2>
        {preview ? (
          <Changes changes={preview.changes} />
        ) : (
          <p class="muted">
            Choose the new model to see how it differs before anything is stored. Equipment that stays keeps its sensors
            and its history, and stored ticks do not change.
          </p>
        )}
      </section>
    </form>
  );
}
