import { describeBranch } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import { UNIT_OF, type Sensor } from "../../grid/sensor.ts";
import { branchFlow } from "../branchFlow.ts";
import type { Circuit } from "../circuit.ts";
import type { BadData, Estimate, TopologyError } from "../snapshot.ts";

/** A reading within this share of the estimate times a conversion factor was probably sent unconverted. */
const UNIT_MATCH = 0.08;

/** Per unit. A smaller flow is no evidence to show. */
const IDLE = 1e-5;

/** `expected` has what each sensor should have read, in its kind's unit, or NaN. */
export function badData(
  circuit: Circuit,
  scan: Scan,
  expected: Float64Array,
  sensors: readonly number[],
  score: number,
): BadData {
  const [first, ...others] = sensors;
  const sensor = circuit.sensors[first];
  const reading = scan.values[first] * sensor.scale;
  const reads = `${describeSensor(circuit, sensor)} reads ${quantity(reading, sensor)}`;
  const against = Number.isNaN(expected[first])
    ? ", which the rest of the scan does not bear out"
    : ` where the other readings give ${quantity(expected[first], sensor)}`;
  const rivals = others.map((other) => JSON.stringify(circuit.sensors[other].id));
  const doubt =
    others.length === 0 ? "" : `; the scan cannot tell whether it or ${listed(rivals, "or")} is the wrong one`;
  const message = `Sensor ${reads}${against}${doubt}${unitHint(circuit, sensor, reading, expected[first])}.`;
  return { kind: "BAD_DATA", score, message, sensors };
}

/** `rivals` are branches whose wrong status would explain the scan as well. */
export function topologyError(
  { grid }: Circuit,
  estimate: Estimate,
  branch: number,
  score: number,
  rivals: readonly number[] = [],
): TopologyError {
  const closed = !estimate.openBranches.includes(branch);
  const { fromActive, fromReactive } = branchFlow(estimate, branch);
  const flow = `${figure(Math.abs(fromActive) * grid.baseMva)} MW and ${figure(Math.abs(fromReactive) * grid.baseMva)} Mvar`;
  const carries = Math.hypot(fromActive, fromReactive) > IDLE ? `carries ${flow}` : "the readings show it closed";
  const finding = closed ? `is reported open but ${carries}` : "is reported closed but the readings show it open";
  const ids = rivals.map((rival) => grid.branches[rival].id);
  const doubt = ids.length === 0 ? "" : `; a wrong status of branch ${listed(ids, "or")} would look the same`;
  return {
    kind: "TOPOLOGY_ERROR",
    score,
    message: `${describeBranch(grid, branch)} ${finding}${doubt}.`,
    branch,
    closed,
  };
}

const MOST_LISTED = 5;

/** Such as "4, 7 and 9", cut short where it is long. */
export function listed(items: readonly string[], conjunction: "and" | "or"): string {
  const shown =
    items.length > MOST_LISTED
      ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} others`]
      : items;
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown[shown.length - 1]}`;
}

export function figure(value: number): string {
  return String(Number(Math.abs(value) < 5e-7 ? 0 : value.toPrecision(4)));
}

function quantity(value: number, { kind }: Sensor): string {
  return `${figure(value)}${UNIT_OF[kind] === "°" ? "" : " "}${UNIT_OF[kind]}`;
}

function describeSensor({ grid }: Circuit, { id, kind, bus, branch }: Sensor): string {
  const place = `bus ${grid.buses[bus].id}${branch === null ? "" : `, branch ${grid.branches[branch].id}`}`;
  return `${JSON.stringify(id)} (${kind.toLowerCase().replace("_", " ")} at ${place})`;
}

function unitHint(circuit: Circuit, sensor: Sensor, reading: number, expected: number): string {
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
    default:
      return [["in radians", Math.PI / 180]];
  }
}
