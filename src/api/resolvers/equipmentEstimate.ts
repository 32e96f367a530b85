import { currentAt, loadingOf } from "../../estimation/violations.ts";
import { admittanceChange, parametersAt } from "../../grid/equipment.ts";
import type { BranchParameters } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import type {
  BranchEstimateResolvers,
  BusEstimateResolvers,
  ShuntEstimateResolvers,
  TapEstimateResolvers,
  ViolationResolvers,
} from "../generated/schemaTypes.ts";
import { bounded, orNull } from "../answers/numbers.ts";
import { amperes, angleAt, magnitudeAt, megawatts } from "../answers/units.ts";
import { type PlacedEstimate, placedOrNull } from "../answers/views.ts";

export const BusEstimate: BusEstimateResolvers = {
  bus: (at) => at,
  voltagePu: ({ estimate, position }) => orNull(magnitudeAt(estimate, position)),
  voltageKv: ({ estimate, network, position }) =>
    orNull(magnitudeAt(estimate, position) * (network.buses[position].baseKv ?? NaN)),
  voltageStdDevPu: ({ estimate, position }) => orNull(estimate.uncertainty?.magnitude[position]),
  angleDeg: ({ estimate, position }) => orNull(angleAt(estimate, position)),
  angleStdDevDeg: ({ estimate, position }) =>
    orNull((estimate.uncertainty?.angle[position] ?? NaN) * DEGREES_PER_RADIAN),
  injectionMw: (at) => megawatts(at.network, at.estimate.activeInjection[at.position]),
  injectionStdDevMw: (at) => megawatts(at.network, at.estimate.uncertainty?.activeInjection[at.position]),
  injectionMvar: (at) => megawatts(at.network, at.estimate.reactiveInjection[at.position]),
  injectionStdDevMvar: (at) => megawatts(at.network, at.estimate.uncertainty?.reactiveInjection[at.position]),
};

function amperesAt({ network, estimate, position }: PlacedEstimate, end: "from" | "to"): number | null {
  return amperes(network, network.branches[position][end], currentAt(network, estimate, position, end));
}

export const BranchEstimate: BranchEstimateResolvers = {
  branch: (at) => at,
  fromMw: (at) => megawatts(at.network, at.estimate.flows.fromActive[at.position]),
  fromMvar: (at) => megawatts(at.network, at.estimate.flows.fromReactive[at.position]),
  toMw: (at) => megawatts(at.network, at.estimate.flows.toActive[at.position]),
  toMvar: (at) => megawatts(at.network, at.estimate.flows.toReactive[at.position]),
  fromCurrentPu: ({ network, estimate, position }) => orNull(currentAt(network, estimate, position, "from")),
  toCurrentPu: ({ network, estimate, position }) => orNull(currentAt(network, estimate, position, "to")),
  fromAmperes: (at) => amperesAt(at, "from"),
  toAmperes: (at) => amperesAt(at, "to"),
  lossMw: ({ network, estimate: { flows }, position }) =>
    megawatts(network, flows.fromActive[position] + flows.toActive[position]),
  loadingPercent: ({ network, estimate, position }) => orNull(100 * loadingOf(network, estimate, position)),
};

function tapped({ network, estimate, position: branch }: PlacedEstimate): BranchParameters | null {
  const position = estimate.positions.taps[branch];
  return Number.isFinite(position) ? parametersAt(network.branches[branch], position) : null;
}

export const TapEstimate: TapEstimateResolvers = {
  branch: (at) => at,
  position: ({ estimate, position }) => orNull(estimate.positions.taps[position]),
  ratio: (at) => orNull(tapped(at)?.tap),
  shiftDeg: (at) => orNull((tapped(at)?.shift ?? NaN) * DEGREES_PER_RADIAN),
};

export const ShuntEstimate: ShuntEstimateResolvers = {
  shunt: (at) => at,
  steps: ({ estimate, position }) => orNull(estimate.positions.shunts[position]),
  injectionMvar({ network, estimate, position }) {
    const shunt = network.shunts[position];
    const { b } = admittanceChange({ ...shunt, steps: 0 }, estimate.positions.shunts[position]);
    return megawatts(network, b * magnitudeAt(estimate, shunt.bus) ** 2);
  },
};

export const Violation: ViolationResolvers = {
  bus: ({ grid, bus }) => placedOrNull(grid, bus),
  branch: ({ grid, branch }) => placedOrNull(grid, branch),
  excessPercent: ({ excess }) => bounded(100 * excess),
};
