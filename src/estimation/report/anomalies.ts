import { describeBranch } from "../../grid/grid.ts";
import { busLabel, labelOf } from "../../grid/labels.ts";
import type { Scan } from "../../grid/scan.ts";
import { DEGREES_PER_RADIAN, isAnalog, UNIT_OF, type Sensor } from "../../grid/sensor.ts";
import { branchFlow } from "../branchFlow.ts";
import type { Circuit } from "../circuit.ts";
import type { Shift } from "../findings/shiftedValues.ts";
import type { Site } from "../findings/silentSites.ts";
import { wrapAngle } from "../model/meters.ts";
import type { OutOfRange } from "../model/outOfRange.ts";
import { rangeOf } from "../model/reportedEquipment.ts";
import type { BadData, Estimate, Snapshot, SnapshotAnomaly, TopologyError } from "../snapshot.ts";
import { busesNamed, figure, listed, sensorsNamed } from "./phrases.ts";
import { unitHint } from "./unitHint.ts";

/** Per unit. A smaller flow is no evidence to show. */
const IDLE = 1e-5;

/** The score of a fault that is plain without a test. */
const CERTAIN = 10;

/** Each finding opens an incident, and thousands of those take longer to store than the scan does to explain. */
const MOST_FINDINGS = { withEstimate: 1000, without: 20 };

/** `expected` has what each sensor should have read, in its kind's unit, or NaN. */
export function badData(
  circuit: Circuit,
  scan: Scan,
  expected: Float64Array,
  sensors: readonly number[],
  score: number,
): BadData {
  const { sets } = circuit.meters.appliances;
  const [[first, ...summed], ...others] = sensors.map((one) => sets.find(([lead]) => lead === one) ?? [one]);
  const sensor = circuit.sensors[first];
  const reading = [first, ...summed].reduce((sum, one) => sum + scan.values[one] * circuit.sensors[one].scale, 0);
  const together = summed.length === 0 ? "" : `, together with ${sensorsNamed(circuit.sensors, summed, "and")},`;
  const reads = `${describeSensor(circuit, sensor)}${together} reads ${quantity(reading, sensor)}`;
  const against = Number.isNaN(expected[first])
    ? ", which the rest of the scan does not bear out"
    : ` where the other readings give ${quantity(expected[first], sensor)}`;
  const rivals = [...summed, ...others.flat()];
  const doubt =
    rivals.length === 0
      ? ""
      : `; the scan cannot tell whether it or ${sensorsNamed(circuit.sensors, rivals, "or")} is the wrong one`;
  const message = `Sensor ${reads}${against}${doubt}${unitHint(circuit, sensor, reading, expected[first])}.`;
  return { kind: "BAD_DATA", score, message, sensors: [first, ...rivals] };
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
  const ids = rivals.map((rival) => labelOf(grid.branches, rival));
  const doubt = ids.length === 0 ? "" : `; a wrong status of branch ${listed(ids, "or")} would look the same`;
  return {
    kind: "TOPOLOGY_ERROR",
    score,
    message: `${describeBranch(grid, branch)} ${finding}${doubt}.`,
    branch,
    closed,
  };
}

export function absurdReadings(
  circuit: Circuit,
  scan: Scan,
  absurd: readonly OutOfRange[],
  expected: Float64Array,
): BadData[] {
  return absurd.map(({ sensor, excess }) => badData(circuit, scan, expected, [sensor], excess));
}

export function impossiblePosition(circuit: Circuit, scan: Scan, at: number): BadData {
  const sensor = circuit.sensors[at];
  const [least, most] = rangeOf(circuit, sensor) ?? [0, 0];
  const reads = `${describeSensor(circuit, sensor)} reads ${figure(scan.values[at] * sensor.scale)}`;
  const message = `Sensor ${reads}, but can only be a whole number from ${least} to ${most}.`;
  return { kind: "BAD_DATA", score: CERTAIN, message, sensors: [at] };
}

export function siteOfZeros(
  { grid, sensors: all }: Circuit,
  { buses, sensors }: Site,
  expected: Float64Array,
): BadData {
  const { substation } = grid.buses[buses[0]];
  const station = buses.length > 1 && substation !== undefined ? grid.substations[substation] : null;
  const place = station ? `in substation ${station.name ?? station.id}` : `at ${busesNamed(grid, buses)}`;
  const example = sensors.find(
    (sensor) => isAnalog(all[sensor].kind) && Math.abs(expected[sensor]) > CERTAIN * all[sensor].stdDev,
  );
  const against =
    example === undefined
      ? ""
      : `, where the other readings give ${quantity(expected[example], all[example])} for ${sensorsNamed(all, [example], "and")}`;
  const message = `All ${sensors.length} sensors ${place} read zero${against}; check the device that sends them.`;
  return { kind: "BAD_DATA", score: CERTAIN, message, sensors };
}

/** `angles` are all those of a PMU. */
export function turnedPmu(
  { grid, sensors }: Circuit,
  scan: Scan,
  expected: Float64Array,
  angles: readonly number[],
  score: number,
): BadData {
  const turns = angles.map((sensor) => scan.values[sensor] * sensors[sensor].scale - expected[sensor]);
  const inCircle = (degrees: number): number => wrapAngle(degrees / DEGREES_PER_RADIAN) * DEGREES_PER_RADIAN;
  const turn = inCircle(
    turns[
      Math.max(
        0,
        angles.findIndex((sensor) => sensors[sensor].kind === "VOLTAGE_ANGLE"),
      )
    ],
  );
  const together = !Number.isNaN(turn) && !turns.some((other) => Math.abs(inCircle(other - turn)) > Math.abs(turn) / 2);
  const place = busesNamed(grid, [...new Set(angles.map((sensor) => sensors[sensor].bus))]);
  const fault = together ? `are all turned by ${figure(turn)}°; check its clock` : "disagree with the other readings";
  const message = `The angles of the PMU at ${place} (${sensorsNamed(sensors, angles, "and")}) ${fault}.`;
  return { kind: "BAD_DATA", score, message, sensors: angles };
}

export function shiftedValues({ sensors }: Circuit, { first, places }: Shift): BadData {
  const count = Math.abs(places);
  const [by, values] = count === 1 ? ["one place", "a value"] : [`${count} places`, `${count} values`];
  const message =
    `The scan's values are shifted by ${by} from about sensor ${sensorsNamed(sensors, [first], "and")} on, as if the sender ` +
    `had ${places > 0 ? `left out ${values}` : `put in ${values} too many`}; check its list against Grid.sensors.`;
  return { kind: "BAD_DATA", score: CERTAIN, message, sensors: [...sensors.keys()].slice(first) };
}

/**
 * The findings of a scan that is wrong throughout, with all but the strongest bad readings as one. Beside an estimate
 * every wrong status is kept, since the estimate's topology differs from the scan's by just those.
 */
export function condensed({
  anomalies,
  estimate,
}: Pick<Snapshot, "anomalies" | "estimate">): readonly SnapshotAnomaly[] {
  const most = estimate ? MOST_FINDINGS.withEstimate : MOST_FINDINGS.without;
  const sorted = anomalies.toSorted((a, b) => b.score - a.score);
  const rest = sorted.slice(most);
  const sensors = [...new Set(rest.flatMap((anomaly) => (anomaly.kind === "BAD_DATA" ? anomaly.sensors : [])))];
  if (sensors.length === 0) return sorted;
  const statuses = rest.filter(({ kind }) => estimate && kind === "TOPOLOGY_ERROR");
  const message = `${sensors.length} more readings contradict the rest of the scan.`;
  return [...sorted.slice(0, most), { kind: "BAD_DATA", score: rest[0].score, message, sensors }, ...statuses];
}

function quantity(value: number, { kind }: Sensor): string {
  return `${figure(value)}${UNIT_OF[kind] === "°" ? "" : " "}${UNIT_OF[kind]}`.trimEnd();
}

function describeSensor({ grid }: Circuit, { id, kind, bus, branch }: Sensor): string {
  const place = `bus ${busLabel(grid, bus)}${branch === null ? "" : `, branch ${labelOf(grid.branches, branch)}`}`;
  return `${JSON.stringify(id)} (${kind.toLowerCase().replace("_", " ")} at ${place})`;
}
