// Nearly every tick has one observable island, of all the buses that are not unobservable. Its list is not stored.

/** The first `size` buses that are not among the unobservable. */
export function theRest(size: number, unobservable: readonly number[]): number[] {
  const left = new Set(unobservable);
  const buses: number[] = [];
  for (let bus = 0; buses.length < size; bus++) if (!left.has(bus)) buses.push(bus);
  return buses;
}

export function isTheRest(islands: readonly (readonly number[])[], unobservable: readonly number[]): boolean {
  return islands.length === 1 && theRest(islands[0].length, unobservable).every((bus, at) => bus === islands[0][at]);
}
