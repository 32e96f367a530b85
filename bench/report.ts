export interface Report {
  readonly markdown: string;
  /** How many figures missed their target. */
  readonly missed: number;
  /** Pictures that the text refers to, by their path from the suite's page. */
  readonly files?: Readonly<Record<string, string>>;
}

export type Format = (value: number) => string;

export interface Target {
  readonly label: string;
  readonly format: Format;
  readonly isMet: (value: number) => boolean;
}

export interface TargetRow {
  readonly name: string;
  readonly target: Target;
  /** One for each column. Null where the target does not apply; NaN, for what could not be measured, is a miss. */
  readonly values: readonly (number | null)[];
  /** Figures to compare with, which stand in brackets and are not judged. */
  readonly beside?: readonly (number | null)[];
}

/** A row that is worked out from each column's results. */
export type Figure<Result> = readonly [name: string, target: Target, measure: (result: Result) => number | null];

export const percent: Format = (value) => `${Number((100 * value).toFixed(1))}%`;
export const count: Format = (value) => value.toLocaleString("en-US");
export const significant: Format = (value) => count(Number(value.toPrecision(3)));
export const times: Format = (value) => `${significant(value)}×`;
export const scientific: Format = (value) => value.toExponential(1);
export const milliseconds: Format = (value) => `${significant(value)} ms`;

export function atLeast(limit: number, format: Format): Target {
  return { label: `≥ ${format(limit)}`, format, isMet: (value) => value >= limit };
}

export function atMost(limit: number, format: Format): Target {
  return { label: `≤ ${format(limit)}`, format, isMet: (value) => value <= limit };
}

export function between(low: number, high: number, format: Format): Target {
  return { label: `${format(low)} to ${format(high)}`, format, isMet: (value) => value >= low && value <= high };
}

/** A figure that is published whatever it is. */
export function noTarget(format: Format): Target {
  return { label: "", format, isMet: () => true };
}

export function formatted(value: number | null, format: Format): string {
  return value === null || Number.isNaN(value) ? "–" : format(value);
}

export class ReportBuilder implements Report {
  markdown = "";
  missed = 0;
  readonly files: Record<string, string> = {};

  text(paragraph: string): this {
    this.markdown += `${paragraph}\n\n`;
    return this;
  }

  table(header: readonly string[], rows: readonly (readonly string[])[]): this {
    const widths = header.map((title, column) => Math.max(3, title.length, ...rows.map((row) => row[column].length)));
    const line = (cells: readonly string[]): string =>
      `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
    return this.text([header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n"));
  }

  /** A table with each target beside its figures. A figure that misses is bold. */
  targets(columns: readonly string[], rows: readonly TargetRow[]): this {
    const cells = rows.map(({ name, target, values, beside }) => {
      const misses = values.map((value) => value !== null && !target.isMet(value));
      this.missed += misses.filter(Boolean).length;
      const figures = values.map((value, at) => {
        const figure = formatted(value, target.format);
        return (misses[at] ? `**${figure}**` : figure) + (beside ? ` (${formatted(beside[at], target.format)})` : "");
      });
      const judged = target.label !== "" && values.some((value) => value !== null);
      return [name, target.label, ...figures, judged ? (misses.includes(true) ? "**miss**" : "pass") : ""];
    });
    if (rows.some(({ target }) => target.label !== "")) return this.table(["", "Target", ...columns, "Result"], cells);
    return this.table(
      ["", ...columns],
      cells.map(([name, , ...figures]) => [name, ...figures.slice(0, -1)]),
    );
  }

  figures<Result>(columns: readonly string[], results: readonly Result[], figures: readonly Figure<Result>[]): this {
    return this.targets(
      columns,
      figures.map(([name, target, measure]) => ({ name, target, values: results.map(measure) })),
    );
  }

  picture(path: string, description: string, svg: string): this {
    this.files[path] = svg;
    return this.text(`![${description}](${path})`);
  }
}
