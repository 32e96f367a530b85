import type { Impedance } from "../admittance.ts";
import { LineFault } from "../LineFaults.ts";
import type { RawCase } from "./RawCase.ts";

/** The complex factor on a winding's impedance at a turns ratio, or at a phase shift in degrees. */
interface Point {
  readonly at: number;
  readonly real: number;
  readonly imaginary: number;
}

export type CorrectionTable = readonly Point[];

/** No turns ratio is outside this range, so a table that reaches beyond it is one of angles. */
const [LEAST_RATIO, MOST_RATIO] = [0.5, 1.5];

/** By table number. Factors are real up to revision 33 and complex after it. */
export function readCorrectionTables(raw: RawCase): Map<number, CorrectionTable> {
  const tables = new Map<number, CorrectionTable>();
  const width = raw.file.revision >= 34 ? 3 : 2;
  raw.each("impedance correction", (record) => {
    const points: Point[] = [];
    for (const line of record) {
      for (let field = line === record[0] ? 1 : 0; field < line.fields.length; field += width) {
        const real = line.number(field + 1, "F", 0);
        const imaginary = width === 3 ? line.number(field + 2, "Im(F)", 0) : 0;
        if (real !== 0 || imaginary !== 0) points.push({ at: line.number(field, "T", 0), real, imaginary });
      }
    }
    if (points.length === 0) throw new LineFault(record[0].line, "the impedance correction table has no points.");
    points.sort((one, other) => one.at - other.at);
    tables.set(record[0].number(0, "I"), points);
  });
  return tables;
}

/** Interpolates between the table's points, and holds its first and last factor beyond them. */
export function corrected(
  { r, x }: Impedance,
  table: CorrectionTable,
  winding: { readonly ratio: number; readonly degrees: number; readonly controlsAngle: boolean },
): Impedance {
  const last = table[table.length - 1];
  const byAngle = winding.controlsAngle || table[0].at < LEAST_RATIO || last.at > MOST_RATIO;
  const at = byAngle ? winding.degrees : winding.ratio;
  const below = table.findLast((point) => point.at <= at) ?? table[0];
  const above = table.find((point) => point.at > at) ?? last;
  const share = above.at > below.at ? (at - below.at) / (above.at - below.at) : 0;
  const real = below.real + share * (above.real - below.real);
  const imaginary = below.imaginary + share * (above.imaginary - below.imaginary);
  return { r: r * real - x * imaginary, x: r * imaginary + x * real };
}
