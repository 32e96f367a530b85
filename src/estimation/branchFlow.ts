import type { Estimate, Flows } from "./snapshot.ts";

/** The power that enters a branch at each end, per unit on the model's base. NaN where it is not determined. */
export type BranchFlow = Readonly<Record<keyof Flows, number>>;

export function branchFlow({ flows }: Pick<Estimate, "flows">, branch: number): BranchFlow {
  return {
    fromActive: flows.fromActive[branch],
    fromReactive: flows.fromReactive[branch],
    toActive: flows.toActive[branch],
    toReactive: flows.toReactive[branch],
  };
}
