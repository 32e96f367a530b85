import { type ErrorCode, GridtruthError } from "../grid/errors.ts";

const CODES: readonly ErrorCode[] = [
  "BAD_USER_INPUT",
  "NOT_FOUND",
  "CONFLICT",
  "UNAUTHENTICATED",
  "FORBIDDEN",
  "TOO_LARGE",
  "OVERLOADED",
];

export interface AnswerError {
  readonly message: string;
  readonly extensions?: Readonly<Record<string, unknown>>;
}

export interface Answer<Data> {
  readonly data?: Data | null;
  readonly errors?: readonly AnswerError[];
}

/** An answer's data. Part of an answer is never passed off as the whole: any error is thrown. */
export function dataOf<Data>({ data, errors = [] }: Answer<Data>, server: URL): Data {
  if (errors.length === 0 && data) return data;
  throw errorOf(errors, server);
}

export function errorOf(errors: readonly AnswerError[], server: URL): GridtruthError {
  const { code: stated, ...details } = errors.at(0)?.extensions ?? {};
  const message = errors.map((error) => error.message).join("\n");
  const code = CODES.find((known) => known === stated);
  if (code) return new GridtruthError(code, message, details);
  return new GridtruthError("OVERLOADED", `The server at ${server.origin} failed: ${message}`, { failed: true });
}

/** Like a busy server, one that is down may do better later. Whether it carried out the request is not known. */
export function unanswered(message: string): GridtruthError {
  return new GridtruthError("OVERLOADED", message, { unanswered: true });
}
