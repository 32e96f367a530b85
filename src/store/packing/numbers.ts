// A number is stored in 8 bytes as it is (IEEE 754, big-endian), or rounded to 2, 3 or 4. The first of those holds the
// sign and a 7-bit exponent e, and the others a fraction f: the number is ±(1 + f) · 2^(e − 64). An exponent of 0
// stands for zero, and 127 for NaN. `exact_at` and `rounded_at` in the migrations read the same two forms.

/** Bytes. The largest error is 0.2% of the number with 2, 8 in a million with 3, and 3 in a hundred million with 4. */
export type Width = 2 | 3 | 4 | 8;

const NOT_A_NUMBER = 127;
const EXPONENT_SHIFT = 1023 - 64;

const bits = new DataView(new ArrayBuffer(8));
const POWERS = Float64Array.from({ length: 128 }, (_, exponent) => 2 ** (exponent - 64));
POWERS[0] = 0;
POWERS[NOT_A_NUMBER] = NaN;

/** Writes each value `stride` bytes after the last, from `start` on. Rounding takes what is out of range to its edge. */
export function writeNumbers(view: DataView, start: number, stride: number, width: Width, values: Float64Array): void {
  if (width === 8) {
    for (let index = 0; index < values.length; index++) view.setFloat64(start + index * stride, values[index]);
    return;
  }
  const fractionBits = 8 * (width - 1);
  const largest = (NOT_A_NUMBER << fractionBits) - 1;
  for (let index = 0, at = start; index < values.length; index++, at += stride) {
    bits.setFloat64(0, values[index]);
    const high = bits.getInt32(0);
    const exponent = ((high >>> 20) & 0x7ff) - EXPONENT_SHIFT;
    let code = 0;
    if (Number.isNaN(values[index])) code = NOT_A_NUMBER << fractionBits;
    else if (exponent > 0) {
      // The fraction's first 28 bits, rounded. One that rounds up to 1 carries into the exponent.
      const fraction = ((high & 0xfffff) << 8) | bits.getUint8(4);
      const rounded = ((fraction >> (27 - fractionBits)) + 1) >> 1;
      code = Math.min(Math.min(exponent, NOT_A_NUMBER) * (1 << fractionBits) + rounded, largest);
      if (high < 0) code |= 0x80 << fractionBits;
    }
    for (let byte = width - 1; byte >= 0; byte--, code >>= 8) view.setUint8(at + byte, code);
  }
}

export function readNumbers(view: DataView, start: number, stride: number, width: Width, count: number): Float64Array {
  const values = new Float64Array(count);
  if (width === 8) {
    for (let index = 0; index < count; index++) values[index] = view.getFloat64(start + index * stride);
    return values;
  }
  const unit = 1 / 256 ** (width - 1);
  for (let index = 0, at = start; index < count; index++, at += stride) {
    const first = view.getUint8(at);
    let fraction = 0;
    for (let byte = 1; byte < width; byte++) fraction = (fraction << 8) | view.getUint8(at + byte);
    const size = (1 + fraction * unit) * POWERS[first & 0x7f];
    values[index] = first > 0x7f ? -size : size;
  }
  return values;
}
