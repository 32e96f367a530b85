// The kernel behind ../model/circuitKernel.ts, which says what the arrays hold.

export * from "../../numeric/assembly/blockLdl";
export * from "./covariance";
export * from "./layout";
export * from "./multiply";
export * from "./stamp";
export { condense, expand } from "./condense";
