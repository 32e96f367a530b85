export type ErrorCode =
  "BAD_USER_INPUT" | "NOT_FOUND" | "CONFLICT" | "UNAUTHENTICATED" | "FORBIDDEN" | "TOO_LARGE" | "OVERLOADED";

/** A failure that the caller can cure. Its message is safe to show, and names the thing, the place and the cure. */
export class GridtruthError extends Error {
  readonly code: ErrorCode;
  /** Facts for programs, such as a time to retry. */
  readonly details: Readonly<Record<string, unknown>>;

  constructor(code: ErrorCode, message: string, details: Readonly<Record<string, unknown>> = {}) {
    super(message);
    this.name = "GridtruthError";
    this.code = code;
    this.details = details;
  }
}

/** Enough to show the pattern in a large input that is wrong throughout. */
const MOST_FAULTS_SHOWN = 100;

/** Gathers all of an input's faults, so that they are reported together. */
export class Faults {
  private readonly shown: string[] = [];
  private count = 0;

  add(message: string): void {
    if (++this.count <= MOST_FAULTS_SHOWN) this.shown.push(message);
  }

  get any(): boolean {
    return this.count > 0;
  }

  throwIfAny(code: ErrorCode = "BAD_USER_INPUT"): void {
    if (!this.any) return;
    const hidden = this.count - this.shown.length;
    const lines = hidden > 0 ? [...this.shown, `There are ${hidden} more faults.`] : this.shown;
    throw new GridtruthError(code, lines.join("\n"), { faults: this.shown });
  }
}
