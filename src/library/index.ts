export { type ErrorCode, GridtruthError } from "../grid/errors.ts";
export { Estimator } from "./Estimator.ts";
export { parseModel, readModel } from "./model.ts";
export { type ReadOptions, readScans, readSensors } from "./tables.ts";
export type * from "./types.ts";
