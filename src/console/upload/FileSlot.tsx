import "./upload.css";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../requests/request.ts";
import { Fault } from "../ui/Fault.tsx";
import { counted } from "../ui/format.ts";
import { filesDropped, modelAmong, type Role } from "./files.ts";

const SLOTS: Readonly<Record<Role, { name: string; hint: string }>> = {
  model: { name: "Model", hint: "CGMES, PSS/E RAW, MATPOWER or pandapower" },
  sensors: { name: "Sensors", hint: "CSV or a workbook, with id, kind and bus" },
  readings: { name: "Readings", hint: "CSV or a workbook, by scan or by reading" },
};

interface Props {
  readonly role: Role;
  readonly files: readonly File[];
  readonly onChange: (files: readonly File[]) => void;
  /** Takes several files that are dropped here together, which may be for other slots too. */
  readonly onSeveral?: (files: readonly File[]) => void;
}

/** Where one of a grid's inputs is chosen or dropped. A model may be several files or a folder. */
export function FileSlot({ role, files, onChange, onSeveral }: Props): VNode {
  const { name, hint } = SLOTS[role];
  const [fault, setFault] = useState<string>();
  const take = (given: readonly File[]): void => {
    const kept = given.length > 1 ? modelAmong(given) : given;
    setFault(kept.length === 0 ? "There is no model among those files." : undefined);
    onChange(kept);
  };
  const choose = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    take([...(currentTarget.files ?? [])]);
    // Otherwise the same file, once mended, could not be chosen again.
    currentTarget.value = "";
  };
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    if (!event.dataTransfer) return;
    filesDropped(event.dataTransfer)
      .then((dropped) => (dropped.length > 1 && onSeveral ? onSeveral(dropped) : take(dropped)))
      .catch((error: unknown) => setFault(messageOf(error)));
  };
  return (
    <div
      class={files.length > 0 ? "slot filled" : "slot"}
      role="group"
      aria-label={name}
      onDragOver={(event) => event.preventDefault()}
      onDrop={drop}
    >
      <strong>{name}</strong>
      <span class="muted small" title={files.map((file) => file.name).join("\n")}>
        {files.length > 1
          ? `${files[0].name} and ${counted(files.length - 1, "other file")}`
          : (files.at(0)?.name ?? hint)}
      </span>
      <div class="row">
        <label class="button">
          {role === "model" ? "Choose files" : "Choose a file"}
          <input type="file" multiple={role === "model"} onChange={choose} />
        </label>
        {role === "model" && (
          <label class="button">
            Choose a folder
            <input type="file" ref={(input) => input?.setAttribute("webkitdirectory", "")} onChange={choose} />
          </label>
        )}
        {files.length > 0 && (
          <button type="button" class="button" onClick={() => onChange([])}>
            Clear
          </button>
        )}
      </div>
      <Fault message={fault} />
    </div>
  );
}
