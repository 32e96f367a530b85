const indexes = new WeakMap<object, ReadonlyMap<string, number>>();

/** The position of each id in a list of buses, branches or sensors. Worked out once for each list. */
export function positionsOf(items: readonly { readonly id: string }[]): ReadonlyMap<string, number> {
  let index = indexes.get(items);
  if (!index) indexes.set(items, (index = new Map(items.map(({ id }, position) => [id, position]))));
  return index;
}
