import { quoted } from "./checkText.ts";
import { GridtruthError } from "./errors.ts";

const RFC_3339 = /^(\d{4}-\d\d-\d\d)[Tt ]((?:[01]\d|2[0-3]):\d\d:\d\d)(\.\d+)?([Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)?$/;

/** The instants that RFC 3339 can write in UTC and PostgreSQL can read. */
export const EARLIEST_TIME = Date.parse("0001-01-01T00:00:00.000Z");
export const LATEST_TIME = Date.parse("9999-12-31T23:59:59.999Z");

/** An instant in milliseconds since 1970 UTC, or why it is none, as the end of a sentence. */
export function readTime(time: string | number): number | { readonly fault: string } {
  if (typeof time === "number") {
    const valid = Number.isInteger(time) && time >= EARLIEST_TIME && time <= LATEST_TIME;
    return valid ? time : { fault: "is not a whole millisecond in the years 1 to 9999" };
  }
  const parts = RFC_3339.exec(time);
  if (!parts) return { fault: "is not in RFC 3339 form; write it like 2025-03-03T14:05:00Z" };
  const [, date, clock, fraction = "", offset = ""] = parts;
  if (!offset) return { fault: "has no offset; end it with Z for UTC, or with one such as +01:00" };
  const instant = Date.parse(`${date}T${clock}${fraction.slice(0, 4)}${offset.toUpperCase()}`);
  // Date.parse takes 30 February for a day in March.
  const exists = !Number.isNaN(instant) && new Date(date).getUTCDate() === Number(date.slice(-2));
  return exists ? readTime(instant) : { fault: "is not a date and time that exists" };
}

/** The instant in an argument called `name`, in milliseconds since 1970 UTC. */
export function checkTime(text: string, name: string): number {
  const time = readTime(text);
  if (typeof time === "number") return time;
  throw new GridtruthError("BAD_USER_INPUT", `The time ${quoted(text)} in \`${name}\` ${time.fault}.`);
}

export function formatTime(time: number): string {
  return new Date(time).toISOString();
}
