import type { Grid } from "../../src/grid/grid.ts";

const NONE = { g: 0, b: 0 };

/** Each branch is [from, to, reactance], and a switch if that is 0. */
export function gridOf(busCount: number, branches: number[][]): Grid {
  const bus = { name: null, baseKv: null, isReference: false, shunt: NONE, storedMagnitude: 1, storedAngle: 0 };
  const branch = { name: null, r: 0, fromShunt: NONE, toShunt: NONE, tap: 1, shift: 0, closed: true };
  return {
    baseMva: 100,
    buses: Array.from({ length: busCount }, (_, at) => ({ ...bus, id: `${at}` })),
    branches: branches.map(([from, to, x], at) => ({
      ...branch,
      id: `${at}`,
      kind: x ? "LINE" : "SWITCH",
      from,
      to,
      x,
    })),
    shunts: [],
    substations: [],
    injectors: [],
    warnings: [],
  };
}
