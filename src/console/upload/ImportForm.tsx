import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { request } from "../requests/request.ts";
import { useAction } from "../requests/useAction.ts";
import {
  ImportFilesDocument,
  type ImportFilesMutation,
  type SettingsInput,
  type TableOptionsInput,
} from "../generated/operations.ts";
import { Fault } from "../ui/Fault.tsx";
import { counted } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { encodeFiles } from "./encodeFiles.ts";
import { type Files, filesDropped, gridIdFor, NO_FILES, type Role, sortFiles } from "./files.ts";
import { FileSlot } from "./FileSlot.tsx";
import { OptionFields } from "./OptionFields.tsx";
import { SETTINGS, TABLE_OPTIONS } from "./options.ts";

export function ImportForm({ onStart }: { onStart: () => void }): VNode {
  const [files, setFiles] = useState<Files>(NO_FILES);
  const [typedId, setTypedId] = useState<string>();
  const [options, setOptions] = useState<TableOptionsInput>({});
  const [settings, setSettings] = useState<SettingsInput>({});
  const [report, setReport] = useState<ImportFilesMutation["importFiles"]>();
  const { run, busy, error } = useAction();
  const id = typedId ?? gridIdFor(files.model);
  const asksForOption = / --[a-z]/.test(error ?? "");

  const upload = async (): Promise<void> => {
    const { importFiles } = await request(ImportFilesDocument, {
      grid: id,
      ...(await encodeFiles(files)),
      options,
      settings,
    });
    setReport(importFiles);
    setFiles(NO_FILES);
    setTypedId(undefined);
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    onStart();
    setReport(undefined);
    run(upload);
  };
  const sort = (dropped: readonly File[]): void => setFiles((known) => sortFiles(dropped, known));
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    const { dataTransfer } = event;
    if (dataTransfer) run(() => filesDropped(dataTransfer).then(sort));
  };

  return (
    <form
      class="card padded stack"
      aria-label="Import"
      onSubmit={submit}
      onDragOver={(event) => event.preventDefault()}
      onDrop={drop}
    >
      <h2>Bring your own files</h2>
      <p class="muted">
        Drop them here, together or one by one. A model is enough to begin with, and CGMES may be a zip, a folder or
        several files. If a file has a fault, nothing is stored.
      </p>
      <div class="slots">
        {(Object.keys(files) as Role[]).map((role) => (
          <FileSlot
            key={role}
            role={role}
            files={files[role]}
            onChange={(chosen) => setFiles((known) => ({ ...known, [role]: chosen }))}
            onSeveral={sort}
          />
        ))}
      </div>
      <details open={asksForOption || undefined}>
        <summary class="muted">Options for ambiguous files</summary>
        <OptionFields fields={TABLE_OPTIONS} onChange={(change) => setOptions((known) => ({ ...known, ...change }))} />
      </details>
      <details>
        <summary class="muted">Settings of the grid</summary>
        <OptionFields fields={SETTINGS} onChange={(change) => setSettings((known) => ({ ...known, ...change }))} />
      </details>
      <div class="row import-actions">
        <label class="field">
          <span>Grid id</span>
          <input required value={id} onInput={({ currentTarget }) => setTypedId(currentTarget.value)} />
        </label>
        <button class="button primary" disabled={busy}>
          {busy ? "Importing…" : "Import"}
        </button>
      </div>
      <Fault message={error} />
      {report && <Report {...report} />}
    </form>
  );
}

function Report({ grid, scanCount, warnings }: ImportFilesMutation["importFiles"]): VNode {
  return (
    <div class="stack" role="status">
      <p>
        Imported {counted(grid.busCount, "bus", "buses")}, {counted(grid.sensorCount, "sensor")} and{" "}
        {counted(scanCount, "scan")}. <Link to={{ grid: grid.id }}>Open {grid.id}</Link>
      </p>
      {warnings.map((warning) => (
        <p key={warning} class="muted">
          {warning}
        </p>
      ))}
    </div>
  );
}
