import type { AttackTest } from "../generated/operations.ts";

/** The tests that are about the grid as a whole, and what each says in a list. */
export const WIDE_TESTS: Readonly<Partial<Record<AttackTest, string>>> = {
  SHARED_CHANGE: "all loads",
  SCATTERED_CHANGE: "most loads",
  REPLAYED_SCAN: "an old scan sent again",
  SECURED_SENSORS: "against the secured sensors",
};

/** An attack on more buses than this is not at any of them. network.graphql asks for one more. */
const MOST_LOCAL_BUSES = 12;

export function attackReach({ test, affected }: { test: AttackTest; affected: readonly unknown[] }): "local" | "wide" {
  return WIDE_TESTS[test] !== undefined || affected.length > MOST_LOCAL_BUSES ? "wide" : "local";
}
