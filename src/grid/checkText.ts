/** Longer than any tag in a SCADA system, and short enough for an index entry. */
const LONGEST_ID = 256;

/** Enough to recognise what was sent. */
const LONGEST_QUOTE = 80;

/** Takes what is wrong with one item of an input, as the end of a sentence about it. */
export type Report = (fault: string) => void;

/** A caller's text for use in a message: on one line, with control characters spelt out, and cut short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** Why PostgreSQL would refuse or change this text, as the end of a sentence; null if it would keep it as it is. */
export function textFault(text: string): string | null {
  if (text.includes("\0")) return "holds a NUL character, which cannot be stored";
  if (/\p{Surrogate}/u.test(text)) return "holds half of a UTF-16 surrogate pair, which cannot be stored";
  return null;
}

/** Why this text cannot be an id, as the end of a sentence; null if it can. */
export function idFault(id: string): string | null {
  if (id.trim() === "") return "is blank";
  if (id.length > LONGEST_ID) return `is longer than ${LONGEST_ID} characters`;
  return textFault(id);
}
