import { readNumbers, type Width, writeNumbers } from "./numbers.ts";

/** Four rows of `pages` with this much in each fill one of PostgreSQL's blocks. */
const PAGE_BYTES = 1976;

/** The numbers of one bus, branch or sensor side by side, so that they can be read without those of the others. */
export class RecordLayout<Field extends string> {
  readonly widths: Readonly<Record<Field, Width>>;
  readonly offsets: Readonly<Record<Field, number>>;
  readonly recordBytes: number;
  readonly recordsPerPage: number;
  private readonly fields: readonly Field[];

  constructor(widths: Record<Field, Width>) {
    this.widths = widths;
    this.fields = Object.keys(widths) as Field[];
    let end = 0;
    this.offsets = this.byField((field) => (end += widths[field]) - widths[field]);
    this.recordBytes = end;
    this.recordsPerPage = Math.floor(PAGE_BYTES / end);
  }

  /** The columns have one length. */
  pack(columns: Readonly<Record<Field, Float64Array>>): Uint8Array {
    const bytes = new Uint8Array(columns[this.fields[0]].length * this.recordBytes);
    const view = new DataView(bytes.buffer);
    for (const field of this.fields) {
      writeNumbers(view, this.offsets[field], this.recordBytes, this.widths[field], columns[field]);
    }
    return bytes;
  }

  unpack(bytes: Uint8Array): Record<Field, Float64Array> {
    return this.byField((field) => this.column(bytes, field));
  }

  column(bytes: Uint8Array, field: Field): Float64Array {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return readNumbers(
      view,
      this.offsets[field],
      this.recordBytes,
      this.widths[field],
      bytes.length / this.recordBytes,
    );
  }

  private byField<Value>(valueOf: (field: Field) => Value): Record<Field, Value> {
    return Object.fromEntries(this.fields.map((field) => [field, valueOf(field)])) as Record<Field, Value>;
  }
}
