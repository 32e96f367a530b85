const indexes = new WeakMap<object, ReadonlyMap<string, number>>();

/** The position of each id in a list of buses, branches or sensors. Worked out once for each list. */
export function positionsOf(items: readonly { readonly id: string }[]): ReadonlyMap<string, number> {
  let index = indexes.get(items);
  if (!index) indexes.set(items, (index = new Map(items.map(({ id }, position) => [id, position]))));
  return index;
}

const byBus = new WeakMap<object, ReadonlyMap<number, readonly number[]>>();

/** The positions of those in a list of shunts or injectors that are at a bus. Worked out once for each list. */
export function positionsAt(items: readonly { readonly bus: number }[], bus: number): readonly number[] {
  let index = byBus.get(items);
  if (!index) {
    const groups = new Map<number, number[]>();
    items.forEach((item, position) => {
      if (!groups.get(item.bus)?.push(position)) groups.set(item.bus, [position]);
    });
    byBus.set(items, (index = groups));
  }
  return index.get(bus) ?? [];
}

/** Gives the positions of those in a list that pass a test. Worked out once for each list. */
export function positionsWhere<Item>(passes: (item: Item) => boolean): (items: readonly Item[]) => readonly number[] {
  const known = new WeakMap<object, readonly number[]>();
  return (items) => {
    let positions = known.get(items);
    if (!positions) known.set(items, (positions = [...items.keys()].filter((position) => passes(items[position]))));
    return positions;
  };
}
