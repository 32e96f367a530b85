import type { Method } from "../../estimation/settings.ts";
import type { Grid } from "../../grid/grid.ts";
import { toSensorInput } from "../../grid/inputs.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Sensor } from "../../grid/sensor.ts";
import { connect } from "../remote/connect.ts";

export interface Endpoint {
  /** Without a path. */
  readonly url: string;
  readonly key?: string;
}

export interface Registration {
  readonly id: string;
  /** The text of the model file, and the grid that it holds. */
  readonly model: string;
  readonly grid: Grid;
  readonly sensors: readonly Sensor[];
  readonly method?: Method;
}

export function request<Data>({ url, key }: Endpoint, query: string, variables: object = {}): Promise<Data> {
  return connect({ url: new URL("/graphql", url), key }).request(query, variables);
}

/** A grid on a server, as a gateway sees it: through HTTP alone. */
export class RemoteGrid {
  readonly endpoint: Endpoint;
  readonly id: string;
  readonly grid: Grid;
  readonly sensors: readonly Sensor[];
  /** No reading for each sensor that came with the model file, since those stand first in a scan. */
  private readonly padding: readonly null[];

  static async create(endpoint: Endpoint, registration: Registration): Promise<RemoteGrid> {
    const { id, model, grid, sensors, method = "STANDARD" } = registration;
    const { created } = await request<{ created: { sensorCount: number } }>(
      endpoint,
      `mutation ($id: ID!, $model: String!, $method: Method, $sensors: [SensorInput!]!) {
        created: createGrid(id: $id, model: $model, settings: { method: $method }) { sensorCount }
        addSensors(gridId: $id, sensors: $sensors) { id }
      }`,
      { id, model, method, sensors: sensors.map((sensor) => toSensorInput(grid, sensor)) },
    );
    return new RemoteGrid(endpoint, registration, created.sensorCount);
  }

  private constructor(endpoint: Endpoint, { id, grid, sensors }: Registration, sensorsInFile: number) {
    this.endpoint = endpoint;
    this.id = id;
    this.grid = grid;
    this.sensors = sensors;
    this.padding = new Array<null>(sensorsInFile).fill(null);
  }

  /** `fields` is a GraphQL selection on `Tick`. */
  async ingestOne<Tick>(scan: Scan, fields: string): Promise<Tick> {
    const { tick } = await request<{ tick: Tick }>(
      this.endpoint,
      `mutation ($id: ID!, $scan: SnapshotInput!) { tick: ingestSnapshot(gridId: $id, snapshot: $scan) { ${fields} } }`,
      { id: this.id, scan: this.inputOf(scan) },
    );
    return tick;
  }

  async ingestMany<Tick>(scans: readonly Scan[], fields: string): Promise<Tick[]> {
    const { ticks } = await request<{ ticks: Tick[] }>(
      this.endpoint,
      `mutation ($id: ID!, $scans: [SnapshotInput!]!) {
        ticks: ingestSnapshots(gridId: $id, snapshots: $scans) { ${fields} }
      }`,
      { id: this.id, scans: scans.map((scan) => this.inputOf(scan)) },
    );
    return ticks;
  }

  private inputOf({ time, values, openBranches }: Scan): object {
    return {
      time: new Date(time).toISOString(),
      values: [...this.padding, ...values],
      openBranches: openBranches.map((branch) => this.grid.branches[branch].id),
    };
  }
}
