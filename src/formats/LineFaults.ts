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

  get any(): boolean {
    return this.faults.any;
  }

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

  /** As `attempt`, for a step without which the reading cannot go on. */
  require<T extends object>(read: () => T): T {
    const result = this.attempt(read);
    this.throwIfAny();
    return result as T;
  }

  throwIfAny(): void {
    this.faults.throwIfAny();
  }
}
