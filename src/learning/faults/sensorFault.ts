import { formatTime } from "../../grid/checkTime.ts";
import { type Sensor, UNIT_OF } from "../../grid/sensor.ts";
import type { SensorFault } from "../lesson.ts";
import type { Diagnosis } from "./diagnose.ts";

/** Enough for a plot. */
const MOST_POINTS = 64;

/** The entry in the technician's list. A fault that was there `before` keeps its beginning. */
export function sensorFault(
  sensors: readonly Sensor[],
  { sensor, rivals }: Pick<SensorFault, "sensor" | "rivals">,
  diagnosis: Diagnosis,
  evidence: SensorFault["evidence"],
  before: SensorFault | undefined,
): SensorFault {
  const meter = sensors[sensor];
  const { condition, typicalError } = diagnosis;
  const goesOn = before && (before.condition === "SILENT") === (condition === "SILENT");
  const since = goesOn ? Math.min(before.since, diagnosis.since) : diagnosis.since;
  const { symptom, remedy, cure } = explain(meter, diagnosis);
  const others = rivals.map((rival) => `"${sensors[rival].id}"`).join(" or ");
  const doubt = others && `The readings fit as well if sensor ${others} is the wrong one, so find out first which is. `;
  const message = `Sensor "${meter.id}" ${symptom} since ${formatTime(since)}. ${doubt}${remedy}`;
  return {
    sensor,
    rivals,
    condition,
    since,
    severity: typicalError / meter.stdDev,
    message,
    cure,
    evidence: thinned(evidence),
  };
}

function explain(
  { kind, scale }: Sensor,
  diagnosis: Diagnosis,
): { symptom: string; remedy: string; cure: SensorFault["cure"] } {
  const amount = (value: number): string => `${rounded(value)} ${UNIT_OF[kind]}`;
  const untilMended = (symptom: string, check: string): ReturnType<typeof explain> => ({
    symptom,
    remedy: `${check}, and until then set \`inService\` to false.`,
    cure: { inService: false },
  });
  switch (diagnosis.condition) {
    case "REVERSED":
      return {
        symptom: "has read with the wrong sign",
        remedy: `Correct its wiring, or set \`scale\` to ${-scale}.`,
        cure: { scale: -scale },
      };
    case "WRONG_RATIO": {
      const cure = { scale: rounded(scale / diagnosis.size) };
      const symptom = `has read ${rounded(diagnosis.size)} times the truth`;
      if (cure.scale === 0 || !Number.isFinite(cure.scale)) return untilMended(symptom, "Check its transducer");
      return { symptom, remedy: `Check its transformer's ratio, or set \`scale\` to ${cure.scale}.`, cure };
    }
    case "OFFSET": {
      const way = diagnosis.size > 0 ? "high" : "low";
      return untilMended(`reads ${amount(Math.abs(diagnosis.size))} too ${way}, and has been off`, "Recalibrate it");
    }
    case "STUCK":
      return untilMended(`has been stuck at ${amount(diagnosis.size)}`, "Check its transducer and its link");
    case "NOISY":
      return {
        symptom: `has scattered by ${amount(diagnosis.size)}, far more than it states,`,
        remedy: `Check its connections, or set \`stdDev\` to ${rounded(diagnosis.size)}.`,
        cure: { stdDev: rounded(diagnosis.size) },
      };
    case "SILENT":
      return untilMended("has sent nothing", "Check its link");
  }
}

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** Evenly spaced, from the first to the last. */
export function thinned<Point>(points: readonly Point[]): readonly Point[] {
  if (points.length <= MOST_POINTS) return points;
  return Array.from(
    { length: MOST_POINTS },
    (_, at) => points[Math.round((at * (points.length - 1)) / (MOST_POINTS - 1))],
  );
}
