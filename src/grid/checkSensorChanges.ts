import { checkNoiseAndScale } from "./checkSensors.ts";
import { quoted, type Report } from "./checkText.ts";
import { Faults } from "./errors.ts";
import { positionsOf } from "./positions.ts";
import type { Sensor } from "./sensor.ts";

/** What is left out, or null, stays as it is. */
export interface SensorChangeInput {
  readonly id: string;
  readonly stdDev?: number | null;
  readonly scale?: number | null;
  readonly secured?: boolean | null;
  readonly inService?: boolean | null;
}

/** All that can change about a sensor, as it is after the change. */
export interface ChangedSensor {
  readonly position: number;
  readonly stdDev: number;
  readonly scale: number;
  readonly secured: boolean;
  readonly inService: boolean;
}

/** The sensors that `inputs` make different. Throws with all their faults: NOT_FOUND if unknown ids are the only ones. */
export function checkSensorChanges(
  sensors: readonly Sensor[],
  outOfService: ReadonlySet<number>,
  inputs: readonly SensorChangeInput[],
): ChangedSensor[] {
  const faults = new Faults();
  const seen = new Set<string>();
  let malformed = 0;
  const changed = inputs.flatMap((input, index): ChangedSensor[] => {
    const add: Report = (fault) => faults.add(`sensors[${index}]: sensor ${quoted(input.id)} ${fault}.`);
    const report: Report = (fault) => {
      malformed++;
      add(fault);
    };
    if (seen.has(input.id)) report("is listed twice; give all its changes together");
    seen.add(input.id);
    checkNoiseAndScale(input, report);
    const position = positionsOf(sensors).get(input.id);
    if (position === undefined) {
      add("is not in the grid; check the id, or add it with addSensors");
      return [];
    }
    const { stdDev, scale, secured = false } = sensors[position];
    const before = { position, stdDev, scale, secured, inService: !outOfService.has(position) };
    const after = {
      position,
      stdDev: input.stdDev ?? stdDev,
      scale: input.scale ?? scale,
      secured: input.secured ?? secured,
      inService: input.inService ?? before.inService,
    };
    return JSON.stringify(after) === JSON.stringify(before) ? [] : [after];
  });
  faults.throwIfAny(malformed > 0 ? "BAD_USER_INPUT" : "NOT_FOUND");
  return changed;
}
