/** The few entries of an array that are not what can be worked out from other things. */
export interface Exceptions {
  readonly places: readonly number[];
  readonly values: Float64Array;
}

/** An entry within `tolerance` of the expected one, as a share of its size or of 1, is no exception. */
export function exceptionsTo(expected: Float64Array, actual: Float64Array, tolerance = 0): Exceptions {
  const places: number[] = [];
  for (let place = 0; place < expected.length; place++) {
    const value = actual[place];
    const usual = expected[place];
    if (value === usual || Math.abs(value - usual) <= tolerance * Math.max(1, Math.abs(usual))) continue;
    if (!Number.isNaN(value) || !Number.isNaN(usual)) places.push(place);
  }
  return { places, values: Float64Array.from(places, (place) => actual[place]) };
}

export function withExceptions(expected: Float64Array, { places, values }: Exceptions): Float64Array {
  const actual = expected.slice();
  places.forEach((place, index) => (actual[place] = values[index]));
  return actual;
}
