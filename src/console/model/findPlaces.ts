import type { Place } from "../state/address.ts";
import { APPLIANCE_KIND_NAMES, labelOf, type Named, shuntKindOf } from "./Names.ts";
import type { Model } from "./useModel.ts";

export interface Match {
  /** For a load, a generator or a bank, its bus. */
  readonly place: Place;
  readonly kind: string;
  readonly label: string;
  readonly description: string;
}

const MOST_MATCHES = 8;

/** A part of a longer id is found only from this length on, or "2" would find nearly every mRID. */
const [LONG_ID, SHORTEST_PART] = [20, 6];

/** By name or id: whole matches, then beginnings, then the rest. "branch 7" finds only branches. */
export function findPlaces(text: string, { network, sensors = [], names }: Model): Match[] {
  const typed = text.trim().toLowerCase();
  if (typed === "") return [];
  const [, onlyPart, rest] = /^(substation|bus|branch|sensor) +(.+)$/.exec(typed) ?? [];
  const ranks: Match[][] = [[], [], []];

  const consider = ({ id, name }: Named, wanted: readonly string[], matchOf: () => Match): void => {
    const ranksOf = (sought: string): number[] => [
      id.length >= LONG_ID && sought.length < SHORTEST_PART && name ? Infinity : rankOf(id, sought),
      rankOf(name ?? "", sought),
    ];
    const matches = ranks.at(Math.min(...wanted.flatMap(ranksOf)));
    if (matches && matches.length < MOST_MATCHES) matches.push(matchOf());
  };
  const search = (part: Place["part"], items: readonly Named[]): void => {
    for (const { id, name } of items) {
      const place = { part, id };
      consider({ id, name: name ?? names.label(place) }, part === onlyPart ? [typed, rest] : [typed], () => ({
        place,
        kind: part,
        label: names.label(place),
        description: names.describe(place) ?? "",
      }));
    }
  };
  search("substation", network.substations);
  search("bus", network.buses);
  search("branch", network.branches);
  for (const { id, shunts, appliances } of network.buses) {
    const place = { part: "bus", id } as const;
    for (const item of [...shunts, ...appliances]) {
      if (!item.name) continue;
      const named = { id: item.id ?? "", name: item.name };
      const kind = "kind" in item ? APPLIANCE_KIND_NAMES[item.kind] : shuntKindOf(item);
      consider(named, [typed], () => ({
        place,
        kind,
        label: labelOf(named),
        description: `at ${names.phrase(place)}`,
      }));
    }
  }
  search("sensor", sensors);
  return ranks.flat().slice(0, MOST_MATCHES);
}

function rankOf(name: string, sought: string): number {
  const at = name.toLowerCase().indexOf(sought);
  return at < 0 ? Infinity : name.length === sought.length ? 0 : at === 0 ? 1 : 2;
}
