import type { NetworkQuery, SensorsQuery } from "../generated/operations.ts";

type Answer = NonNullable<NetworkQuery["grid"]>;
export type Sensor = NonNullable<SensorsQuery["grid"]>["sensors"][number];

// Equipment refers to other equipment by its position in the network's lists, as the API's lists of figures do.
export type Substation = Answer["substations"][number] & { readonly buses: readonly number[] };
export type Shunt = Omit<Answer["shunts"][number], "bus"> & { readonly bus: number };
export type Appliance = Omit<Answer["appliances"][number], "bus"> & { readonly bus: number };
export type Branch = Omit<Answer["branches"][number], "from" | "to"> & { readonly from: number; readonly to: number };
export type Bus = Omit<Answer["buses"][number], "substation"> & {
  readonly substation: number | null;
  readonly shunts: readonly Shunt[];
  readonly appliances: readonly Appliance[];
};

/** The grid's newest model. What a revision has removed keeps its place. */
export interface Network {
  readonly substations: readonly Substation[];
  readonly buses: readonly Bus[];
  readonly branches: readonly Branch[];
  readonly shunts: readonly Shunt[];
  /** Positions by id. */
  readonly substationAt: ReadonlyMap<string, number>;
  readonly busAt: ReadonlyMap<string, number>;
  readonly branchAt: ReadonlyMap<string, number>;
}

export function indexNetwork(answer: Answer): Network {
  const [substationAt, busAt, branchAt] = [answer.substations, answer.buses, answer.branches].map(
    (items) => new Map(items.map(({ id }, position) => [id, position])),
  );
  const positionOf = ({ id }: { id: string }): number => busAt.get(id) ?? 0;
  const substations = answer.substations.map((substation) => ({ ...substation, buses: [] as number[] }));
  const buses = answer.buses.map((bus) => ({
    ...bus,
    substation: (bus.substation && substationAt.get(bus.substation.id)) ?? null,
    shunts: [] as Shunt[],
    appliances: [] as Appliance[],
  }));
  const shunts = answer.shunts.map((shunt) => ({ ...shunt, bus: positionOf(shunt.bus) }));
  const branches = answer.branches.map((one) => ({ ...one, from: positionOf(one.from), to: positionOf(one.to) }));

  buses.forEach(
    ({ substation, removed }, bus) => substation === null || removed || substations[substation].buses.push(bus),
  );
  for (const shunt of shunts) if (!shunt.removed) buses[shunt.bus].shunts.push(shunt);
  for (const { bus, ...appliance } of answer.appliances) {
    buses[positionOf(bus)].appliances.push({ ...appliance, bus: positionOf(bus) });
  }
  return { substations, buses, branches, shunts, substationAt, busAt, branchAt };
}

/** The nominal voltages of some buses, highest first. */
export function levelsOf(buses: readonly Bus[]): number[] {
  return [...new Set(buses.flatMap(({ baseKv }) => baseKv || []))].sort((a, b) => b - a);
}
