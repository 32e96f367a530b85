import type { Branch, Grid, Injector } from "../../src/grid/grid.ts";

const none = { g: 0, b: 0 };

export const line = (from: number, to: number, fields: Partial<Branch> = {}) => ({ from, to, x: 0.1, ...fields });
export const closedSwitch = (from: number, to: number) => line(from, to, { kind: "SWITCH", x: 0 });

export const load = (bus: number, p: number, q = 0): Injector => ({
  kind: "LOAD",
  bus,
  p: -p,
  q: -q,
  voltageSetpoint: null,
});
export const generator = (bus: number, p = 0, voltageSetpoint = 1): Injector => ({
  kind: "GENERATOR",
  bus,
  p,
  q: 0,
  voltageSetpoint,
});

/** Bus 0 is the reference. */
export function gridOf(busCount: number, branches: ReturnType<typeof line>[], injectors: Injector[]): Grid {
  return {
    baseMva: 100,
    buses: Array.from({ length: busCount }, (_, bus) => ({
      id: String(bus + 1),
      name: null,
      baseKv: null,
      isReference: bus === 0,
      shunt: none,
      storedMagnitude: 1,
      storedAngle: 0,
    })),
    branches: branches.map((fields, at) => ({
      id: String(at + 1),
      name: null,
      kind: "LINE",
      r: 0,
      fromShunt: none,
      toShunt: none,
      tap: 1,
      shift: 0,
      closed: true,
      ...fields,
    })),
    shunts: [],
    substations: [],
    injectors,
    warnings: [],
  };
}

type Voltages = { voltageReal: Float64Array; voltageImaginary: Float64Array };
export const magnitude = (state: Voltages, bus: number) =>
  Math.hypot(state.voltageReal[bus], state.voltageImaginary[bus]);
export const degrees = (state: Voltages, bus: number) =>
  (Math.atan2(state.voltageImaginary[bus], state.voltageReal[bus]) * 180) / Math.PI;
export const radians = (angle: number) => (angle * Math.PI) / 180;
export const total = (values: Iterable<number>) => [...values].reduce((sum, value) => sum + value, 0);
