import { quoted } from "../../../grid/checkText.ts";
import { LineFault } from "../../LineFaults.ts";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/**
 * One object of the Common Information Model (CIM), with what all the files say of it. A property goes by its own name,
 * without its class: `r` for `ACLineSegment.r`. A reference is held as the id that it names.
 */
export class CimObject {
  /** Its mRID, without a leading underscore. */
  readonly id: string;
  /** Its class, and where it is defined, or else where it is first described. */
  type: string;
  file: string;
  line: number;
  /** False while files only add to it, as an SSH file does to equipment. */
  isDefined = false;
  private readonly values = new Map<string, string>();
  /** For each property that files disagree on, the later file and its value. */
  private disputes: Map<string, { file: string; value: string }> | undefined;

  constructor(id: string, type: string, file: string, line: number) {
    this.id = id;
    this.type = type;
    this.file = file;
    this.line = line;
  }

  get name(): string | null {
    return this.values.get("name") ?? null;
  }

  /** Such as `ACLineSegment "Quay 1" (8fdc7abd)`. */
  get label(): string {
    const id = quoted(this.id).slice(1, -1);
    return this.name === null ? `${this.type} ${id}` : `${this.type} ${quoted(this.name)} (${id})`;
  }

  set(property: string, value: string, file: string): void {
    const earlier = this.values.get(property);
    if (earlier === undefined) this.values.set(property, value);
    else if (earlier !== value && Number(earlier) !== Number(value))
      (this.disputes ??= new Map()).set(property, { file, value });
  }

  has(property: string): boolean {
    return this.values.has(property);
  }

  /** As the first file has it. */
  text(property: string): string | undefined {
    return this.values.get(property);
  }

  /** For a property on which flows depend, and on which the files must therefore agree. */
  agreed(property: string): string | undefined {
    const rival = this.disputes?.get(property);
    if (rival === undefined) return this.values.get(property);
    const values = `${quoted(rival.value)} after ${quoted(this.values.get(property) ?? "")}`;
    throw this.fault(
      `has a second, different ${property} in ${rival.file}: ${values}. Give one version of each file, for one time`,
    );
  }

  /** An enumeration's member, such as `patl` for `LimitKind.patl`. */
  member(property: string): string | undefined {
    return this.text(property)?.split(".").at(-1);
  }

  /** Without `omitted`, the property is required. */
  number(property: string, omitted?: number): number {
    const text = this.agreed(property);
    if (text === undefined && omitted !== undefined) return omitted;
    if (text === undefined) throw this.fault(`has no ${property}`);
    const value = this.optional(property);
    if (value === undefined) throw this.fault(`has ${property} = ${quoted(text)}, which is not a number`);
    return value;
  }

  /** For a property on which no flow depends. Undefined if it is absent or is no number. */
  optional(property: string): number | undefined {
    const text = this.values.get(property) ?? "";
    return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
  }

  positive(property: string): number {
    const value = this.number(property);
    if (value > 0) return value;
    throw this.fault(`has ${property} = ${value}, which must be above zero`);
  }

  flag(property: string): boolean | undefined {
    const text = this.agreed(property);
    if (text === undefined) return undefined;
    if (/^(true|false|0|1)$/i.test(text)) return /^(true|1)$/i.test(text);
    throw this.fault(`has ${property} = ${quoted(text)}, which is neither true nor false`);
  }

  /** `predicate` is the rest of a sentence about this object. */
  fault(predicate: string): LineFault {
    return new LineFault(this, `${this.label} ${predicate}.`);
  }
}
