// A number is stored in 8 bytes as it is (IEEE 754, big-endian), or rounded to 2, 3 or 4. The first of those holds the
// sign and a 7-bit exponent e, and the others a fraction f: the number is ±(1 + f) · 2^(e − 64). An exponent of 0
// stands for zero, and 127 for NaN. `exact_at` and `rounded_at` in the migrations read the same two forms.

/** Bytes. The largest error is 0.2% of the number with 2, 8 in a million with 3, and 3 in a hundred million with 4. */
export type Width = 2 | 3 | 4 | 8;

const NOT_A_NUMBER = 127;
const EXPONENT_SHIFT = 1023 - 64;

/** ±2^(e − 64), by a rounded number's first byte. */
const POWERS = Float64Array.from({ length: 256 }, (_, first) => {
  const exponent = first & 0x7f;
  if (exponent === 0 || exponent === NOT_A_NUMBER) return exponent === 0 ? 0 : NaN;
  return (first > 0x7f ? -1 : 1) * 2 ** (exponent - 64);
});

/** Writes each value `stride` bytes after the last, from `start` on. Rounding takes what is out of range to its edge. */
export function writeNumbers(view: DataView, start: number, stride: number, width: Width, values: Float64Array): void {
  if (width === 8) {
    for (let index = 0; index < values.length; index++) view.setFloat64(start + index * stride, values[index]);
    return;
  }
  // Little-endian, as WebAssembly has them too.
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const fractionBits = 8 * (width - 1);
  const largest = (NOT_A_NUMBER << fractionBits) - 1;
  for (let index = 0, at = start; index < values.length; index++, at += stride) {
    const high = words[2 * index + 1];
    const exponent = ((high >>> 20) & 0x7ff) - EXPONENT_SHIFT;
    let code = 0;
    if (Number.isNaN(values[index])) code = NOT_A_NUMBER << fractionBits;
    else if (exponent > 0) {
      // The fraction's first 28 bits, rounded. One that rounds up to 1 carries into the exponent.
      const fraction = ((high & 0xfffff) << 8) | (words[2 * index] >>> 24);
      const rounded = ((fraction >> (27 - fractionBits)) + 1) >> 1;
      code = Math.min(Math.min(exponent, NOT_A_NUMBER) * (1 << fractionBits) + rounded, largest);
      code |= (high >>> 31) << (fractionBits + 7);
    }
    if (width === 4) view.setInt32(at, code);
    else view.setUint16(at + width - 2, code);
    if (width === 3) view.setUint8(at, code >> 16);
  }
}

export function readNumbers(view: DataView, start: number, stride: number, width: Width, count: number): Float64Array {
  const values = new Float64Array(count);
  if (width === 8) {
    for (let index = 0; index < count; index++) values[index] = view.getFloat64(start + index * stride);
    return values;
  }
  // Not a power, which V8 would work out again for each number.
  const unit = 1 / (1 << (8 * (width - 1)));
  for (let index = 0, at = start; index < count; index++, at += stride) {
    const fraction =
      width === 2 ? view.getUint8(at + 1) : width === 3 ? view.getUint16(at + 1) : view.getInt32(at) & 0xffffff;
    values[index] = (1 + fraction * unit) * POWERS[view.getUint8(at)];
  }
  return values;
}
