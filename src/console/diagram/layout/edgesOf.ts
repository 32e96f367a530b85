import type { Branch, Network } from "../../network/network.ts";

/** The length of a line at the grid's usual voltage. A transformer or a switch, which stays in its yard, gets 1. */
export const LINE_LENGTH = 2;

/** At 400 kV a line spans about five of those at 110 kV. */
const VOLTAGE_EXPONENT = 1.3;

/** The longest line, over the root of the number of buses. A small grid is clearest with lines all alike. */
const LONGEST_SHARE = 0.2;

/**
 * Each branch's two buses and the length to draw it at, in turn. Lines of a higher voltage span greater distances.
 * Drawn as short as the others, they would fold the regions that they join on top of each other.
 */
export function edgesOf({ buses, branches }: Network): Int32Array {
  const levels = buses.flatMap(({ baseKv }) => baseKv || []).sort((a, b) => a - b);
  const usualKv = levels.at(levels.length >> 1) ?? 1;
  const longest = Math.max(LINE_LENGTH, LONGEST_SHARE * Math.sqrt(buses.length));
  const lengthOf = ({ kind, from, to }: Branch): number => {
    const [kv, farKv] = [from, to].map((bus) => buses[bus].baseKv || usualKv);
    if (kind !== "LINE" || kv !== farKv) return 1;
    return Math.round(Math.min(LINE_LENGTH * Math.max(kv / usualKv, 1) ** VOLTAGE_EXPONENT, longest));
  };
  return Int32Array.from(branches.flatMap((branch) => [branch.from, branch.to, lengthOf(branch)]));
}
