import type { Grid } from "./grid.ts";

interface Named {
  readonly id: string;
  readonly name?: string | null;
}

const nameCounts = new WeakMap<object, Map<Named["name"], number>>();

/** Whether an id holds a UUID, with or without its dashes, as those of CGMES do. Nobody knows equipment by one. */
export function isMrid(id: string): boolean {
  return /[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}/i.test(id);
}

/**
 * What a sentence calls one of a list of buses, branches or shunts: its id, or its name in place of an mRID. A name that
 * others share is followed by the start of the mRID, such as "Breaker 1 [8fdc7abd]".
 */
export function labelOf(items: readonly Named[], position: number): string {
  const { id, name } = items[position];
  const called = name?.replace(/\s+/g, " ").trim();
  if (!called || !isMrid(id)) return id;
  return isShared(items, name) ? `${called} [${id.slice(0, 8)}]` : called;
}

/** A node's own name seldom says where it is, so its substation's follows: "Node 12 in Quay". */
export function busLabel({ buses, substations }: Pick<Grid, "buses" | "substations">, bus: number): string {
  const label = labelOf(buses, bus);
  const { id, substation } = buses[bus];
  const site = substation === undefined ? undefined : substations[substation].name?.trim();
  return site && label !== id && !label.includes(site) ? `${label} in ${site}` : label;
}

function isShared(items: readonly Named[], name: Named["name"]): boolean {
  let counts = nameCounts.get(items);
  if (!counts) {
    nameCounts.set(items, (counts = new Map<Named["name"], number>()));
    for (const item of items) counts.set(item.name, (counts.get(item.name) ?? 0) + 1);
  }
  return counts.get(name) !== 1;
}
