import { PIPELINE_LIMITS, type PipelineLimits } from "../../pipeline/limits.ts";

/** What the server refuses. The defaults are above real use: docs/operations.md says by how much. */
export interface Limits extends PipelineLimits {
  readonly bodyBytes: number;
  /** The values in one body, as `JsonCount` counts them. */
  readonly bodyItems: number;
  /** The bodies of all requests under way. */
  readonly pendingBytes: number;
  /** For each key, or each address where no key is needed. */
  readonly requestsPerSecond: number;
  readonly queryTokens: number;
  readonly queryDepth: number;
  /** Fields in a query's text, with each fragment counted wherever it is used. */
  readonly queryFields: number;
  /** Roughly the fields in the answer; `Budget` has the rule. */
  readonly queryCost: number;
  readonly sockets: number;
  /** Operations under way on one WebSocket. */
  readonly socketOperations: number;
  /** The ticks by which a subscriber may fall behind. */
  readonly subscriberLag: number;
}

export const LIMITS: Limits = {
  ...PIPELINE_LIMITS,
  bodyBytes: 100_000_000,
  // The largest batch, sent as `readings`.
  bodyItems: 12_500_000,
  pendingBytes: 250_000_000,
  // More than a client that waits for each answer can reach.
  requestsPerSecond: 10_000,
  // Room for a large grid's sensors written into the query itself.
  queryTokens: 1_000_000,
  // The standard introspection query goes 15 deep, and none of ours needs more than 10.
  queryDepth: 20,
  queryFields: 1000,
  queryCost: 4_000_000,
  sockets: 1000,
  socketOperations: 100,
  // Several whole batches, which are announced all at once.
  subscriberLag: 5000,
};
