import type { PastState } from "../dynwatch/history.ts";

/** A past state's arrays end to end, in memory that every worker reads without a copy. Never written twice. */
export type SharedState = SharedArrayBuffer;

export function shareState(state: PastState): SharedState {
  const parts = [
    state.voltageReal,
    state.voltageImaginary,
    state.activeInjection,
    state.reactiveInjection,
    state.memory,
  ];
  const shared = new SharedArrayBuffer(parts.reduce((bytes, part) => bytes + part.byteLength, 0));
  const numbers = new Float64Array(shared);
  parts.forEach((part, index) => numbers.set(part, index * state.voltageReal.length));
  return shared;
}

export function viewState(shared: SharedState, busCount: number): PastState {
  const numbers = new Float64Array(shared);
  const part = (index: number): Float64Array => numbers.subarray(index * busCount, (index + 1) * busCount);
  return {
    voltageReal: part(0),
    voltageImaginary: part(1),
    activeInjection: part(2),
    reactiveInjection: part(3),
    memory: numbers.subarray(4 * busCount),
  };
}
