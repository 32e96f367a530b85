import type { Place } from "../state/address.ts";
import { SENSOR_KIND_NAMES } from "../ui/format.ts";
import { describeBranch, describeBus, type Network, type Sensor } from "./network.ts";

export interface Match extends Place {
  readonly description: string;
}

const MOST_MATCHES = 8;

/** By id or name: whole matches, then beginnings, then the rest. "branch 7" finds only branches. */
export function findPlaces(text: string, network: Network, sensors: readonly Sensor[]): Match[] {
  const typed = text.trim().toLowerCase();
  if (typed === "") return [];
  const [, onlyPart, rest] = /^(bus|branch|sensor) +(.+)$/.exec(typed) ?? [];
  const ranks: Match[][] = [[], [], []];

  const search = <Item extends { id: string; name?: string | null }>(
    part: Place["part"],
    items: readonly Item[],
    describe: (item: Item) => string,
  ): void => {
    const wanted = part === onlyPart ? [typed, rest] : [typed];
    for (const item of items) {
      let rank = Infinity;
      for (const sought of wanted) rank = Math.min(rank, rankOf(item.id, sought), rankOf(item.name ?? "", sought));
      const matches = ranks.at(rank);
      if (matches && matches.length < MOST_MATCHES) matches.push({ part, id: item.id, description: describe(item) });
    }
  };
  search("bus", network.buses, describeBus);
  search("branch", network.branches, (branch) => describeBranch(network, branch));
  search("sensor", sensors, ({ kind, bus }) => `${SENSOR_KIND_NAMES[kind]} at bus ${bus.id}`);
  return ranks.flat().slice(0, MOST_MATCHES);
}

function rankOf(name: string, sought: string): number {
  const at = name.toLowerCase().indexOf(sought);
  return at < 0 ? Infinity : name.length === sought.length ? 0 : at === 0 ? 1 : 2;
}
