// PostgreSQL's binary form of a float8[], all big-endian: the number of dimensions, a flag for nulls, the element type,
// a length and a lower bound for each dimension, then each element after its size. As text, arrays cost ten times more.

/** Ends the name of a selected column that holds this form, and so tells it from other bytes. */
export const FLOATS_SUFFIX = "_floats";

const FLOAT8_TYPE = 701;
const HEADER_BYTES = 20;
const ELEMENT_BYTES = 12;

export function encodeFloats(values: Float64Array): Buffer {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + ELEMENT_BYTES * values.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  [1, 0, FLOAT8_TYPE, values.length, 1].forEach((word, index) => view.setInt32(4 * index, word));
  for (let index = 0, at = HEADER_BYTES; index < values.length; index++, at += ELEMENT_BYTES) {
    view.setInt32(at, Float64Array.BYTES_PER_ELEMENT);
    view.setFloat64(at + 4, values[index]);
  }
  return bytes;
}

/** Reads what `array_send` gives for an array without nulls. An empty one has no dimension, so a shorter header. */
export function decodeFloats(bytes: Buffer): Float64Array {
  const values = new Float64Array(Math.max(0, bytes.length - HEADER_BYTES) / ELEMENT_BYTES);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let index = 0, at = HEADER_BYTES; index < values.length; index++, at += ELEMENT_BYTES) {
    values[index] = view.getFloat64(at + 4);
  }
  return values;
}
