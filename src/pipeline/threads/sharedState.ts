import type { PastState } from "../../dynwatch/history.ts";

/**
 * A past state's arrays end to end after their lengths, in memory that every worker reads without a copy. Never
 * written twice.
 */
export type SharedState = SharedArrayBuffer;

/** The count of buses, the length of `memory`, and that of `loadModel`, which is −1 if there is none. */
const LENGTHS = 3;

export function shareState({ memory, loadModel, ...state }: PastState): SharedState {
  const { voltageReal, voltageImaginary, activeInjection, reactiveInjection } = state;
  const lengths = [voltageReal.length, memory.length, loadModel?.length ?? -1];
  const parts = [lengths, voltageReal, voltageImaginary, activeInjection, reactiveInjection, memory];
  const count = parts.reduce((sum, { length }) => sum + length, 0);
  const shared = new SharedArrayBuffer(count * Float64Array.BYTES_PER_ELEMENT + (loadModel?.length ?? 0));
  const numbers = new Float64Array(shared, 0, count);
  let end = 0;
  for (const part of parts) numbers.set(part, (end += part.length) - part.length);
  new Uint8Array(shared, numbers.byteLength).set(loadModel ?? []);
  return shared;
}

export function viewState(shared: SharedState): PastState {
  const [buses, memoryLength, loadModelLength] = new Float64Array(shared, 0, LENGTHS);
  const numbers = new Float64Array(shared, LENGTHS * Float64Array.BYTES_PER_ELEMENT, 4 * buses + memoryLength);
  const part = (index: number): Float64Array => numbers.subarray(index * buses, (index + 1) * buses);
  return {
    voltageReal: part(0),
    voltageImaginary: part(1),
    activeInjection: part(2),
    reactiveInjection: part(3),
    memory: numbers.subarray(4 * buses),
    loadModel: loadModelLength < 0 ? null : new Uint8Array(shared, shared.byteLength - loadModelLength),
  };
}
