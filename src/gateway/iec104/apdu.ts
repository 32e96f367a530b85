import { hex, ProtocolError } from "../frames.ts";

const START = 0x68;
const CONTROL_BYTES = 4;

/** The most that a frame's length byte may say. */
const LONGEST = 253;
export const MOST_ASDU_BYTES = LONGEST - CONTROL_BYTES;

/** Sequence numbers have 15 bits, and wrap. */
export const SEQUENCE_MODULUS = 2 ** 15;

const FUNCTIONS = {
  "STARTDT act": 0x07,
  "STARTDT con": 0x0b,
  "STOPDT act": 0x13,
  "STOPDT con": 0x23,
  "TESTFR act": 0x43,
  "TESTFR con": 0x83,
};
export type ControlFunction = keyof typeof FUNCTIONS;

/** A frame of IEC 60870-5-104: numbered information, an acknowledgement of it, or control of the link. */
export type Apdu =
  | { readonly format: "I"; readonly sent: number; readonly received: number; readonly asdu: Buffer }
  | { readonly format: "S"; readonly received: number }
  | { readonly format: "U"; readonly control: ControlFunction };

export function apduSize(bytes: Buffer): number | null {
  if (bytes.length > 0 && bytes[0] !== START) {
    throw new ProtocolError(`a frame starts with ${hex(bytes[0])}, where IEC 104 has ${hex(START)}`);
  }
  if (bytes.length < 2) return null;
  if (bytes[1] < CONTROL_BYTES || bytes[1] > LONGEST) throw new ProtocolError(`a frame has the length ${bytes[1]}`);
  return 2 + bytes[1];
}

export function decodeApdu(frame: Buffer): Apdu {
  const [first, second] = [frame.readUInt16LE(2), frame.readUInt16LE(4)];
  const asdu = frame.subarray(2 + CONTROL_BYTES);
  if (second % 2 === 0) {
    if (first % 2 === 0) return { format: "I", sent: first / 2, received: second / 2, asdu };
    if (first === 1 && asdu.length === 0) return { format: "S", received: second / 2 };
    const control = (Object.keys(FUNCTIONS) as ControlFunction[]).find((name) => FUNCTIONS[name] === first);
    if (control && second === 0 && asdu.length === 0) return { format: "U", control };
  }
  throw new ProtocolError(`a frame of ${frame.length} bytes has the control field ${frame.toString("hex", 2, 6)}`);
}

export function encodeApdu(apdu: Apdu): Buffer {
  const asdu = apdu.format === "I" ? apdu.asdu : Buffer.alloc(0);
  const head = Buffer.of(START, CONTROL_BYTES + asdu.length, 0, 0, 0, 0);
  head.writeUInt16LE(apdu.format === "I" ? 2 * apdu.sent : apdu.format === "S" ? 1 : FUNCTIONS[apdu.control], 2);
  if (apdu.format !== "U") head.writeUInt16LE(2 * apdu.received, 4);
  return Buffer.concat([head, asdu]);
}
