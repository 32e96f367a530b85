import fc from "fast-check";
import { expect } from "vitest";
import { GridtruthError } from "../../src/grid/errors.ts";

const FRAGMENTS = [
  ..."[](){};,:'\"/%\\=-*^.\n\t \0é0Q",
  ...[
    "...",
    "1e999",
    "-1",
    "99999999999",
    "1e-320",
    "NaN",
    "null",
    "true",
    "end",
    "if ",
    "%{\n",
    "__proto__",
    "[[[[[[",
  ],
];

const share = fc.noBias(fc.nat(9999)).map((step) => step / 10_000);
const at = (items: { length: number }, part: number) => Math.floor(part * items.length);

const blow = fc
  .tuple(fc.nat(5), share, share, fc.constantFrom(...FRAGMENTS))
  .map(([kind, here, there, fragment]) => (text: string): string => {
    const lines = text.split("\n");
    const [one, other, cut] = [at(lines, here), at(lines, there), at(text, here)];
    return [
      () => text.slice(0, cut),
      () => lines.toSpliced(one, 1).join("\n"),
      () => lines.with(one, lines[other]).with(other, lines[one]).join("\n"),
      () => text.slice(0, cut) + fragment + text.slice(cut),
      () => text.slice(0, cut) + text.slice(cut + 1 + at({ length: 20 }, there)),
      () => text.slice(0, cut) + text.slice(cut).replace(/\d[\d.]*/, () => fragment),
    ][kind]();
  });

/** The text after it has been cut, shuffled or corrupted a few times. */
export function damaged(text: string) {
  return fc
    .array(blow, { minLength: 1, maxLength: 4 })
    .map((blows) => blows.reduce((left, strike) => strike(left), text));
}

export function expectClearFault(error: unknown) {
  if (!(error instanceof GridtruthError)) throw error;
  expect(error.code).toBe("BAD_USER_INPUT");
  for (const fault of error.message.split("\n")) expect(fault).toMatch(/\bline [1-9]\d*: |^There are \d+ more faults/);
}
