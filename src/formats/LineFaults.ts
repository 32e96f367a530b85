import { Faults, GridtruthError } from "../grid/errors.ts";

/** A line of the one file that is being read, or of one among several. */
export type Place = number | { readonly file: string; readonly line: number };

export function describePlace(place: Place): string {
  return typeof place === "number" ? `line ${place}` : `${place.file} line ${place.line}`;
}

/** A fault that ends the reading of one statement or record. The reader notes it and goes on with the next. */
export class LineFault extends Error {
  readonly place: Place;

  constructor(place: Place, message: string) {
    super(message);
    this.place = place;
  }

  get line(): number {
    return typeof this.place === "number" ? this.place : this.place.line;
  }
}

/** A fault that many lines may share and that one change cures. It is told once for each `cause`. */
export class SharedFault extends LineFault {
  override readonly cause: string;

  constructor(place: Place, cause: string, message: string) {
    super(place, message);
    this.cause = cause;
  }
}

/** More than a message shows. */
const MOST_REMEMBERED = 1000;

/** A file's faults, each under its line number. */
export class LineFaults {
  private readonly faults = new Faults();
  private readonly causes = new Set<string>();
  /** A value that many things depend on, such as a base voltage, fails once for each of them. */
  private readonly told = new Set<string>();
  private readonly prefix: string;

  constructor(fileName?: string) {
    this.prefix = fileName === undefined ? "" : `${fileName} `;
  }

  get any(): boolean {
    return this.faults.any;
  }

  add(place: Place, message: string): void {
    const text = `${this.prefix}${describePlace(place)}: ${message}`;
    if (this.told.has(text)) return;
    if (this.told.size < MOST_REMEMBERED) this.told.add(text);
    this.faults.add(text);
  }

  /** Notes a `LineFault`, and throws anything else again. */
  note(error: unknown): void {
    if (!(error instanceof LineFault)) throw error;
    if (error instanceof SharedFault) {
      if (this.causes.has(error.cause)) return;
      this.causes.add(error.cause);
    }
    this.add(error.place, error.message);
  }

  /** Runs `read`, and notes the `LineFault` that it may throw. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      this.note(error);
      return undefined;
    }
  }

  /** As `attempt`, for a step without which the reading cannot go on. */
  require<T extends object>(read: () => T): T {
    const result = this.attempt(read);
    this.throwIfAny();
    return result as T;
  }

  /** Runs a check whose messages name their own places, and takes over its faults. */
  include<T>(check: () => T): T | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof GridtruthError)) throw error;
      for (const message of error.message.split("\n")) this.faults.add(message);
      return undefined;
    }
  }

  throwIfAny(): void {
    this.faults.throwIfAny();
  }
}
