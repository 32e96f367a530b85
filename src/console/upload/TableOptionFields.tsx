import type { VNode } from "preact";
import type { TableOptionsInput } from "../generated/operations.ts";

interface Props {
  readonly options: TableOptionsInput;
  readonly onChange: (options: TableOptionsInput) => void;
}

type Field = { readonly label: string } & (
  | { readonly kind: "text" | "list" | "seconds"; readonly example: string }
  | { readonly kind: "choice"; readonly choices: readonly string[] }
  | { readonly kind: "switch" }
);

/** Every option that the API has, or this does not compile. */
const FIELDS: Readonly<Record<keyof TableOptionsInput, Field>> = {
  timeZone: { label: "Time zone", kind: "text", example: "Europe/Warsaw" },
  dateOrder: { label: "Date order", kind: "choice", choices: ["dmy", "mdy", "ymd"] },
  repeatedHour: { label: "Repeated hour", kind: "choice", choices: ["first", "second", "in-order"] },
  decimal: { label: "Decimal mark", kind: "choice", choices: ["point", "comma"] },
  encoding: { label: "Encoding", kind: "text", example: "windows-1250" },
  sheets: { label: "Sheets of a workbook", kind: "list", example: "Tags, March" },
  missing: { label: "Words for a missing value", kind: "list", example: "I/O Timeout, -9999" },
  goodQuality: { label: "Flags for good quality", kind: "list", example: "OK, 192" },
  roundTime: { label: "Round times, in seconds", kind: "seconds", example: "60" },
  holdFor: { label: "Hold values, in seconds", kind: "seconds", example: "900" },
  hold: { label: "Hold each value until the next", kind: "switch" },
  ignoreUnknown: { label: "Ignore unknown sensors", kind: "switch" },
};

function valueOf({ kind }: Field, text: string): unknown {
  if (text.trim() === "") return undefined;
  if (kind === "seconds") return Number(text);
  return kind === "list" ? text.split(",").flatMap((item) => item.trim() || []) : text.trim();
}

/** Each shows its command-line flag, which is how the server's messages name it. */
export function TableOptionFields({ options, onChange }: Props): VNode {
  return (
    <details>
      <summary class="muted">Options for ambiguous tables</summary>
      <div class="table-options">
        {Object.entries(FIELDS).map(([name, field]) => {
          const set = (value: unknown): void => onChange({ ...options, [name]: value });
          const type = ({ currentTarget }: { currentTarget: { value: string } }): void =>
            set(valueOf(field, currentTarget.value));
          const words = (
            <span>
              {field.label}{" "}
              <code class="muted">--{name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}</code>
            </span>
          );
          return field.kind === "switch" ? (
            <label key={name} class="row small">
              <input type="checkbox" onChange={({ currentTarget }) => set(currentTarget.checked)} />
              {words}
            </label>
          ) : (
            <label key={name} class="field">
              {words}
              {field.kind === "choice" ? (
                <select onChange={type}>
                  <option value="">From the file</option>
                  {field.choices.map((choice) => (
                    <option key={choice}>{choice}</option>
                  ))}
                </select>
              ) : (
                <input
                  inputMode={field.kind === "seconds" ? "decimal" : "text"}
                  pattern={field.kind === "seconds" ? "[0-9]*[.]?[0-9]+" : undefined}
                  placeholder={`Such as ${field.example}`}
                  onInput={type}
                />
              )}
            </label>
          );
        })}
      </div>
    </details>
  );
}
