import type { Logger } from "pino";
import type { Database } from "../store/database.ts";
import type { GridCache } from "./grids/gridCache.ts";
import type { Learner } from "./lessons/learner.ts";
import type { PipelineLimits } from "./limits.ts";
import type { Metrics } from "./metrics.ts";
import type { RunMemories } from "./ticks/runMemory.ts";
import type { Workers } from "./threads/workers.ts";

/** What the pipeline's operations work with. One process has one of each. */
export interface Services {
  readonly database: Database;
  readonly workers: Workers;
  readonly grids: GridCache;
  readonly memories: RunMemories;
  readonly learner: Learner;
  readonly limits: PipelineLimits;
  readonly metrics: Metrics;
  readonly log: Logger;
}
