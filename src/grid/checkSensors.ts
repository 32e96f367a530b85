import { idFault, quoted } from "./checkText.ts";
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
  readonly stdDev?: number | null;
  readonly scale?: number | null;
}

type Report = (fault: string) => void;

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
  const { id, stdDev } = input;
  const badId = idFault(id);
  if (badId) report(`has an id that ${badId}`);

  const kind = SENSOR_KINDS.find((known) => known === input.kind);
  if (!kind) report(`has the kind ${quoted(input.kind)}; use one of ${SENSOR_KINDS.join(", ")}`);

  const place = checkPlace(grid, input, report);

  if (stdDev != null && !(stdDev > 0 && Number.isFinite(stdDev))) {
    report(`has a stdDev of ${stdDev}; give a finite number above zero, such as 1e-9 for an exact reading`);
  }
  const scale = input.scale ?? 1;
  if (scale === 0 || !Number.isFinite(scale)) report(`has a scale of ${scale}; give a finite number other than zero`);

  return kind && place ? { id, kind, ...place, stdDev: stdDev ?? defaultStdDev(kind, grid.baseMva), scale } : null;
}

function checkPlace(grid: Grid, input: SensorInput, report: Report): Pick<Sensor, "bus" | "branch"> | null {
  const bus = positionsOf(grid.buses).get(input.bus);
  if (bus === undefined) report(`is at bus ${quoted(input.bus)}, which the model does not have`);
  if (input.branch == null) return bus === undefined ? null : { bus, branch: null };

  const branch = positionsOf(grid.branches).get(input.branch);
  if (branch === undefined) report(`is on branch ${quoted(input.branch)}, which the model does not have`);
  if (bus === undefined || branch === undefined) return null;

  const { from, to } = grid.branches[branch];
  if (bus !== from && bus !== to) {
    const ends = `buses ${grid.buses[from].id} and ${grid.buses[to].id}`;
    report(`is on branch ${input.branch}, which joins ${ends}, not bus ${input.bus}`);
  }
  return { bus, branch };
}
