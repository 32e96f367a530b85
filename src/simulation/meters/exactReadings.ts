import { modelPositions, type Positions } from "../../grid/equipment.ts";
import type { Grid, Injector } from "../../grid/grid.ts";
import { positionsAt } from "../../grid/positions.ts";
import { type Sensor, unitsPerUnit } from "../../grid/sensor.ts";
import type { GridState } from "../flow/gridState.ts";

/** What each sensor would send without noise, with every phasor turned by `clockAngle` radians. */
export function exactReadings(
  grid: Grid,
  sensors: readonly Sensor[],
  state: GridState,
  clockAngle = 0,
  positions: Positions = modelPositions(grid),
): Float64Array {
  const values = new Float64Array(sensors.length);
  sensors.forEach((sensor, at) => {
    values[at] =
      (perUnitReading(grid, sensor, state, clockAngle, positions) * unitsPerUnit(sensor.kind, grid.baseMva)) /
      sensor.scale;
  });
  return values;
}

function perUnitReading(
  grid: Grid,
  sensor: Sensor,
  state: GridState,
  clockAngle: number,
  positions: Positions,
): number {
  const real = state.voltageReal[sensor.bus];
  const imaginary = state.voltageImaginary[sensor.bus];
  const magnitude = Math.sqrt(real ** 2 + imaginary ** 2);
  const whole = powerAt(grid, state, sensor);
  const { active, reactive } = sensor.appliance === undefined || magnitude === 0 ? whole : shareOf(grid, sensor, whole);
  switch (sensor.kind) {
    case "VOLTAGE_MAGNITUDE":
      return magnitude;
    case "VOLTAGE_ANGLE":
      return wrapped(Math.atan2(imaginary, real) + clockAngle);
    case "ACTIVE_POWER":
      return active;
    case "REACTIVE_POWER":
      return reactive;
    case "CURRENT_MAGNITUDE":
      return magnitude > 0 ? Math.hypot(active, reactive) / magnitude : 0;
    case "CURRENT_ANGLE":
      return wrapped(Math.atan2(imaginary, real) - Math.atan2(reactive, active) + clockAngle);
    case "TAP_POSITION":
      return sensor.branch === null ? NaN : Math.round(positions.taps[sensor.branch]);
    case "SHUNT_STEPS":
      return sensor.shunt === undefined ? NaN : positions.shunts[sensor.shunt];
    case "BREAKER_STATUS":
      return sensor.branch === null ? NaN : Number(!state.openBranches.includes(sensor.branch));
  }
}

/** What flows from a bus into one of its branches, or without a branch the bus's injection, per unit. */
export function powerAt(
  grid: Grid,
  state: GridState,
  { bus, branch }: Pick<Sensor, "bus" | "branch">,
): { active: number; reactive: number } {
  if (branch === null) return { active: state.activeInjection[bus], reactive: state.reactiveInjection[bus] };
  const atFrom = grid.branches[branch].from === bus;
  const real = (atFrom ? state.fromReal : state.toReal)[branch];
  const imaginary = (atFrom ? state.fromImaginary : state.toImaginary)[branch];
  return {
    active: state.voltageReal[bus] * real + state.voltageImaginary[bus] * imaginary,
    reactive: state.voltageImaginary[bus] * real - state.voltageReal[bus] * imaginary,
  };
}

/** A state has only a bus's total. Each appliance has its power in the model, and a share of the rest by its size. */
function shareOf(
  { injectors }: Grid,
  { bus, appliance }: Sensor,
  whole: { active: number; reactive: number },
): { active: number; reactive: number } {
  const here = positionsAt(injectors, bus).map((at) => injectors[at]);
  const own = here.find(({ id }) => id === appliance);
  if (!own) return { active: 0, reactive: 0 };
  const total = (of: (injector: Injector) => number): number => here.reduce((sum, one) => sum + of(one), 0);
  const size = total(({ p, q }) => Math.hypot(p, q));
  const share = size > 0 ? Math.hypot(own.p, own.q) / size : 1 / here.length;
  return {
    active: own.p + share * (whole.active - total(({ p }) => p)),
    reactive: own.q + share * (whole.reactive - total(({ q }) => q)),
  };
}

function wrapped(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}
