import { randomUUID } from "node:crypto";

/** Holds a text's place for a moment. It never leaves the process, so no user's string can be taken for it. */
const MARK = randomUUID();

const met: string[] = [];

/** A value that has been written as JSON already, like `JSON.rawJSON` but for a list too. Only `stringify` knows it. */
export class JsonText {
  private readonly text: string;

  constructor(value: unknown) {
    this.text = JSON.stringify(value);
  }

  toJSON(): string {
    met.push(this.text);
    return MARK;
  }
}

export function stringify(value: unknown): string {
  met.length = 0;
  const json = JSON.stringify(value);
  return met.length === 0 ? json : json.replaceAll(`"${MARK}"`, () => met.shift() ?? "null");
}
