export { type ErrorCode, GridtruthError } from "../grid/errors.ts";
export { Client, type GridLayout, type TickResult, type TicksOptions, type TickSummary } from "./Client.ts";
export type { CallOptions, ClientOptions, Operation, RequestOptions, SubscribeOptions } from "./Connection.ts";
export type * as Schema from "./generated/schema.ts";
