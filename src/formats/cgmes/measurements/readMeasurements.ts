import {
  type AnalogKind,
  defaultStdDev,
  DEGREES_PER_RADIAN,
  type Sensor,
  type SensorKind,
} from "../../../grid/sensor.ts";
import type { Measurements } from "../../modelFile.ts";
import { baseKiloamps } from "../../units.ts";
import type { CimModel } from "../cim/CimModel.ts";
import type { CimObject } from "../cim/CimObject.ts";
import { BASE_MVA, type Conversion } from "../Conversion.ts";
import { timeIn } from "../cim/loadModel.ts";
import { placeMeter, placePosition, type SensorPlace } from "./placeSensor.ts";

const MULTIPLIERS = new Map(Object.entries({ micro: 1e-6, m: 1e-3, c: 0.01, d: 0.1, none: 1, k: 1e3, M: 1e6, G: 1e9 }));

/** By unit symbol, in lower case. */
const KINDS = new Map<string, AnalogKind>([
  ["w", "ACTIVE_POWER"],
  ["var", "REACTIVE_POWER"],
  ["v", "VOLTAGE_MAGNITUDE"],
  ["a", "CURRENT_MAGNITUDE"],
]);

/** The accuracy is a bound that errors do not exceed, which is taken as this many standard deviations. */
const DEVIATIONS_IN_BOUND = 3;

/** Of the base voltage. A live bus is at about 0.58 to ground and 1 between phases. */
const LEAST_LIVE_VOLTAGE = 0.3;
const MOST_TO_GROUND = 0.76;

const ONE_PHASE = /^[ABC]N?$/;

/** Analogs and Discretes become sensors, and the latest value of each becomes one scan. */
export function readMeasurements(conversion: Conversion): Measurements | null {
  const { model } = conversion;
  const [sensors, values, suspect, times]: [Sensor[], number[], number[], number[]] = [[], [], [], []];
  conversion.each(["Analog", "Discrete"], (measurement) => {
    const latest = latestValue(measurement, model);
    const sensor = sensorOf(measurement, latest, conversion);
    if (typeof sensor === "string") conversion.remark(measurement, `left out, because ${sensor}`);
    if (sensor === null || typeof sensor === "string") return;

    const quality = model.naming(latest, "MeasurementValueQuality", "MeasurementValue").at(0);
    const validity = quality?.member("validity")?.toUpperCase();
    if (validity === "QUESTIONABLE" || quality?.flag("suspect")) suspect.push(sensors.length);
    const value = validity === "INVALID" ? NaN : readingOf(measurement, latest, sensor.kind, conversion);
    sensors.push(sensor);
    values.push(value);
    if (!Number.isNaN(value)) times.push(timeOf(latest));
  });
  if (sensors.length === 0) return null;
  const stamped = times.reduce((last, time) => Math.max(last, time), -Infinity);
  const time = stamped > -Infinity ? stamped : model.headers.find(({ profile }) => profile === "SSH")?.scenarioTime;
  return {
    sensors,
    values: Float64Array.from(values),
    ...(suspect.length > 0 && { suspect }),
    ...(time !== undefined && { time }),
  };
}

function timeOf(value: CimObject | undefined): number {
  return timeIn(value?.text("timeStamp")) ?? -Infinity;
}

function latestValue(measurement: CimObject, model: CimModel): CimObject | undefined {
  const values = model.naming(measurement, `${measurement.type}Value`, measurement.type);
  const rank = (value: CimObject): number => (value.has("value") ? Math.max(timeOf(value), 0) : -1);
  return values.reduce<CimObject | undefined>(
    (best, value) => (best && rank(best) >= rank(value) ? best : value),
    undefined,
  );
}

/** Or why there can be none. Null for what has no bearing on the state, such as a temperature. */
function sensorOf(
  measurement: CimObject,
  latest: CimObject | undefined,
  conversion: Conversion,
): Sensor | string | null {
  const kind = analogKindOf(measurement);
  if (!kind) {
    const place = placePosition(measurement, conversion);
    if (place === null || typeof place === "string") return place;
    return { id: measurement.id, ...place, stdDev: defaultStdDev(place.kind, BASE_MVA), scale: 1 };
  }
  const place = placeMeter(measurement, kind, conversion);
  if (typeof place === "string") return place;
  const scale = scaleOf(measurement, latest, place, conversion);
  if (typeof scale === "string") return scale;

  // Some files give 98 where the standard means an error of 2%.
  const accuracy = latest?.optional("sensorAccuracy") ?? 0;
  const fullScale = Math.abs(measurement.optional("maxValue") ?? latest?.optional("value") ?? 0);
  const stated = ((Math.min(accuracy, 100 - accuracy) / 100) * fullScale * Math.abs(scale)) / DEVIATIONS_IN_BOUND;
  const isStated = stated > 0 && stated < Infinity;
  if (!isStated)
    conversion.remark(measurement, "no sensorAccuracy is stated, so the default stdDev stands until it is changed");
  return { id: measurement.id, ...place, stdDev: isStated ? stated : defaultStdDev(kind, BASE_MVA), scale };
}

function analogKindOf(measurement: CimObject): AnalogKind | undefined {
  if (measurement.type !== "Analog") return undefined;
  const [type, symbol] = [measurement.text("measurementType") ?? "", measurement.member("unitSymbol") ?? ""];
  if (!/angle/i.test(type)) return KINDS.get(symbol.toLowerCase());
  return /current/i.test(type) ? "CURRENT_ANGLE" : "VOLTAGE_ANGLE";
}

/** What turns a value, in the file's unit and sign, into the kind's. Or why nothing does. */
function scaleOf(
  measurement: CimObject,
  latest: CimObject | undefined,
  { kind, bus, branch }: SensorPlace,
  conversion: Conversion,
): number | string {
  const kv = conversion.kvOf(bus);
  const multiplier = MULTIPLIERS.get(measurement.member("unitMultiplier") ?? "none");
  const phases = measurement.member("phases") ?? "ABC";
  if (multiplier === undefined) return "its unitMultiplier is not known";
  switch (kind) {
    case "VOLTAGE_MAGNITUDE": {
      const scale = multiplier / 1000 / kv;
      if (ONE_PHASE.test(phases)) return Math.sqrt(3) * scale;
      if (!phases.startsWith("ABC") || !/^PhaseVoltage$/i.test(measurement.text("measurementType") ?? "")) return scale;
      // The standard means a voltage to ground, but programs also use the word for one between phases.
      const perUnit = scale * (latest?.optional("value") || (measurement.optional("normalValue") ?? 0));
      if (perUnit > LEAST_LIVE_VOLTAGE) return perUnit < MOST_TO_GROUND ? Math.sqrt(3) * scale : scale;
      conversion.remark(
        measurement,
        "a PhaseVoltage with no value to judge by, and so taken as between phases; if it is to ground, multiply its scale by √3",
      );
      return scale;
    }
    case "CURRENT_MAGNITUDE":
      return phases === "N" ? "it is a neutral's current" : multiplier / 1000 / baseKiloamps(BASE_MVA, kv);
    case "ACTIVE_POWER":
    case "REACTIVE_POWER": {
      if (ONE_PHASE.test(phases)) return "it is the power of one phase";
      // A flow into a branch counts as positive, but a flow into an appliance is a negative injection.
      const flowsIn = measurement.flag("positiveFlowIn") ?? true;
      return ((flowsIn === (branch !== null) ? 1 : -1) * multiplier) / 1e6;
    }
    default:
      if (!/^(A|AN|ABCN?|none)$/.test(phases)) return "it is the angle of another phase than A";
      return multiplier * (measurement.member("unitSymbol") === "rad" ? DEGREES_PER_RADIAN : 1);
  }
}

/** NaN if there is none. */
function readingOf(
  measurement: CimObject,
  latest: CimObject | undefined,
  kind: SensorKind,
  conversion: Conversion,
): number {
  const value = latest?.optional("value") ?? NaN;
  if (kind === "BREAKER_STATUS") return statusOf(measurement, value, conversion.model);
  if (!(value < (measurement.optional("minValue") ?? value) || value > (measurement.optional("maxValue") ?? value)))
    return value;
  conversion.remark(measurement, "the value is outside minValue to maxValue, and so is no reading");
  return NaN;
}

/** The file's own names for the values decide. Without them, a range up to 3 is a double point: 1 open and 2 closed. */
function statusOf(measurement: CimObject, value: number, model: CimModel): number {
  const aliases = model.naming(model.find(measurement, "ValueAliasSet"), "ValueToAlias", "ValueAliasSet");
  if (aliases.length > 0) {
    const name = aliases.find((alias) => alias.optional("value") === value)?.name ?? "";
    return /^(open|off)/i.test(name) ? 0 : /^(close|on$)/i.test(name) ? 1 : NaN;
  }
  const status = (measurement.optional("maxValue") ?? value) >= 2 ? value - 1 : value;
  return status === 0 || status === 1 ? status : NaN;
}
