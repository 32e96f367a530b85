import { setFlagsFromString } from "node:v8";

/**
 * Lets every thread's heap grow to twice what is alive before all of it is collected. A tick leaves megabytes of
 * typed arrays beside a small heap, and V8's own choice is then a full collection every few ticks, which takes a quarter
 * of the processor's time. The setting holds for the whole process, so it is only for one that is nothing but a server.
 */
export function makeRoomForGarbage(): void {
  setFlagsFromString("--heap-growing-percent=100");
}
