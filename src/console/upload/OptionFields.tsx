import "./upload.css";
import type { VNode } from "preact";
import { useState } from "preact/hooks";

export type Field = { readonly label: string } & (
  | { readonly kind: "text" | "list" | "number"; readonly hint: string }
  | { readonly kind: "choice"; readonly hint: string; readonly choices: readonly string[] }
  /** A negated switch sets its option to false, as a flag that begins with --no does. */
  | { readonly kind: "switch"; readonly negated?: boolean }
);

/** A field for every option of an input of the API, or it does not compile. */
export type Fields<Options> = Readonly<Record<keyof Options, Field>>;

interface Props<Options> {
  readonly fields: Fields<Options>;
  /** What the fields hold before anything is typed. */
  readonly initial?: Options;
  readonly onChange: (change: Partial<Options>) => void;
}

/** Typed for a list that is to be empty, because a blank field leaves the choice to the server. */
const EMPTY_LIST = "none";

const DECIMAL = "\\s*[0-9]*[.]?[0-9]+([eE]-?[0-9]+)?\\s*";

function valueOf({ kind }: Field, typed: string): unknown {
  const text = typed.trim();
  if (text === "") return null;
  if (kind === "list") return text === EMPTY_LIST ? [] : text.split(",").flatMap((item) => item.trim() || []);
  return kind === "number" ? Number(text) : text;
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.length > 0 ? value.join(", ") : EMPTY_LIST;
  return typeof value === "string" || typeof value === "number" ? String(value) : "";
}

/** Each shows its command-line flag, which is how the server's messages name it. */
export function OptionFields<Options extends object>({ fields, initial, onChange }: Props<Options>): VNode {
  return (
    <div class="option-fields">
      {Object.entries<Field>(fields).map(([name, field]) => (
        <OptionField
          key={name}
          {...{ name, field }}
          initial={initial?.[name as keyof Options]}
          onChange={(value) => onChange({ [name]: value } as Partial<Options>)}
        />
      ))}
    </div>
  );
}

interface FieldProps {
  readonly name: string;
  readonly field: Field;
  readonly initial: unknown;
  readonly onChange: (value: unknown) => void;
}

function OptionField({ name, field, initial, onChange }: FieldProps): VNode {
  const [text, setText] = useState(textOf(initial));
  const negated = field.kind === "switch" && Boolean(field.negated);
  const flag = `--${negated ? "no-" : ""}${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  const words = (
    <span>
      {field.label} <code class="muted">{flag}</code>
    </span>
  );
  if (field.kind === "switch") {
    return (
      <label class="row small">
        <input
          type="checkbox"
          defaultChecked={initial === !negated}
          onChange={({ currentTarget }) => onChange(currentTarget.checked !== negated)}
        />
        {words}
      </label>
    );
  }
  const type = ({ currentTarget }: { currentTarget: { value: string } }): void => {
    setText(currentTarget.value);
    onChange(valueOf(field, currentTarget.value));
  };
  return (
    <label class="field">
      {words}
      {field.kind === "choice" ? (
        <select value={text} onChange={type}>
          {initial === undefined && <option value="">{field.hint}</option>}
          {field.choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input
          {...(field.kind === "number" && { inputMode: "decimal", pattern: DECIMAL, title: "A number, such as 0.5" })}
          placeholder={field.hint}
          value={text}
          onInput={type}
        />
      )}
    </label>
  );
}
