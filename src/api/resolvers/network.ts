import { UNIT_OF } from "../../grid/sensor.ts";
import type { BranchResolvers, BusResolvers, SensorResolvers, SettingsResolvers } from "../generated/schemaTypes.ts";
import { placed } from "../views.ts";

export const Bus: BusResolvers = {
  id: ({ grid, position }) => grid.network.buses[position].id,
  name: ({ grid, position }) => grid.network.buses[position].name,
  baseKv: ({ grid, position }) => grid.network.buses[position].baseKv,
};

export const Branch: BranchResolvers = {
  id: ({ grid, position }) => grid.network.branches[position].id,
  name: ({ grid, position }) => grid.network.branches[position].name,
  kind: ({ grid, position }) => grid.network.branches[position].kind,
  from: ({ grid, position }) => ({ grid, position: grid.network.branches[position].from }),
  to: ({ grid, position }) => ({ grid, position: grid.network.branches[position].to }),
  closedInModel: ({ grid, position }) => grid.network.branches[position].closed,
};

export const Sensor: SensorResolvers = {
  id: ({ grid, position }) => grid.sensors[position].id,
  kind: ({ grid, position }) => grid.sensors[position].kind,
  bus: ({ grid, position }) => ({ grid, position: grid.sensors[position].bus }),
  branch({ grid, position }) {
    const { branch } = grid.sensors[position];
    return branch === null ? null : { grid, position: branch };
  },
  stdDev: ({ grid, position }) => grid.sensors[position].stdDev,
  scale: ({ grid, position }) => grid.sensors[position].scale,
  unit: ({ grid, position }) => UNIT_OF[grid.sensors[position].kind],
  retiredAt: ({ grid, position }) => grid.sensors[position].retiredAt,
};

export const Settings: SettingsResolvers = {
  zeroInjectionBuses: ({ grid, zeroInjectionBuses }) => zeroInjectionBuses && placed(grid, zeroInjectionBuses),
};
