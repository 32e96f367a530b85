import { NO_READING, type Quality, type Reading, readingOf, worstOf } from "../report.ts";
import { TIME_TAG_BYTES } from "./timeTag.ts";

const FLAG = { overflow: 0x01, blocked: 0x10, substituted: 0x20, notTopical: 0x40, invalid: 0x80 };

/** A tap changer on its way between two positions. */
const TRANSIENT = 0x80;

/** A normalised value is a fraction of this, from -1 to just under 1. */
const FULL_SCALE = 2 ** 15;

/** A kind of monitored point, and how its value and quality are laid out. */
export interface PointType {
  readonly name: string;
  readonly bytes: number;
  /** Its type identifications: without a time tag, with the short tag of IEC 101, and with the whole one. */
  readonly ids: readonly number[];
  read(bytes: Buffer): Reading;
}

export interface WritablePointType extends PointType {
  write(reading: Reading): Buffer;
}

const SINGLE_POINT: PointType = {
  name: "single point",
  bytes: 1,
  ids: [1, 2, 30],
  read: ([byte]) => readingOf(byte & 1, qualityOf(byte & 0xf0)),
};

/** Two contacts: 1 is off and 2 is on, while 0 and 3 are a breaker in travel or a broken contact. */
export const DOUBLE_POINT: WritablePointType = {
  name: "double point",
  bytes: 1,
  ids: [3, 4, 31],
  read: ([byte]) => (byte % 4 === 1 || byte % 4 === 2 ? readingOf((byte % 4) - 1, qualityOf(byte & 0xf0)) : NO_READING),
  write: ({ value, quality }) => Buffer.of((value === 0 || value === 1 ? value + 1 : 0) | flagsOf(quality)),
};

export const STEP_POSITION: WritablePointType = {
  name: "step position",
  bytes: 2,
  ids: [5, 6, 32],
  // Seven bits in two's complement.
  read: ([byte, flags]) =>
    readingOf((byte & 0x3f) - (byte & 0x40), worstOf(qualityOf(flags), byte & TRANSIENT ? "SUSPECT" : "GOOD")),
  write: ({ value, quality }) =>
    Buffer.of(value & 0x7f, flagsOf(quality) | (value < -64 || value > 63 ? FLAG.overflow : 0)),
};

const NORMALISED: PointType = {
  name: "normalised",
  bytes: 3,
  ids: [9, 10, 34],
  read: (bytes) => readingOf(bytes.readInt16LE() / FULL_SCALE, qualityOf(bytes[2])),
};

const NORMALISED_WITHOUT_QUALITY: PointType = {
  name: "normalised",
  bytes: 2,
  ids: [21],
  read: (bytes) => readingOf(bytes.readInt16LE() / FULL_SCALE, "GOOD"),
};

const SCALED: PointType = {
  name: "scaled",
  bytes: 3,
  ids: [11, 12, 35],
  read: (bytes) => readingOf(bytes.readInt16LE(), qualityOf(bytes[2])),
};

export const FLOAT: WritablePointType = {
  name: "float",
  bytes: 5,
  ids: [13, 14, 36],
  read: (bytes) => readingOf(bytes.readFloatLE(), qualityOf(bytes[4])),
  write({ value, quality }) {
    const bytes = Buffer.of(0, 0, 0, 0, flagsOf(quality));
    bytes.writeFloatLE(Number.isNaN(value) ? 0 : value);
    return bytes;
  },
};

const TAG_BYTES = [0, 3, TIME_TAG_BYTES];

/** By type identification. */
export const POINT_TYPES: ReadonlyMap<number, { readonly type: PointType; readonly tagBytes: number }> = new Map(
  [SINGLE_POINT, DOUBLE_POINT, STEP_POSITION, NORMALISED, NORMALISED_WITHOUT_QUALITY, SCALED, FLOAT].flatMap((type) =>
    type.ids.map((id, variant) => [id, { type, tagBytes: TAG_BYTES[variant] }] as const),
  ),
);

/** An overflowed value is wrong by any amount. A frozen or hand-entered one may well be near the truth. */
function qualityOf(flags: number): Quality {
  if (flags & (FLAG.invalid | FLAG.overflow)) return "BAD";
  return flags & (FLAG.blocked | FLAG.substituted | FLAG.notTopical) ? "SUSPECT" : "GOOD";
}

function flagsOf(quality: Quality): number {
  return { GOOD: 0, SUSPECT: FLAG.notTopical, BAD: FLAG.invalid }[quality];
}
