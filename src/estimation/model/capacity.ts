import type { Model, NetworkParameters } from "./parameters.ts";

/** Per unit of voltage across a branch. No working branch has more, and one with less is no trouble to any fit. */
const DROP = { most: 0.5, harmless: 0.1 };
/** Protection trips a branch long before it carries this many times its rating. */
const MOST_OVERLOAD = 2;

/** For each terminal, the power or current beyond which a reading there is likelier to be wrong than right. */
export function terminalCapacities({ grid, network }: Model, { impedance, busShunt }: NetworkParameters): Float64Array {
  const { busCount, from, to } = network;
  const capacity = new Float64Array(busCount + 2 * network.branchCount);
  for (let bus = 0; bus < busCount; bus++) capacity[bus] = Math.hypot(busShunt[2 * bus], busShunt[2 * bus + 1]);
  grid.branches.forEach(({ rating }, k) => {
    const size = Math.hypot(impedance[2 * k], impedance[2 * k + 1]);
    const rated = (Math.max(rating?.from || Infinity, rating?.to || Infinity) * grid.baseMva) / network.baseMva;
    const most = Math.min(DROP.most / size, Math.max(MOST_OVERLOAD * rated, DROP.harmless / size));
    capacity.fill(most, busCount + 2 * k, busCount + 2 * k + 2);
    capacity[from[k]] += most;
    capacity[to[k]] += most;
  });
  return capacity;
}
