import type { Estimate } from "../../estimation/snapshot.ts";
import type { Grid } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN, type Sensor, SENSOR_KINDS, type SensorKind } from "../../grid/sensor.ts";

export interface Metering {
  readonly network: Grid;
  readonly sensors: readonly Sensor[];
}

type State = Pick<Estimate, "voltageReal" | "voltageImaginary" | "activeInjection" | "reactiveInjection" | "flows">;

/**
 * What each sensor would read, going by the voltage and the power at its place; NaN for a position or a status.
 * It is part of the stored format, and `implied_reading` in the migrations is the same in SQL.
 */
export function impliedReadings(metering: Metering, state: State, clockAngle: number): Float64Array {
  const { voltageReal, voltageImaginary, activeInjection, reactiveInjection, flows } = state;
  const { baseMva } = metering.network;
  const { kinds, buses, terminals, places } = metersOf(metering);
  const actives = [activeInjection, flows.fromActive, flows.toActive];
  const reactives = [reactiveInjection, flows.fromReactive, flows.toReactive];
  const values = new Float64Array(kinds.length);
  for (let sensor = 0; sensor < values.length; sensor++) {
    const real = voltageReal[buses[sensor]];
    const imaginary = voltageImaginary[buses[sensor]];
    const active = actives[terminals[sensor]][places[sensor]];
    const reactive = reactives[terminals[sensor]][places[sensor]];
    switch (kinds[sensor]) {
      case "ACTIVE_POWER":
        values[sensor] = active * baseMva;
        break;
      case "REACTIVE_POWER":
        values[sensor] = reactive * baseMva;
        break;
      case "VOLTAGE_MAGNITUDE":
        values[sensor] = Math.sqrt(real * real + imaginary * imaginary);
        break;
      case "VOLTAGE_ANGLE":
        values[sensor] = wrappedDegrees(Math.atan2(imaginary, real) + clockAngle);
        break;
      case "CURRENT_MAGNITUDE":
        values[sensor] = Math.hypot(active, reactive) / (Math.hypot(real, imaginary) || NaN);
        break;
      case "CURRENT_ANGLE":
        values[sensor] = wrappedDegrees(Math.atan2(imaginary, real) + clockAngle - Math.atan2(reactive, active));
        break;
      default:
        values[sensor] = NaN;
    }
  }
  return values;
}

/** The sensors as flat arrays. */
interface Meters {
  readonly network: Grid;
  readonly kinds: readonly SensorKind[];
  readonly buses: Int32Array;
  /** 0 for a bus's injection, 1 for a branch's `from` end and 2 for its other. */
  readonly terminals: Uint8Array;
  /** That bus or branch. */
  readonly places: Int32Array;
}

const knownMeters = new WeakMap<readonly Sensor[], Meters>();

function metersOf({ network, sensors }: Metering): Meters {
  const known = knownMeters.get(sensors);
  if (known?.network === network) return known;
  const meters = {
    network,
    // The constants are compared by identity, and a copy of one letter by letter.
    kinds: sensors.map(({ kind }) => SENSOR_KINDS[SENSOR_KINDS.indexOf(kind)]),
    buses: Int32Array.from(sensors, ({ bus }) => bus),
    terminals: Uint8Array.from(sensors, ({ bus, branch }) =>
      branch === null ? 0 : network.branches[branch].from === bus ? 1 : 2,
    ),
    places: Int32Array.from(sensors, ({ bus, branch }) => branch ?? bus),
  };
  knownMeters.set(sensors, meters);
  return meters;
}

function wrappedDegrees(radians: number): number {
  return DEGREES_PER_RADIAN * Math.atan2(Math.sin(radians), Math.cos(radians));
}
