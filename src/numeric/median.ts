/** NaN for no values. A NaN among them counts as infinite. */
export function median(values: ArrayLike<number>): number {
  if (values.length === 0) return NaN;
  // Not a typed array: while a large heap is being marked, making one costs milliseconds.
  const copy: number[] = [];
  for (let at = 0; at < values.length; at++) copy.push(Number.isNaN(values[at]) ? Infinity : values[at]);
  return (select(copy, (copy.length - 1) >> 1) + select(copy, copy.length >> 1)) / 2;
}

/** Hoare's selection of the value that sorting would put at `rank`. It reorders the values. */
function select(values: number[], rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const kept = values[left];
      values[left++] = values[right];
      values[right--] = kept;
    }
    if (right < rank) low = left;
    if (left > rank) high = right;
  }
  return values[rank];
}
