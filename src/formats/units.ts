import { ANALOG_KINDS, DEGREES_PER_RADIAN, type AnalogKind } from "../grid/sensor.ts";

/** What one per unit is at a sensor's bus. */
export interface Bases {
  readonly mva: number;
  /** NaN if the model gives none. */
  readonly kv: number;
}

type Units = Readonly<Record<string, (bases: Bases) => number>>;

/** One per unit of current in a three-phase grid whose base voltage is measured between phases. */
export function baseKiloamps(baseMva: number, baseKv: number): number {
  return baseMva / (Math.sqrt(3) * baseKv);
}

const ANGLE: Units = { deg: () => 1, rad: () => DEGREES_PER_RADIAN, mrad: () => DEGREES_PER_RADIAN / 1000 };

/** For each kind of sensor, its units, each as a multiple of the kind's own. */
export const UNITS: Readonly<Record<AnalogKind, Units>> = {
  VOLTAGE_MAGNITUDE: { pu: () => 1, "%": () => 0.01, kV: ({ kv }) => 1 / kv, V: ({ kv }) => 0.001 / kv },
  VOLTAGE_ANGLE: ANGLE,
  ACTIVE_POWER: { MW: () => 1, GW: () => 1000, kW: () => 0.001, W: () => 1e-6, pu: ({ mva }) => mva },
  REACTIVE_POWER: { Mvar: () => 1, Gvar: () => 1000, kvar: () => 0.001, var: () => 1e-6, pu: ({ mva }) => mva },
  CURRENT_MAGNITUDE: {
    pu: () => 1,
    kA: ({ mva, kv }) => 1 / baseKiloamps(mva, kv),
    A: ({ mva, kv }) => 0.001 / baseKiloamps(mva, kv),
  },
  CURRENT_ANGLE: ANGLE,
};

const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(°|º|degrees?)$/, "deg"],
  [/^radians?$/, "rad"],
  [/^perunit$/, "pu"],
  [/^amp(ere)?s?$/, "a"],
  [/^volts?$/, "v"],
  [/^watts?$/, "w"],
  [/^mvars$/, "mvar"],
];

/** How many of the kind's own unit make one `unit`, in any letter case. Undefined if it is not one of the kind's. */
export function sizeOfUnit(unit: string, kind: AnalogKind, bases: Bases): number | undefined {
  const plain = unit.toLowerCase().replace(/[\s._\-[\]()]/g, "");
  const name = SPELLINGS.find(([pattern]) => pattern.test(plain))?.[1] ?? plain;
  return Object.entries(UNITS[kind]).find(([known]) => known.toLowerCase() === name)?.[1](bases);
}

/** Whether it is a unit of any kind of sensor. */
export function isUnit(text: string): boolean {
  return ANALOG_KINDS.some((kind) => sizeOfUnit(text, kind, { mva: 1, kv: 1 }) !== undefined);
}
