import { RemoteGrid } from "../../src/cli/demo/remoteGrid.ts";
import { readSource } from "../../src/formats/openModel.ts";
import { type Grid, openInModel } from "../../src/grid/grid.ts";
import { positionsAt, positionsOf } from "../../src/grid/positions.ts";
import type { Scan } from "../../src/grid/scan.ts";
import { defaultStdDev, type Sensor } from "../../src/grid/sensor.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { TICK_FIELDS, withServer } from "../speed/timedGrid.ts";
import { timed } from "../statistics.ts";
import { asBusBranch, type Files, zipped } from "./espheim.ts";

/** Before the timing starts, so that both grids have a history and the server's code is compiled. */
const WARM_UP = 40;

export interface Ticks {
  readonly grid: Grid;
  readonly ms: number[];
  /** Scans with a finding, of which there should be none. */
  flagged: number;
}

/** The same scans from the same meters, sent in turn to the bus-branch and to the node-breaker form of one model. */
export async function measureTicks(files: Files, seed: number, ticks: number): Promise<Ticks[]> {
  const forms: { model: string; grid: Grid }[] = [];
  for (const form of [asBusBranch(files), files]) {
    const model = (await zipped(form)).toString("base64");
    forms.push({ model, grid: (await readSource(model)).grid });
  }
  const [{ grid: plain }, { grid: detailed }] = forms;
  const scans = simulate(detailed, metersOf(detailed, plain), seed, WARM_UP + ticks);

  return withServer(async (server) => {
    const runs = [];
    for (const [at, { model, grid }] of forms.entries()) {
      const remote = await RemoteGrid.create(server, { id: `form-${at}`, model, grid, sensors: metersOf(grid, plain) });
      runs.push({ remote, grid, ms: [] as number[], flagged: 0 });
    }
    for (const [index, scan] of scans.entries()) {
      for (const run of runs) {
        const own = { ...scan, openBranches: openInModel(run.grid) };
        const { result, ms } = await timed(() => run.remote.ingestOne<{ anomalies: unknown[] }>(own, TICK_FIELDS));
        if (index < WARM_UP) continue;
        run.ms.push(ms);
        if (result.anomalies.length > 0) run.flagged++;
      }
    }
    return runs;
  });
}

/** The appliances at one node share its power evenly. */
function simulate(grid: Grid, sensors: readonly Sensor[], seed: number, ticks: number): Scan[] {
  const totals = sensors.map((sensor) => ({ ...sensor, appliance: undefined }));
  const sharers = sensors.map(({ bus, appliance }) => (appliance ? positionsAt(grid.injectors, bus).length : 1));
  return Array.from(scenario(grid, totals, { ticks, seed, switching: false }), ({ scan }) => ({
    ...scan,
    values: scan.values.map((value, sensor) => value / sharers[sensor]),
  }));
}

/** P and Q of every appliance, and P, Q and |V| at the first end of every line and transformer that `plain` has. */
function metersOf(grid: Grid, plain: Grid): Sensor[] {
  const powers = ["ACTIVE_POWER", "REACTIVE_POWER"] as const;
  const onBranches = plain.branches.flatMap(({ id, kind: type }) => {
    const branch = positionsOf(grid.branches).get(id);
    if (type === "SWITCH" || branch === undefined) return [];
    const bus = grid.branches[branch].from;
    return [
      ...powers.map((kind) => ({ kind, bus, branch })),
      { kind: "VOLTAGE_MAGNITUDE" as const, bus, branch: null },
    ];
  });
  const onAppliances = grid.injectors.flatMap(({ id, bus }) =>
    powers.map((kind) => ({ kind, bus, branch: null, appliance: id })),
  );
  return [...onBranches, ...onAppliances].map((meter, at) => ({
    ...meter,
    id: `m${at}`,
    scale: 1,
    stdDev: defaultStdDev(meter.kind, grid.baseMva),
  }));
}
