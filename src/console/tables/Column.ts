import type { ComponentChildren } from "preact";

export type Value = string | number | null;

export interface Column<Row> {
  readonly name: string;
  /** What it is sorted by, searched in and exported as. */
  readonly value: (row: Row) => Value;
  /** Marks a column of figures, which are written to the precision of this unit. Empty for plain numbers. */
  readonly unit?: string;
  /** Sorts by the size of the value, whatever its sign. */
  readonly bySize?: boolean;
  /** Shown in place of the value. */
  readonly cell?: (row: Row) => ComponentChildren;
  readonly onlyInExport?: boolean;
}

const NATURAL = new Intl.Collator("en", { numeric: true });

/** What is not known comes last in either direction, and "bus 9" comes before "bus 10". */
export function sorted<Row>(rows: readonly Row[], { value, bySize }: Column<Row>, descending: boolean): Row[] {
  const compare = (one: Value, other: Value): number => {
    if (one === null || other === null) return Number(one === null) - Number(other === null);
    const difference =
      typeof one === "number" && typeof other === "number"
        ? bySize
          ? Math.abs(one) - Math.abs(other)
          : one - other
        : NATURAL.compare(String(one), String(other));
    return descending ? -difference : difference;
  };
  return rows
    .map((row) => ({ row, key: value(row) }))
    .sort((one, other) => compare(one.key, other.key))
    .map(({ row }) => row);
}

/** The rows whose text holds every word typed. */
export function matching<Row>(rows: readonly Row[], columns: readonly Column<Row>[], typed: string): readonly Row[] {
  const words = typed.toLowerCase().split(/\s+/).filter(Boolean);
  const texts = columns.filter(({ unit, onlyInExport }) => unit === undefined && !onlyInExport);
  if (words.length === 0) return rows;
  return rows.filter((row) => {
    const text = texts
      .map(({ value }) => value(row))
      .join(" ")
      .toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

/** A column's name with its unit, as in the address and in an export: `voltage_pu`. */
export function keyOf({ name, unit }: Pick<Column<never>, "name" | "unit">): string {
  const spelt = { "%": "percent", "°": "deg", σ: "sigma" }[unit ?? ""] ?? unit ?? "";
  return `${name} ${spelt}`.trim().toLowerCase().replace(/\W+/g, "_");
}
