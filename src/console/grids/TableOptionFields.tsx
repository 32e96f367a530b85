import type { VNode } from "preact";
import type { TableOptionsInput } from "../generated/operations.ts";

interface Props {
  readonly options: TableOptionsInput;
  readonly onChange: (options: TableOptionsInput) => void;
}

/** Each is labelled after its command-line flag, which is how the server's messages name it. */
export function TableOptionFields({ options, onChange }: Props): VNode {
  const set = (change: TableOptionsInput): void => onChange({ ...options, ...change });
  const select = (label: string, name: "dateOrder" | "decimal" | "repeatedHour", values: string[]): VNode => (
    <label class="field">
      <span>{label}</span>
      <select onChange={({ currentTarget }) => set({ [name]: currentTarget.value || undefined })}>
        <option value="">From the file</option>
        {values.map((value) => (
          <option key={value}>{value}</option>
        ))}
      </select>
    </label>
  );
  return (
    <details>
      <summary class="muted">Options for ambiguous tables</summary>
      <div class="table-options">
        <label class="field">
          <span>Time zone</span>
          <input
            placeholder="Such as Europe/Warsaw"
            onInput={({ currentTarget }) => set({ timeZone: currentTarget.value.trim() || undefined })}
          />
        </label>
        {select("Date order", "dateOrder", ["dmy", "mdy", "ymd"])}
        {select("Decimal", "decimal", ["point", "comma"])}
        {select("Repeated hour", "repeatedHour", ["first", "second", "in-order"])}
        <label class="field">
          <span>Round time, in seconds</span>
          <input
            type="number"
            min="0"
            step="any"
            onInput={({ currentTarget }) => set({ roundTime: currentTarget.valueAsNumber || undefined })}
          />
        </label>
        <label class="row">
          <input type="checkbox" onChange={({ currentTarget }) => set({ ignoreUnknown: currentTarget.checked })} />
          Ignore unknown sensors
        </label>
      </div>
    </details>
  );
}
