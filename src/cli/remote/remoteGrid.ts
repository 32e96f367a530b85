import type { Client } from "../../client/index.ts";
import type { SettingsInput } from "../../estimation/checkSettings.ts";
import type { SensorInput } from "../../grid/checkSensors.ts";
import type { Equipment } from "../files/resultRows.ts";
import type { Upkeep } from "../files/upkeep.ts";
import { type Identified, idsOf } from "./tickAnswer.ts";

export interface RemoteGrid extends Equipment {
  readonly baseMva: number;
  readonly branches: readonly (Equipment["branches"][number] & Record<"from" | "to", Identified>)[];
  readonly sensors: readonly SensorInput[];
  readonly settings: SettingsInput;
}

interface SensorAnswer extends Omit<SensorInput, "bus" | "branch" | "shunt"> {
  readonly bus: Identified;
  readonly branch: Identified | null;
  readonly shunt: Identified | null;
}

interface GridAnswer extends Omit<RemoteGrid, "sensors" | "settings"> {
  readonly sensors: readonly SensorAnswer[];
  readonly settings: Omit<SettingsInput, "zeroInjectionBuses"> & { zeroInjectionBuses: readonly Identified[] | null };
}

const GRID = `
  query ($id: ID!) {
    grid(id: $id) {
      baseMva
      buses { id name baseKv }
      branches { id name from { id } to { id } }
      shunts { id name }
      sensors { id kind bus { id } branch { id } shunt { id } appliance stdDev scale secured }
      settings { method solver falseAlarmRate zeroInjectionBuses { id } learning scanSeconds maxReportAgeSeconds }
    }
  }`;

/** Null if the server has no such grid. */
export async function remoteGrid(client: Client, id: string): Promise<RemoteGrid | null> {
  const { grid } = await client.request<{ grid: GridAnswer | null }>(GRID, { id });
  if (!grid) return null;
  const { zeroInjectionBuses } = grid.settings;
  return {
    ...grid,
    sensors: grid.sensors.map(({ bus, branch, shunt, ...rest }) => ({
      ...rest,
      ...{ bus: bus.id, branch: branch?.id ?? null, shunt: shunt?.id ?? null },
    })),
    settings: { ...grid.settings, zeroInjectionBuses: zeroInjectionBuses && idsOf(zeroInjectionBuses) },
  };
}

const UPKEEP = `
  query ($id: ID!) {
    grid(id: $id) {
      sensorFaults { sensor { id } condition since message }
      modelErrors { branch { id } parameter factor message }
    }
  }`;

type Nesting<Item, Field extends keyof Item> = Omit<Item, Field> & Record<Field, Identified>;

interface UpkeepAnswer {
  readonly sensorFaults: readonly Nesting<Upkeep["sensorFaults"][number], "sensor">[];
  readonly modelErrors: readonly Nesting<Upkeep["modelErrors"][number], "branch">[];
}

/** As the lists stand now. */
export async function remoteUpkeep(client: Client, id: string): Promise<Upkeep> {
  const { grid } = await client.request<{ grid: UpkeepAnswer | null }>(UPKEEP, { id });
  return {
    sensorFaults: grid?.sensorFaults.map((fault) => ({ ...fault, sensor: fault.sensor.id })) ?? [],
    modelErrors: grid?.modelErrors.map((error) => ({ ...error, branch: error.branch.id })) ?? [],
  };
}
