import { createHash } from "node:crypto";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";

/** A seeded stream of random numbers. Each purpose has its own, so that drawing more for one moves no other. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number, purpose: string) {
    const digest = createHash("sha256").update(`${seed} ${purpose}`).digest();
    this.generator = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => digest.readInt32LE(offset)));
  }

  /** From `low` up to but not including `high`. */
  uniform(low = 0, high = 1): number {
    return low + (high - low) * uniformFloat64(this.generator);
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  /** Standard normal, by the Box-Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(this.uniform(0, 2 * Math.PI));
  }

  /** Has the median 1; `spread` is the standard deviation of its logarithm. */
  logNormal(spread: number): number {
    return Math.exp(spread * this.normal());
  }

  /** A whole number from 0 up to but not including `count`. */
  index(count: number): number {
    return Math.floor(this.uniform(0, count));
  }

  /** `count` different items in random order, or all if there are fewer. */
  sample<Item>(items: readonly Item[], count: number): Item[] {
    const pool = [...items];
    const taken = Math.min(count, pool.length);
    for (let at = 0; at < taken; at++) {
      const other = at + this.index(pool.length - at);
      [pool[at], pool[other]] = [pool[other], pool[at]];
    }
    return pool.slice(0, taken);
  }
}
