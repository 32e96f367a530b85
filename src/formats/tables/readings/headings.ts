import { keyOf } from "../CsvTable.ts";
import type { Ids } from "../Ids.ts";
import { READING_COLUMNS } from "./layout.ts";

export type Role = "value" | "time" | "date" | "quality" | "doubt" | "unit" | "openBranches";

/** What a wide table's heading says of its column. */
export interface Heading {
  /** Null if it says nothing that we know. */
  readonly role: Role | null;
  /** The sensor that it names, as "P12" and "P12 quality" do. */
  readonly sensor?: number;
  /** As in "P12 (MW)". */
  readonly unit?: string;
}

const ROLES = ["time", "date", "quality", "doubt", "unit", "openBranches", "value"] as const;

/** Longer than a sensor's id with a word for its role. */
const LONGEST_HEADING = 300;

export function readHeading(text: string, sensors: Ids): Heading {
  if (text.length > LONGEST_HEADING) return { role: null };
  const whole = sensors.positionOf(text);
  const role = roleNamed(text);
  if (whole !== undefined && (role === null || sensors.hasExactly(text))) return { role: "value", sensor: whole };
  if (role !== null) return { role: role === "value" ? null : role };

  const bracketed: (string | undefined)[] = /^(.*\S)\s*[([]([^()[\]]*)[)\]]$/.exec(text.trim()) ?? [];
  const [, name = text.trim(), remark] = bracketed;
  const named = remark === undefined ? undefined : sensors.positionOf(name);
  if (named !== undefined) return { role: roleNamed(remark ?? "") ?? "value", sensor: named, unit: remark };
  for (const { index, 0: gap } of name.matchAll(/[\s._:|/-]+/g)) {
    const [before, after] = [name.slice(0, index), name.slice(index + gap.length)];
    for (const [id, word] of [
      [before, after],
      [after, before],
    ]) {
      const [sensor, part] = [sensors.positionOf(id), roleNamed(word)];
      if (sensor !== undefined && part !== null) return { role: part, sensor, unit: remark };
    }
  }
  return { role: null };
}

/** A data frame numbers headings that repeat, as in "Timestamp.1". */
export function roleNamed(text: string): Role | null {
  const key = keyOf(text.trim().replace(/\.\d+$/, ""));
  return ROLES.find((role) => READING_COLUMNS[role].includes(key)) ?? null;
}
