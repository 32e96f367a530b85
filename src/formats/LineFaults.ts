import { Faults } from "../grid/errors.ts";

/** A fault that ends the reading of one statement or record. The reader notes it and goes on with the next. */
export class LineFault extends Error {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }
}

/** A file's faults, each under its line number. */
export class LineFaults {
  private readonly faults = new Faults();

  add(line: number, message: string): void {
    this.faults.add(`line ${line}: ${message}`);
  }

  /** Runs `read`, and notes the `LineFault` that it may throw. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      this.add(error.line, error.message);
      return undefined;
    }
  }

  throwIfAny(): void {
    this.faults.throwIfAny();
  }
}

/** Enough to recognise a field, and little enough that one runaway line cannot flood a message. */
const MOST_CHARACTERS_QUOTED = 60;

/** A file's own text, fit to stand in a message: quoted, cut short, and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > MOST_CHARACTERS_QUOTED ? `${text.slice(0, MOST_CHARACTERS_QUOTED)}…` : text);
}
