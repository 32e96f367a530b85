import { levelOf } from "../colouring.ts";
import type { Link, Sheet } from "../sheet.ts";

/** The length of a line at the grid's usual voltage. A transformer or a switch, which stays in its yard, gets 1. */
export const LINE_LENGTH = 2;

/** On a sheet of so few, there is room to draw a transformer as long as a line, with its symbol and its arrow. */
const FEW_NODES = 200;

/** At 400 kV a line spans about five of those at 110 kV. */
const VOLTAGE_EXPONENT = 1.3;

/** The longest line, over the root of the number of buses. */
const LONGEST_SHARE = 0.2;

/**
 * Each link's two nodes and the length to draw it at, in turn. Lines of a higher voltage span greater distances.
 * Drawn as short as the others, they would fold the regions that they join on top of each other.
 */
export function edgesOf({ network, nodes, links }: Sheet): Int32Array {
  const levels = nodes.flatMap(({ kv }) => kv || []).sort((a, b) => a - b);
  const usualKv = levels.at(levels.length >> 1) ?? 1;
  const longest = Math.max(2 * LINE_LENGTH, LONGEST_SHARE * Math.sqrt(nodes.length));
  const yardLength = nodes.length > FEW_NODES ? 1 : LINE_LENGTH;
  const lengthOf = ({ branch }: Link): number => {
    const { kind, from, to } = network.branches[branch];
    if (kind !== "LINE" || network.buses[from].baseKv !== network.buses[to].baseKv) return yardLength;
    return Math.round(
      Math.min(LINE_LENGTH * Math.max(levelOf(network, branch) / usualKv, 1) ** VOLTAGE_EXPONENT, longest),
    );
  };
  return Int32Array.from(links.flatMap((link) => [link.from, link.to, lengthOf(link)]));
}
