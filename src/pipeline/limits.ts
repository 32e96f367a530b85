/** What the pipeline refuses. The defaults are above real use: docs/operations.md says by how much. */
export interface PipelineLimits {
  readonly buses: number;
  readonly branches: number;
  /** The blocks that one factorisation of a grid's matrix updates, which grows with how densely it is meshed. */
  readonly factorUpdates: number;
  readonly sensors: number;
  readonly batchScans: number;
  /** Scans times sensors in one call. */
  readonly batchValues: number;
  /** Calls that wait for one grid. */
  readonly queuedCalls: number;
  /** Readings in the calls that wait for any grid. */
  readonly queuedValues: number;
  /** Reports of one grid that wait for a scan. */
  readonly storedReports: number;
  readonly unfinishedReplays: number;
  /** How far a scan's time may be ahead of this machine's clock. */
  readonly futureHours: number;
}

export const PIPELINE_LIMITS: PipelineLimits = {
  buses: 50_000,
  branches: 150_000,
  factorUpdates: 5_000_000,
  sensors: 500_000,
  batchScans: 1000,
  batchValues: 3_000_000,
  queuedCalls: 256,
  queuedValues: 10_000_000,
  storedReports: 20_000_000,
  unfinishedReplays: 32,
  // More than any time zone is off by.
  futureHours: 24,
};

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
