import { ProtocolError } from "../frames.ts";
import type { Reading } from "../report.ts";
import { MOST_ASDU_BYTES } from "./apdu.ts";
import { POINT_TYPES, type PointType, type WritablePointType } from "./pointTypes.ts";
import { encodeTimeTag, TIME_TAG_BYTES, type TimeTags } from "./timeTag.ts";

export const END_OF_INITIALISATION = 70;
export const INTERROGATION = 100;

/** Causes of transmission. */
export const CAUSE = {
  spontaneous: 3,
  activation: 6,
  confirmation: 7,
  termination: 10,
  remoteCommand: 11,
  localCommand: 12,
  interrogated: 20,
  unknownType: 44,
  unknownCause: 45,
  unknownCommonAddress: 46,
};

/** The common address that every station answers to. */
export const BROADCAST = 0xffff;

/** The qualifier of a general interrogation, as against one of a group. */
const WHOLE_STATION = 20;

const HEADER_BYTES = 6;
const ADDRESS_BYTES = 3;
const NEGATIVE = 0x40;
const TEST = 0x80;

/** The objects have consecutive addresses, and only the first is given. */
const SEQUENCE = 0x80;

/** The content of an information frame: some objects of one type from one station, and why they are sent. */
export interface Asdu {
  readonly typeId: number;
  readonly cause: number;
  readonly negative: boolean;
  readonly test: boolean;
  readonly commonAddress: number;
  /** Empty for a type that holds no measurement or status. */
  readonly points: readonly Point[];
}

export interface Point extends Reading {
  readonly address: number;
  readonly type: PointType;
  /** Null without a whole and valid time tag. */
  readonly time: number | null;
}

export function decodeAsdu(bytes: Buffer, tags: TimeTags): Asdu {
  if (bytes.length < HEADER_BYTES) throw new ProtocolError(`an information frame holds only ${bytes.length} bytes`);
  return {
    typeId: bytes[0],
    cause: bytes[2] & 0x3f,
    negative: (bytes[2] & NEGATIVE) !== 0,
    test: (bytes[2] & TEST) !== 0,
    commonAddress: bytes.readUInt16LE(4),
    points: decodePoints(bytes, tags),
  };
}

function decodePoints(bytes: Buffer, tags: TimeTags): Point[] {
  const layout = POINT_TYPES.get(bytes[0]);
  const [count, inSequence] = [bytes[1] & 0x7f, (bytes[1] & SEQUENCE) !== 0];
  if (!layout || count === 0) return [];
  const { type, tagBytes } = layout;
  const stride = type.bytes + tagBytes + (inSequence ? 0 : ADDRESS_BYTES);
  const size = HEADER_BYTES + count * stride + (inSequence ? ADDRESS_BYTES : 0);
  if (bytes.length !== size) {
    throw new ProtocolError(`${count} objects of type ${bytes[0]} take ${size} bytes, and came in ${bytes.length}`);
  }
  return Array.from({ length: count }, (_, index) => {
    const start = HEADER_BYTES + ADDRESS_BYTES + index * stride;
    const address = inSequence
      ? bytes.readUIntLE(HEADER_BYTES, ADDRESS_BYTES) + index
      : bytes.readUIntLE(start - ADDRESS_BYTES, ADDRESS_BYTES);
    const time = tagBytes === TIME_TAG_BYTES ? tags.read(bytes.subarray(start + type.bytes)) : null;
    const { value, quality } = type.read(bytes.subarray(start));
    return { address, type, time, value, quality };
  });
}

/** A general interrogation, or with another cause an outstation's answer to one. */
export function encodeInterrogation(commonAddress: number, cause: number = CAUSE.activation): Buffer {
  return Buffer.concat([header(INTERROGATION, 1, cause, commonAddress), Buffer.of(0, 0, 0, WHOLE_STATION)]);
}

/** A request sent back as refused. */
export function encodeRefusal(request: Buffer, cause: number): Buffer {
  return Buffer.from(request).fill(cause | NEGATIVE, 2, 3);
}

/** As many ASDUs as the points need. With a time they are spontaneous; without, they answer an interrogation. */
export function* encodePoints(
  commonAddress: number,
  type: WritablePointType,
  points: readonly (Reading & { readonly address: number })[],
  time?: number,
): Generator<Buffer> {
  const [typeId, cause, tag] =
    time === undefined
      ? [type.ids[0], CAUSE.interrogated, Buffer.alloc(0)]
      : [type.ids[2], CAUSE.spontaneous, encodeTimeTag(time)];
  const most = Math.floor((MOST_ASDU_BYTES - HEADER_BYTES) / (ADDRESS_BYTES + type.bytes + tag.length));
  for (let first = 0; first < points.length; first += most) {
    const some = points.slice(first, first + most);
    const objects = some.flatMap((point) => {
      const address = Buffer.of(point.address, point.address >> 8, point.address >> 16);
      return [address, type.write(point), tag];
    });
    yield Buffer.concat([header(typeId, some.length, cause, commonAddress), ...objects]);
  }
}

function header(typeId: number, count: number, cause: number, commonAddress: number): Buffer {
  return Buffer.of(typeId, count, cause, 0, commonAddress, commonAddress >> 8);
}
