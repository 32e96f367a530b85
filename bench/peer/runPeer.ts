import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Grid } from "../../src/grid/grid.ts";
import type { Scan } from "../../src/grid/scan.ts";
import type { Sensor } from "../../src/grid/sensor.ts";

const PYTHON = process.env.GRIDTRUTH_PEER_PYTHON ?? "python3";
const SCRIPT = fileURLToPath(new URL("estimate.py", import.meta.url));

/** In per unit and degrees, against the reference bus. */
export interface PolarVoltages {
  readonly voltageMagnitudes: readonly number[];
  readonly voltageAngles: readonly number[];
}

export interface PeerResult {
  readonly version: string;
  readonly estimates: readonly (PolarVoltages & { readonly milliseconds: number })[];
}

export function isPeerInstalled(): boolean {
  return spawnSync(PYTHON, ["-c", "import power_grid_model"]).status === 0;
}

/** For a grid whose taps are all 1, and SCADA in which each P meter is followed by its Q meter. */
export function runPeer(grid: Grid, sensors: readonly Sensor[], scans: readonly Scan[]): PeerResult {
  const { baseMva } = grid;
  const ofKind = (kind: Sensor["kind"]): number[] => [...sensors.keys()].filter((at) => sensors[at].kind === kind);
  const [voltages, powers] = [ofKind("VOLTAGE_MAGNITUDE"), ofKind("ACTIVE_POWER")];
  const injecting = new Set(grid.injectors.map(({ bus }) => bus));
  const input = {
    reference: grid.buses.findIndex(({ isReference }) => isReference),
    buses: grid.buses.map(({ shunt }, bus) => ({ ...shunt, injects: injecting.has(bus) })),
    branches: grid.branches.map(({ from, to, closed, r, x, fromShunt, toShunt }) => ({
      ...{ from, to, closed, r, x },
      b: fromShunt.b + toShunt.b,
    })),
    voltages: voltages.map((at) => sensors[at]),
    powers: powers.map((at) => {
      const { bus, branch, stdDev } = sensors[at];
      const terminal = branch === null ? "bus" : grid.branches[branch].from === bus ? "from" : "to";
      return { terminal, place: branch ?? bus, stdDev: stdDev / baseMva };
    }),
    scans: scans.map(({ values }) => ({
      voltages: voltages.map((at) => values[at]),
      active: powers.map((at) => values[at] / baseMva),
      reactive: powers.map((at) => values[at + 1] / baseMva),
    })),
  };
  const output = execFileSync(PYTHON, [SCRIPT], { input: JSON.stringify(input), encoding: "utf8", maxBuffer: 2 ** 30 });
  return JSON.parse(output) as PeerResult;
}
