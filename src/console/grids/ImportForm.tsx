import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { request } from "../client/request.ts";
import { useAction } from "../client/useAction.ts";
import { ImportFilesDocument, type ImportFilesMutation, type TableOptionsInput } from "../generated/operations.ts";
import { Fault } from "../ui/Fault.tsx";
import { counted } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { encodeFile, type Files, type Role, sortFiles } from "./files.ts";
import { TableOptionFields } from "./TableOptionFields.tsx";

const SLOTS: readonly { role: Role; name: string; hint: string }[] = [
  { role: "model", name: "Model", hint: "MATPOWER, PSS/E RAW or pandapower" },
  { role: "sensors", name: "Sensors", hint: "CSV with id, kind and bus" },
  { role: "readings", name: "Readings", hint: "CSV, a row for each scan or reading" },
];

/** Base64 makes this 93 MB, within the server's limit on a request. */
const MOST_BYTES = 70_000_000;

export function ImportForm({ onStart }: { onStart: () => void }): VNode {
  const [files, setFiles] = useState<Files>({});
  const [typedId, setTypedId] = useState<string>();
  const [options, setOptions] = useState<TableOptionsInput>({});
  const [report, setReport] = useState<ImportFilesMutation["importFiles"]>();
  const { run, busy, error } = useAction();
  const id = typedId ?? files.model?.name.replace(/(\.\w+)(\.gz)?$/, "") ?? "";

  const upload = async ({ model, sensors, readings }: Files): Promise<void> => {
    if (!model) throw new Error("Choose a model file.");
    if (model.size + (sensors?.size ?? 0) + (readings?.size ?? 0) > MOST_BYTES) {
      throw new Error(
        `The files are larger than ${MOST_BYTES / 1e6} MB. Compress them with gzip, or use \`gridtruth import\`.`,
      );
    }
    const { importFiles } = await request(ImportFilesDocument, {
      grid: id,
      model: await encodeFile(model),
      sensors: sensors && (await encodeFile(sensors)),
      readings: readings && (await encodeFile(readings)),
      options,
    });
    setReport(importFiles);
    setFiles({});
    setTypedId(undefined);
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    onStart();
    setReport(undefined);
    run(() => upload(files));
  };
  const drop = (event: DragEvent, role?: Role): void => {
    event.preventDefault();
    event.stopPropagation();
    const dropped = [...(event.dataTransfer?.files ?? [])];
    setFiles(role && dropped.length === 1 ? { ...files, [role]: dropped[0] } : sortFiles(dropped, files));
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
        Drop them here, together or one by one. A model is enough to begin with. If a file has a fault, nothing is
        stored.
      </p>
      <div class="slots">
        {SLOTS.map(({ role, name, hint }) => (
          <label key={role} class={files[role] ? "slot filled" : "slot"} onDrop={(event) => drop(event, role)}>
            <strong>{name}</strong>
            <span class="muted small">{files[role]?.name ?? hint}</span>
            <input
              type="file"
              onChange={({ currentTarget }) => {
                const file = currentTarget.files?.[0];
                setFiles((known) => ({ ...known, [role]: file }));
                // Otherwise the same file, once mended, could not be chosen again.
                currentTarget.value = "";
              }}
            />
          </label>
        ))}
      </div>
      <TableOptionFields options={options} onChange={setOptions} />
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
