import { checkPlace } from "./checkPlace.ts";
import { idFault, quoted, type Report } from "./checkText.ts";
import { Faults } from "./errors.ts";
import type { Grid } from "./grid.ts";
import { positionsOf } from "./positions.ts";
import { defaultStdDev, SENSOR_KINDS, type Sensor } from "./sensor.ts";

/** A sensor as a person gives it, with its place named by ids. */
export interface SensorInput {
  readonly id: string;
  readonly kind: string;
  readonly bus: string;
  readonly branch?: string | null;
  readonly shunt?: string | null;
  readonly appliance?: string | null;
  readonly stdDev?: number | null;
  readonly scale?: number | null;
  readonly secured?: boolean | null;
}

/**
 * The sensors that `inputs` add to the `existing` ones. Throws with all their faults, each led by its `placeOf`.
 * The code is CONFLICT if nothing is wrong but ids that are taken, which is what a repeated call meets.
 */
export function checkSensors(
  grid: Grid,
  existing: readonly Sensor[],
  inputs: readonly SensorInput[],
  placeOf: (index: number) => string = (index) => `sensors[${index}]`,
): Sensor[] {
  const faults = new Faults();
  const taken = positionsOf(existing);
  const firstUse = new Map<string, number>();
  const sensors: Sensor[] = [];
  let malformed = 0;
  inputs.forEach((input, index) => {
    const add: Report = (fault) => faults.add(`${placeOf(index)}: sensor ${quoted(input.id)} ${fault}.`);
    const report: Report = (fault) => {
      malformed++;
      add(fault);
    };
    const first = firstUse.get(input.id);
    if (taken.has(input.id)) add("is in the grid already; leave it out or give it another id");
    else if (first !== undefined) report(`has the same id as ${placeOf(first)}; give each sensor its own`);
    else firstUse.set(input.id, index);
    const sensor = checkSensor(grid, input, report);
    if (sensor) sensors.push(sensor);
  });
  faults.throwIfAny(malformed > 0 ? "BAD_USER_INPUT" : "CONFLICT");
  return sensors;
}

function checkSensor(grid: Grid, input: SensorInput, report: Report): Sensor | null {
  const { id, secured } = input;
  const badId = idFault(id);
  if (badId) report(`has an id that ${badId}`);

  const kind = SENSOR_KINDS.find((known) => known === input.kind);
  if (!kind) report(`has the kind ${quoted(input.kind)}; use one of ${SENSOR_KINDS.join(", ")}`);

  const place = checkPlace(grid, kind, input, report);
  checkNoiseAndScale(input, report);
  if (!kind || !place) return null;
  const [stdDev, scale] = [input.stdDev ?? defaultStdDev(kind, grid.baseMva), input.scale ?? 1];
  return { id, kind, ...place, stdDev, scale, ...(secured ? { secured } : {}) };
}

export function checkNoiseAndScale({ stdDev, scale }: Pick<SensorInput, "stdDev" | "scale">, report: Report): void {
  if (stdDev != null && !(stdDev > 0 && Number.isFinite(stdDev))) {
    report(`has a stdDev of ${stdDev}; give a finite number above zero, such as 1e-9 for an exact reading`);
  }
  if (scale != null && (scale === 0 || !Number.isFinite(scale))) {
    report(`has a scale of ${scale}; give a finite number other than zero`);
  }
}
