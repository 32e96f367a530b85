import { tapRange } from "../../grid/equipment.ts";
import { DEGREES_PER_RADIAN, UNIT_OF } from "../../grid/sensor.ts";
import type {
  ApplianceResolvers,
  BranchResolvers,
  BusResolvers,
  SensorResolvers,
  SettingsResolvers,
  ShuntResolvers,
  SubstationResolvers,
} from "../generated/schemaTypes.ts";
import { membersOf } from "../answers/members.ts";
import { orNull } from "../answers/numbers.ts";
import { amperes, megawatts } from "../answers/units.ts";
import { placed, placedOrNull } from "../answers/views.ts";

export const Substation: SubstationResolvers = {
  id: ({ grid, position }) => grid.network.substations[position].id,
  name: ({ grid, position }) => grid.network.substations[position].name,
  coordinates: ({ grid, position }) => grid.network.substations[position].coordinates ?? null,
  buses: ({ grid, position }) => placed(grid, membersOf(grid.network).busesOfSubstation[position]),
};

export const Bus: BusResolvers = {
  id: ({ grid, position }) => grid.network.buses[position].id,
  name: ({ grid, position }) => grid.network.buses[position].name,
  baseKv: ({ grid, position }) => grid.network.buses[position].baseKv,
  substation: ({ grid, position }) => placedOrNull(grid, grid.network.buses[position].substation),
  voltageLevel: ({ grid, position }) => grid.network.buses[position].voltageLevel ?? null,
  coordinates({ grid: { network }, position }) {
    const { coordinates, substation } = network.buses[position];
    return coordinates ?? (substation === undefined ? null : (network.substations[substation].coordinates ?? null));
  },
  lowestVoltagePu: ({ grid, position }) => orNull(grid.network.buses[position].lowestVoltage),
  highestVoltagePu: ({ grid, position }) => orNull(grid.network.buses[position].highestVoltage),
  shunts: ({ grid, position }) => placed(grid, membersOf(grid.network).shuntsAtBus[position]),
  appliances: ({ grid, position }) => placed(grid, membersOf(grid.network).appliancesAtBus[position]),
  removed: ({ grid, position }) => grid.network.buses[position].removed ?? false,
};

export const Branch: BranchResolvers = {
  id: ({ grid, position }) => grid.network.branches[position].id,
  name: ({ grid, position }) => grid.network.branches[position].name,
  kind: ({ grid, position }) => grid.network.branches[position].kind,
  from: ({ grid, position }) => ({ grid, position: grid.network.branches[position].from }),
  to: ({ grid, position }) => ({ grid, position: grid.network.branches[position].to }),
  closedInModel: ({ grid, position }) => grid.network.branches[position].closed,
  resistancePu: ({ grid, position }) => grid.network.branches[position].r,
  reactancePu: ({ grid, position }) => grid.network.branches[position].x,
  chargingPu({ grid, position }) {
    const { fromShunt, toShunt } = grid.network.branches[position];
    return fromShunt.b + toShunt.b;
  },
  ratio: ({ grid, position }) => grid.network.branches[position].tap,
  shiftDeg: ({ grid, position }) => grid.network.branches[position].shift * DEGREES_PER_RADIAN,
  tapChanger({ grid, position }) {
    const branch = grid.network.branches[position];
    const range = tapRange(branch);
    return range && { ...range, positionInModel: range.position, assumed: !branch.tapChanger };
  },
  rating({ grid: { network }, position }) {
    const { rating, from, to } = network.branches[position];
    if (!rating) return null;
    return rating.quantity === "POWER"
      ? { fromMva: megawatts(network, rating.from), toMva: megawatts(network, rating.to) }
      : { fromAmperes: amperes(network, from, rating.from), toAmperes: amperes(network, to, rating.to) };
  },
  removed: ({ grid, position }) => grid.network.branches[position].removed ?? false,
};

export const Shunt: ShuntResolvers = {
  id: ({ grid, position }) => grid.network.shunts[position].id,
  name: ({ grid, position }) => grid.network.shunts[position].name,
  bus: ({ grid, position }) => ({ grid, position: grid.network.shunts[position].bus }),
  stepCount: ({ grid, position }) => grid.network.shunts[position].sections.length,
  stepsInModel: ({ grid, position }) => grid.network.shunts[position].steps,
  ratedMvar: ({ grid: { network }, position }) =>
    network.baseMva * network.shunts[position].sections.reduce((sum, { b }) => sum + b, 0),
  removed: ({ grid, position }) => grid.network.shunts[position].removed ?? false,
};

export const Appliance: ApplianceResolvers = {
  id: ({ grid, position }) => grid.network.injectors[position].id ?? null,
  name: ({ grid, position }) => grid.network.injectors[position].name ?? null,
  kind: ({ grid, position }) => grid.network.injectors[position].kind,
  bus: ({ grid, position }) => ({ grid, position: grid.network.injectors[position].bus }),
};

export const Sensor: SensorResolvers = {
  id: ({ grid, position }) => grid.sensors[position].id,
  kind: ({ grid, position }) => grid.sensors[position].kind,
  bus: ({ grid, position }) => ({ grid, position: grid.sensors[position].bus }),
  branch: ({ grid, position }) => placedOrNull(grid, grid.sensors[position].branch),
  shunt: ({ grid, position }) => placedOrNull(grid, grid.sensors[position].shunt),
  appliance: ({ grid, position }) => grid.sensors[position].appliance ?? null,
  secured: ({ grid, position }) => grid.sensors[position].secured ?? false,
  stdDev: ({ grid, position }) => grid.sensors[position].stdDev,
  scale: ({ grid, position }) => grid.sensors[position].scale,
  unit: ({ grid, position }) => UNIT_OF[grid.sensors[position].kind],
  inService: ({ grid, position }) => grid.sensors[position].retiredAt === null,
  retiredAt: ({ grid, position }) => grid.sensors[position].retiredAt,
};

export const Settings: SettingsResolvers = {
  zeroInjectionBuses: ({ grid, zeroInjectionBuses }) => zeroInjectionBuses && placed(grid, zeroInjectionBuses),
};
