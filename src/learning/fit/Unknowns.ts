import type { Channels } from "../model/Channels.ts";
import { PARAMETERS } from "../model/equations.ts";

/**
 * Where each quantity that is the same in every scan lies in one array: each measuring channel's gain less 1 and its
 * offset, then each branch's deviations.
 */
export class Unknowns {
  readonly count: number;
  readonly firstDeviation: number;

  constructor({ firstLaw, counts }: Channels) {
    this.firstDeviation = 2 * firstLaw;
    this.count = this.firstDeviation + PARAMETERS.length * counts.branches;
  }

  gain(channel: number): number {
    return 2 * channel;
  }

  offset(channel: number): number {
    return 2 * channel + 1;
  }

  /** For a gain or an offset. */
  channelOf(unknown: number): number {
    return unknown >> 1;
  }

  /** For a deviation. */
  branchOf(unknown: number): number {
    return Math.floor((unknown - this.firstDeviation) / PARAMETERS.length);
  }

  deviation(branch: number, parameter: number): number {
    return this.firstDeviation + PARAMETERS.length * branch + parameter;
  }
}
