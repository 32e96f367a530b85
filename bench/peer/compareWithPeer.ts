import { type AnsweredVoltages, errorOf } from "../../src/cli/demo/judgeTick.ts";
import { RemoteGrid, request } from "../../src/cli/demo/remoteGrid.ts";
import { readModel } from "../../src/formats/readModel.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { modelOf, TICK_FIELDS, withServer } from "../speed/timedGrid.ts";
import { median, timed } from "../statistics.ts";
import { runPeer } from "./runPeer.ts";

/** After so many ticks a grid has a prior and a calibration, and the code that it runs is compiled. */
const WARM_UP_TICKS = 60;

/** Medians over the same scans. */
export interface Comparison {
  readonly version: string;
  readonly peerMs: number;
  readonly snapshotMs: number;
  readonly tickMs: number;
  readonly peerError: number;
  readonly error: number;
}

export async function compareWithPeer(name: string, seed: number, ticks: number): Promise<Comparison> {
  const asFiled = readModel(modelOf(name));
  const model = writeMatpower({
    ...asFiled,
    branches: asFiled.branches.map((branch) => ({ ...branch, tap: 1, shift: 0 })),
  });
  const grid = readModel(model);
  const sensors = placeMeters(grid, { seed, phasors: false });
  const simulated = [...scenario(grid, sensors, { ticks: WARM_UP_TICKS + ticks, seed, switching: false })];
  const scans = simulated.map(({ scan }) => scan);
  const medianError = (estimates: readonly AnsweredVoltages[]): number =>
    median(estimates.map((estimate, at) => errorOf(simulated[WARM_UP_TICKS + at].truth, estimate)));

  const peer = runPeer(grid, sensors, scans);
  const theirs = peer.estimates.slice(WARM_UP_TICKS);
  return withServer(async (server) => {
    const remote = await RemoteGrid.create(server, { id: name, model, grid, sensors });
    const answers = [];
    for (const scan of scans)
      answers.push(await timed(() => remote.ingestOne<{ estimate: AnsweredVoltages }>(scan, TICK_FIELDS)));
    const ours = answers.slice(WARM_UP_TICKS);
    const stored = await request<{ grid: { ticks: { nodes: { timing: { snapshotMs: number } }[] } } }>(
      server,
      "query ($name: ID!) { grid(id: $name) { ticks(first: 1000) { nodes { timing { snapshotMs } } } } }",
      { name },
    );
    return {
      version: peer.version,
      peerMs: median(theirs.map(({ milliseconds }) => milliseconds)),
      snapshotMs: median(stored.grid.ticks.nodes.slice(WARM_UP_TICKS).map(({ timing }) => timing.snapshotMs)),
      tickMs: median(ours.map(({ ms }) => ms)),
      peerError: medianError(theirs),
      error: medianError(ours.map(({ result }) => result.estimate)),
    };
  });
}
