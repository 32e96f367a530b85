import { type Endpoint, RemoteGrid, request } from "../../src/cli/demo/remoteGrid.ts";
import { readModel } from "../../src/formats/readModel.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { measuredLoad, STEPS_PER_DAY } from "../../src/simulation/load.ts";
import { scenario, type ScenarioOptions, type SimulatedTick } from "../../src/simulation/scenario.ts";
import { nyisoLoad } from "../nyisoLoad.ts";
import { publicModel } from "../publicData.ts";

/** Well within the limit on one request. */
const BATCH = { values: 400_000, scans: 48 };

/** Each seed starts this much later in the month: three days and some hours. */
const STEPS_PER_SEED = 3 * STEPS_PER_DAY + 61;

export type Plan = Pick<ScenarioOptions, "flaws" | "intervalMs"> & { readonly seed: number };

/** A public grid on a server, with a control room's meters and measured load to feed it. */
export class ControlRoom {
  readonly remote: RemoteGrid;
  private readonly ticks: Iterator<SimulatedTick>;

  static async create(server: Endpoint, id: string, name: string, plan: Plan): Promise<ControlRoom> {
    const model = publicModel(name);
    const grid = readModel(model);
    const sensors = controlRoomMeters(grid, { seed: plan.seed });
    const load = measuredLoad(nyisoLoad("2019-04"), plan.seed * STEPS_PER_SEED);
    const remote = await RemoteGrid.create(server, { id, model, grid, sensors });
    return new ControlRoom(remote, scenario(grid, sensors, { ...plan, load, ticks: Infinity }));
  }

  private constructor(remote: RemoteGrid, ticks: Iterator<SimulatedTick>) {
    this.remote = remote;
    this.ticks = ticks;
  }

  /** The next ticks of the scenario, as many at a time as one request should carry. */
  *batches(count: number): Generator<SimulatedTick[]> {
    const size = Math.min(Math.ceil(BATCH.values / this.remote.sensors.length), BATCH.scans);
    for (let left = count; left > 0; left -= size) {
      yield Array.from({ length: Math.min(left, size) }, () => this.ticks.next().value as SimulatedTick);
    }
  }

  /** `fields` is a GraphQL selection on `Grid`. */
  async ask<Answer>(fields: string): Promise<Answer> {
    const { endpoint, id } = this.remote;
    const query = `query ($id: ID!) { grid(id: $id) { ${fields} } }`;
    return (await request<{ grid: Answer }>(endpoint, query, { id })).grid;
  }
}
