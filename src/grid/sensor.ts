export const ANALOG_KINDS = [
  "VOLTAGE_MAGNITUDE",
  "VOLTAGE_ANGLE",
  "ACTIVE_POWER",
  "REACTIVE_POWER",
  "CURRENT_MAGNITUDE",
  "CURRENT_ANGLE",
] as const;

/** These report where equipment stands, in whole numbers and without noise. */
export const DISCRETE_KINDS = ["TAP_POSITION", "SHUNT_STEPS", "BREAKER_STATUS"] as const;

export const SENSOR_KINDS = [...ANALOG_KINDS, ...DISCRETE_KINDS] as const;

export type AnalogKind = (typeof ANALOG_KINDS)[number];
export type SensorKind = (typeof SENSOR_KINDS)[number];

export function isAnalog(kind: SensorKind): kind is AnalogKind {
  return kind !== "TAP_POSITION" && kind !== "SHUNT_STEPS" && kind !== "BREAKER_STATUS";
}

/** One number that a meter reports. */
export interface Sensor {
  readonly id: string;
  readonly kind: SensorKind;
  readonly bus: number;
  /** With a branch, power and current flow from `bus` into it; without, they are the bus's injection. */
  readonly branch: number | null;
  /** In the kind's unit. */
  readonly stdDev: number;
  /** A reading times `scale` is in the kind's unit. */
  readonly scale: number;
  /** The place in `Grid.shunts` of what a SHUNT_STEPS sensor reports on. */
  readonly shunt?: number;
  /** The id of the one injector at `bus` whose active or reactive power it measures, in place of the bus's total. */
  readonly appliance?: string;
  /** An attacker cannot change its reading. The meter can still break. */
  readonly secured?: true;
}

export const UNIT_OF: Readonly<Record<SensorKind, string>> = {
  VOLTAGE_MAGNITUDE: "pu",
  VOLTAGE_ANGLE: "°",
  ACTIVE_POWER: "MW",
  REACTIVE_POWER: "Mvar",
  CURRENT_MAGNITUDE: "pu",
  CURRENT_ANGLE: "°",
  TAP_POSITION: "",
  SHUNT_STEPS: "",
  BREAKER_STATUS: "",
};

export const DEGREES_PER_RADIAN = 180 / Math.PI;

/** The noise for which the method's weights were chosen, per unit on `NOMINAL_BASE_MVA` or in radians. */
export const NOMINAL_NOISE = 0.001;
export const NOMINAL_BASE_MVA = 100;

/** How many of the kind's units make one radian, or one per unit on `baseMva`, in a model based on `modelBaseMva`. */
export function unitsPerUnit(kind: SensorKind, modelBaseMva: number, baseMva: number = modelBaseMva): number {
  switch (kind) {
    case "VOLTAGE_MAGNITUDE":
    case "TAP_POSITION":
    case "SHUNT_STEPS":
    case "BREAKER_STATUS":
      return 1;
    case "VOLTAGE_ANGLE":
    case "CURRENT_ANGLE":
      return DEGREES_PER_RADIAN;
    case "ACTIVE_POWER":
    case "REACTIVE_POWER":
      return baseMva;
    case "CURRENT_MAGNITUDE":
      return baseMva / modelBaseMva;
  }
}

/** The `stdDev` of a sensor that states none. It is the same physical noise whatever the model's base. */
export function defaultStdDev(kind: SensorKind, modelBaseMva: number): number {
  return NOMINAL_NOISE * unitsPerUnit(kind, modelBaseMva, NOMINAL_BASE_MVA);
}
