import type { LRUCache } from "lru-cache";
import type { Gridtruth } from "../pipeline/gridtruth.ts";
import type { Session } from "../store/session.ts";
import type { TickFeed } from "../store/tickFeed.ts";
import { Budget } from "./guards/budget.ts";
import type { Caller, Gate } from "./guards/gate.ts";
import type { GridSize } from "./guards/gridSize.ts";
import type { Health } from "./http/health.ts";
import type { Limits } from "./guards/limits.ts";
import { TickParts } from "./answers/tickParts.ts";
import { WholeLists } from "./answers/WholeLists.ts";

/** What all requests share. */
export interface Api {
  readonly gridtruth: Gridtruth;
  readonly feed: TickFeed;
  readonly gate: Gate;
  readonly health: Health;
  readonly limits: Limits;
  /** By grid id, as of the last scan that came through this server. */
  readonly lastSizes: LRUCache<string, GridSize>;
}

/** What one request's resolvers work with. */
export interface Context extends Api {
  readonly database: Session;
  readonly caller: Caller;
  /** The header that the caller was known by, so that a subscription can ask again. */
  readonly authorization: string | undefined;
  readonly budget: Budget;
  readonly parts: TickParts;
  readonly lists: WholeLists;
  /** Aborts when nobody is left to hear the answer. */
  readonly gone: AbortSignal;
}

export function createContext(api: Api, caller: Caller, authorization: string | undefined, gone: AbortSignal): Context {
  const database = api.gridtruth.services.database.history;
  const budget = new Budget(api.limits.queryCost);
  return {
    ...api,
    database,
    caller,
    authorization,
    budget,
    parts: new TickParts(database),
    lists: new WholeLists(),
    gone,
  };
}
