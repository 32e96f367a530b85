// GraphQL's Float carries neither NaN, which stands for "not determined" inside, nor infinity.

export function orNull(value: number | null | undefined): number | null {
  return value != null && Number.isFinite(value) ? value : null;
}

/** For a score or a test statistic, which an absurd reading can drive past any number. */
export function bounded(value: number): number {
  return Number.isFinite(value) ? value : Number.MAX_VALUE;
}

export function listOf(length: number, valueAt: (index: number) => number): (number | null)[] {
  const list = new Array<number | null>(length);
  for (let index = 0; index < length; index++) list[index] = orNull(valueAt(index));
  return list;
}

export function scaledList(values: Float64Array, factor = 1): (number | null)[] {
  return listOf(values.length, (index) => values[index] * factor);
}
