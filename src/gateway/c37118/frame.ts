import { hex, ProtocolError } from "../frames.ts";

const SYNC = 0xaa;
const HEADER_BYTES = 14;
const CHECKSUM_BYTES = 2;

export const MOST_BODY_BYTES = 0xffff - HEADER_BYTES - CHECKSUM_BYTES;

/** By their number in a frame's second byte. */
const FRAME_TYPES = ["data", "header", "CFG-1", "CFG-2", "command", "CFG-3"] as const;
export type FrameType = (typeof FRAME_TYPES)[number];

/** What may be asked of a PMU. None of them changes it. */
export const COMMAND = { stop: 1, start: 2, header: 3, "CFG-1": 4, "CFG-2": 5, "CFG-3": 6 };

/** A frame of IEEE C37.118.2. */
export interface Frame {
  readonly type: FrameType;
  /** Names the stream. */
  readonly idCode: number;
  /** Since 1970 UTC. */
  readonly seconds: number;
  /** Of a second, in the configuration's time base. */
  readonly fraction: number;
  /** 0 for a locked clock; n up to 11 for one within 10^(n - 10) s; 15 for a failed one. */
  readonly timeQuality: number;
  readonly body: Buffer;
}

export function frameSize(bytes: Buffer): number | null {
  if (bytes.length > 0 && bytes[0] !== SYNC) {
    throw new ProtocolError(`a frame starts with ${hex(bytes[0])}, where C37.118 has ${hex(SYNC)}`);
  }
  if (bytes.length < 4) return null;
  const size = bytes.readUInt16BE(2);
  if (size < HEADER_BYTES + CHECKSUM_BYTES) throw new ProtocolError(`a frame has the size ${size}`);
  return size;
}

export function decodeFrame(bytes: Buffer): Frame {
  const end = bytes.length - CHECKSUM_BYTES;
  if (checksum(bytes.subarray(0, end)) !== bytes.readUInt16BE(end))
    throw new ProtocolError("a frame fails its checksum");
  const type = FRAME_TYPES.at(bytes[1] >> 4);
  if (!type) throw new ProtocolError(`a frame has the unknown type ${bytes[1] >> 4}`);
  return {
    type,
    idCode: bytes.readUInt16BE(4),
    seconds: bytes.readUInt32BE(6),
    timeQuality: bytes[10] & 0x0f,
    fraction: bytes.readUIntBE(11, 3),
    body: bytes.subarray(HEADER_BYTES, end),
  };
}

export function encodeFrame({ type, idCode, seconds, fraction, timeQuality, body }: Frame): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES + body.length + CHECKSUM_BYTES);
  const end = bytes.length - CHECKSUM_BYTES;
  // Version 1 is what devices of both editions take. Only CFG-3 is new in version 2.
  bytes.set([SYNC, (FRAME_TYPES.indexOf(type) << 4) | (type === "CFG-3" ? 2 : 1)]);
  bytes.writeUInt16BE(bytes.length, 2);
  bytes.writeUInt16BE(idCode, 4);
  bytes.writeUInt32BE(seconds, 6);
  bytes.writeUInt32BE(timeQuality * 2 ** 24 + fraction, 10);
  bytes.set(body, HEADER_BYTES);
  bytes.writeUInt16BE(checksum(bytes.subarray(0, end)), end);
  return bytes;
}

export function encodeCommand(idCode: number, command: keyof typeof COMMAND): Buffer {
  const [seconds, body] = [Math.floor(Date.now() / 1000), Buffer.of(0, COMMAND[command])];
  return encodeFrame({ type: "command", idCode, seconds, fraction: 0, timeQuality: 0, body });
}

/** CRC-CCITT: the polynomial x¹⁶ + x¹² + x⁵ + 1, started from all ones, a byte at a time. */
function checksum(bytes: Buffer): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    const top = (crc >> 8) ^ byte;
    const quotient = top ^ (top >> 4);
    crc = ((crc << 8) ^ (quotient << 12) ^ (quotient << 5) ^ quotient) & 0xffff;
  }
  return crc;
}
