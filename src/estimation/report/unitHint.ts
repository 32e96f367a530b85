import type { Sensor } from "../../grid/sensor.ts";
import type { Circuit } from "../circuit.ts";

/** A reading within this share of the estimate times a conversion factor was probably sent unconverted. */
const UNIT_MATCH = 0.08;

/** The end of a sentence that says which `scale` would cure a reading, if one would. */
export function unitHint(circuit: Circuit, sensor: Sensor, reading: number, expected: number): string {
  const unknownVoltage = sensor.kind === "VOLTAGE_MAGNITUDE" && Number.isNaN(expected);
  const ratio = reading / (unknownVoltage ? 1 : expected);
  const tolerance = unknownVoltage ? 2 * UNIT_MATCH : UNIT_MATCH;
  const match = otherUnits(circuit, sensor).find(([, factor]) => Math.abs(ratio / factor - 1) < tolerance);
  if (match) return `; if it is ${match[0]}, set its scale to ${Number((sensor.scale / match[1]).toPrecision(6))}`;
  const magnitude = sensor.kind === "VOLTAGE_MAGNITUDE" ? "kV or V" : "A or kA";
  const farOut = sensor.kind.endsWith("_MAGNITUDE") && Math.abs(reading) > 10 && !(Math.abs(ratio) < 10);
  return farOut ? `; if it is in ${magnitude}, set its scale to give per unit` : "";
}

/** How else such a meter may count, and what that multiplies its reading by. */
function otherUnits({ grid }: Circuit, { kind, bus }: Sensor): [string, number][] {
  const baseKv = grid.buses[bus].baseKv ?? NaN;
  const baseKa = grid.baseMva / (Math.sqrt(3) * baseKv);
  switch (kind) {
    case "VOLTAGE_MAGNITUDE":
      return [
        ["in kV", baseKv],
        ["in V", 1000 * baseKv],
        ["in kV to ground", baseKv / Math.sqrt(3)],
        ["in percent", 100],
      ];
    case "CURRENT_MAGNITUDE":
      return [
        ["in kA", baseKa],
        ["in A", 1000 * baseKa],
      ];
    case "ACTIVE_POWER":
      return [
        ["counted the other way", -1],
        ["in kW", 1e3],
        ["in W", 1e6],
        ["per unit", 1 / grid.baseMva],
      ];
    case "REACTIVE_POWER":
      return [
        ["counted the other way", -1],
        ["in kvar", 1e3],
        ["in var", 1e6],
        ["per unit", 1 / grid.baseMva],
      ];
    case "VOLTAGE_ANGLE":
    case "CURRENT_ANGLE":
      return [["in radians", Math.PI / 180]];
    default:
      return [];
  }
}
