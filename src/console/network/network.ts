import type { BranchKind, NetworkQuery, SensorsQuery } from "../generated/operations.ts";

type Model = NonNullable<NetworkQuery["grid"]>;
export type Bus = Model["buses"][number];
export type Sensor = NonNullable<SensorsQuery["grid"]>["sensors"][number];

export interface Branch {
  readonly id: string;
  readonly name: string | null;
  readonly kind: BranchKind;
  readonly closedInModel: boolean;
  /** Positions in `buses`. */
  readonly from: number;
  readonly to: number;
}

export interface Network {
  readonly buses: readonly Bus[];
  readonly branches: readonly Branch[];
  /** Positions by id. */
  readonly busAt: ReadonlyMap<string, number>;
  readonly branchAt: ReadonlyMap<string, number>;
}

export const BRANCH_KIND_NAMES: Readonly<Record<BranchKind, string>> = {
  LINE: "Line",
  TRANSFORMER: "Transformer",
  SWITCH: "Switch",
};

export function indexNetwork({ buses, branches }: Model): Network {
  const positions = (items: readonly { id: string }[]): Map<string, number> =>
    new Map(items.map(({ id }, position) => [id, position]));
  const busAt = positions(buses);
  const ends = branches.map((branch) => ({
    ...branch,
    from: busAt.get(branch.from.id) ?? 0,
    to: busAt.get(branch.to.id) ?? 0,
  }));
  return { buses, branches: ends, busAt, branchAt: positions(branches) };
}

export function describeBus({ name, baseKv }: Bus): string {
  return [name, baseKv && `${baseKv} kV`].filter(Boolean).join(" · ");
}

export function describeBranch({ buses }: Network, { kind, name, from, to }: Branch): string {
  return [name, `${BRANCH_KIND_NAMES[kind]} from bus ${buses[from].id} to bus ${buses[to].id}`]
    .filter(Boolean)
    .join(" · ");
}
