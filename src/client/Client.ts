import { quoted } from "../grid/checkText.ts";
import { GridtruthError } from "../grid/errors.ts";
import { type CallOptions, Connection, type SubscribeOptions } from "./Connection.ts";
import * as api from "./generated/operations.ts";
import type * as Schema from "./generated/schema.ts";

export type GridLayout = api.GridLayoutFragment;
export type TickSummary = api.TickSummaryFragment;
export type TickResult = api.TickResultFragment;

export interface TicksOptions extends CallOptions {
  readonly from?: string;
  /** Not included. */
  readonly to?: string;
  /** How many ticks one request fetches. 20 by default, which suits the largest grids. */
  readonly pageSize?: number;
}

/** A Gridtruth server. The methods cover what gateways and analysts do most; `request` and `subscribe` do the rest. */
export class Client extends Connection {
  /** A grid's buses and sensors, in the order of every list of values. Null if the server has no such grid. */
  async grid(id: string, options?: CallOptions): Promise<GridLayout | null> {
    return (await this.request(api.GridDocument, { id }, options)).grid;
  }

  /** `model` is the text of a model file. */
  async createGrid(
    id: string,
    model: string,
    settings?: Schema.SettingsInput,
    options?: CallOptions,
  ): Promise<GridLayout> {
    return (await this.request(api.CreateGridDocument, { id, model, settings }, options)).createGrid;
  }

  async addSensors(gridId: string, sensors: readonly Schema.SensorInput[], options?: CallOptions): Promise<GridLayout> {
    return (await this.request(api.AddSensorsDocument, { gridId, sensors }, options)).addSensors;
  }

  /** Stores whole scans and estimates them. All are stored, or none. */
  async ingestSnapshots(
    gridId: string,
    snapshots: readonly Schema.SnapshotInput[],
    options?: CallOptions,
  ): Promise<readonly TickSummary[]> {
    const again = { ...options, idempotent: true };
    return (await this.request(api.IngestSnapshotsDocument, { gridId, snapshots }, again)).ingestSnapshots;
  }

  /** Stores readings with their own times, in any order. Resolves to how many were new, once they are committed. */
  async reportReadings(
    gridId: string,
    readings: readonly Schema.ReportInput[],
    options?: CallOptions,
  ): Promise<number> {
    const again = { ...options, idempotent: true };
    return (await this.request(api.ReportReadingsDocument, { gridId, readings }, again)).reportReadings;
  }

  /** Makes the scan for `time` from each sensor's latest report at or before it, and estimates it. */
  async closeScan(gridId: string, time: string, options?: CallOptions): Promise<TickSummary> {
    const again = { ...options, idempotent: true };
    return (await this.request(api.CloseScanDocument, { gridId, time }, again)).closeScan;
  }

  /** The stored ticks with their trusted estimates, oldest first. */
  async *ticks(gridId: string, options: TicksOptions = {}): AsyncGenerator<TickResult, void> {
    const { from, to, pageSize: first = 20, signal } = options;
    for (let after: string | null = null; ;) {
      const variables: api.TicksQueryVariables = { gridId, from, to, first, after };
      const { grid } = await this.request(api.TicksDocument, variables, { signal });
      if (!grid) throw new GridtruthError("NOT_FOUND", `The server has no grid ${quoted(gridId)}.`);
      yield* grid.ticks.nodes;
      if (!grid.ticks.pageInfo.hasNextPage) return;
      after = grid.ticks.pageInfo.endCursor;
    }
  }

  /** Each new tick, once it is stored. */
  async *watchTicks(gridId: string, options?: SubscribeOptions): AsyncGenerator<TickSummary, void> {
    for await (const event of this.subscribe(api.TickEstimatedDocument, { gridId }, options)) yield event.tickEstimated;
  }
}
