import type { Estimate } from "../../estimation/snapshot.ts";
import type { Grid } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN, type Sensor, type SensorKind } from "../../grid/sensor.ts";

export interface Metering {
  readonly network: Grid;
  readonly sensors: readonly Sensor[];
}

type State = Pick<Estimate, "voltageReal" | "voltageImaginary" | "activeInjection" | "reactiveInjection" | "flows">;

/**
 * What each sensor would read, going by the voltage and the power at its place; NaN for a position or a status.
 * It is part of the stored format, and `implied_reading` in the migrations is the same in SQL.
 */
export function impliedReadings({ network, sensors }: Metering, state: State, clockAngle: number): Float64Array {
  const { voltageReal, voltageImaginary, activeInjection, reactiveInjection, flows } = state;
  const implied = (kind: SensorKind, bus: number, active: number, reactive: number): number => {
    const [real, imaginary] = [voltageReal[bus], voltageImaginary[bus]];
    switch (kind) {
      case "ACTIVE_POWER":
        return active * network.baseMva;
      case "REACTIVE_POWER":
        return reactive * network.baseMva;
      case "VOLTAGE_MAGNITUDE":
        return Math.sqrt(real * real + imaginary * imaginary);
      case "VOLTAGE_ANGLE":
        return wrappedDegrees(Math.atan2(imaginary, real) + clockAngle);
      case "CURRENT_MAGNITUDE":
        return Math.hypot(active, reactive) / (Math.hypot(real, imaginary) || NaN);
      case "CURRENT_ANGLE":
        return wrappedDegrees(Math.atan2(imaginary, real) + clockAngle - Math.atan2(reactive, active));
      default:
        return NaN;
    }
  };
  const values = new Float64Array(sensors.length);
  for (let sensor = 0; sensor < values.length; sensor++) {
    const { kind, bus, branch } = sensors[sensor];
    if (branch === null) values[sensor] = implied(kind, bus, activeInjection[bus], reactiveInjection[bus]);
    else if (network.branches[branch].from === bus) {
      values[sensor] = implied(kind, bus, flows.fromActive[branch], flows.fromReactive[branch]);
    } else values[sensor] = implied(kind, bus, flows.toActive[branch], flows.toReactive[branch]);
  }
  return values;
}

function wrappedDegrees(radians: number): number {
  return DEGREES_PER_RADIAN * Math.atan2(Math.sin(radians), Math.cos(radians));
}
