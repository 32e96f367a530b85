import { checkSensorChanges, type SensorChangeInput } from "../../grid/checkSensorChanges.ts";
import { checkSensors, type SensorInput } from "../../grid/checkSensors.ts";
import { quoted } from "../../grid/checkText.ts";
import { Faults, GridtruthError } from "../../grid/errors.ts";
import { positionsOf } from "../../grid/positions.ts";
import { insertSensorChanges } from "../../store/grids/insertSensorChanges.ts";
import { insertSensors } from "../../store/grids/insertSensors.ts";
import { insertSetup } from "../../store/grids/insertSetup.ts";
import { updateRetention } from "../../store/retention/updateRetention.ts";
import { queuePurge } from "../../store/queueJobs.ts";
import type { Session } from "../../store/session.ts";
import type { StoredGrid, Thinning } from "../../store/storedGrid.ts";
import { checkSettings, type SettingsInput } from "../../estimation/checkSettings.ts";
import type { PipelineLimits } from "../limits.ts";

// The changes that can be made to a grid. Each runs in a transaction that holds the grid's lock.

/** A century, which keeps the horizon within the calendar. */
const MOST_RETENTION_DAYS = 36_500;

export async function appendSensors(
  session: Session,
  grid: StoredGrid,
  inputs: readonly SensorInput[],
  limits: PipelineLimits,
): Promise<void> {
  const sensorCount = grid.sensors.length + inputs.length;
  if (sensorCount > limits.sensors) {
    const excess = `Grid ${quoted(grid.id)} would have ${sensorCount} sensors, and the limit is ${limits.sensors}.`;
    throw new GridtruthError("TOO_LARGE", `${excess} Add fewer, or have the limit raised.`);
  }
  await insertSensors(session, grid, checkSensors(grid.network, grid.sensors, inputs));
  await insertSetup(session, grid, { sensors: { sensorCount, retiredSensors: grid.setup.retiredSensors } });
}

export async function changeSettings(session: Session, grid: StoredGrid, input: SettingsInput): Promise<void> {
  const faults = new Faults();
  const settings = checkSettings(grid.network, grid.setup.settings, input, faults);
  faults.throwIfAny();
  await insertSetup(session, grid, { settings });
}

export async function changeSensors(
  session: Session,
  grid: StoredGrid,
  inputs: readonly SensorChangeInput[],
): Promise<void> {
  const retired = new Set(grid.setup.retiredSensors);
  const changed = checkSensorChanges(grid.sensors, retired, inputs);
  if (changed.length === 0) return;
  for (const { position, inService } of changed) {
    if (inService) retired.delete(position);
    else retired.add(position);
  }
  const sensors = { sensorCount: grid.sensors.length, retiredSensors: [...retired] };
  await insertSensorChanges(session, grid.key, await insertSetup(session, grid, { sensors }), changed);
}

export async function retireSensor(session: Session, grid: StoredGrid, id: string): Promise<void> {
  if (!positionsOf(grid.sensors).has(id)) {
    throw new GridtruthError("NOT_FOUND", `Grid ${quoted(grid.id)} has no sensor ${quoted(id)}. Check the id.`);
  }
  await changeSensors(session, grid, [{ id, inService: false }]);
}

export async function changeRetention(
  session: Session,
  grid: StoredGrid,
  days: number | null,
  thinning: Thinning | null,
): Promise<void> {
  const faults = new Faults();
  const isDays = (count: number): boolean => Number.isInteger(count) && count >= 1 && count <= MOST_RETENTION_DAYS;
  const wholeDays = `Give a whole number from 1 to ${MOST_RETENTION_DAYS}`;
  if (days !== null && !isDays(days)) {
    faults.add(`A retention of ${days} days is not possible. ${wholeDays}, or null to keep everything.`);
  }
  if (thinning && !isDays(thinning.afterDays)) {
    faults.add(`Thinning after ${thinning.afterDays} days is not possible. ${wholeDays}.`);
  }
  if (thinning && !(thinning.everySeconds >= 1 && Number.isFinite(thinning.everySeconds))) {
    faults.add(
      `Thinning to a tick every ${thinning.everySeconds} seconds is not possible. Give 1 or more, such as 900.`,
    );
  }
  faults.throwIfAny();
  await updateRetention(session, grid.key, { retentionDays: days, thinning });
  await queuePurge(session);
}
