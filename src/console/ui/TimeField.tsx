import type { VNode } from "preact";
import { parseTime, zoned } from "./time.ts";

interface Props {
  readonly label: string;
  readonly value: number | undefined;
  readonly onChange: (time: number | undefined) => void;
  readonly required?: boolean;
}

/** A date and a time of day, in the zone that the console shows. */
export function TimeField({ label, value, onChange, required }: Props): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="datetime-local"
        step="1"
        max="9999-12-31T23:59:59"
        required={required}
        // Not `value`: a live page renders often, and would wipe out a time that is half typed.
        defaultValue={value === undefined ? "" : zoned(value).toFormat("yyyy-MM-dd'T'HH:mm:ss")}
        onChange={({ currentTarget }) => onChange(parseTime(currentTarget.value))}
      />
    </label>
  );
}
