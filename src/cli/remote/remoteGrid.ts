import type { SensorInput } from "../../grid/checkSensors.ts";
import type { SettingsInput } from "../../estimation/checkSettings.ts";
import type { AnomalyReport, TickReport } from "../files/tickReport.ts";
import type { Server } from "./Server.ts";

interface Named {
  readonly id: string;
}

export interface RemoteGrid {
  readonly baseMva: number;
  readonly buses: readonly string[];
  readonly branches: readonly (Named & { readonly from: Named; readonly to: Named })[];
  readonly sensors: readonly SensorInput[];
  readonly settings: SettingsInput;
}

interface GridAnswer extends Pick<RemoteGrid, "baseMva" | "branches"> {
  readonly buses: readonly Named[];
  readonly sensors: readonly (Omit<SensorInput, "bus" | "branch"> & { bus: Named; branch: Named | null })[];
  readonly settings: Omit<SettingsInput, "zeroInjectionBuses"> & { zeroInjectionBuses: readonly Named[] | null };
}

const GRID = `
  query ($id: ID!) {
    grid(id: $id) {
      baseMva
      buses { id }
      branches { id from { id } to { id } }
      sensors { id kind bus { id } branch { id } stdDev scale }
      settings { method solver falseAlarmRate zeroInjectionBuses { id } }
    }
  }`;

/** The fields of a tick that say what was found. */
export const VERDICT_FIELDS = `
  time status statusReason
  anomalies {
    kind score message
    ... on BadData { sensors { id } }
    ... on TopologyError { branch { id } closed }
    ... on FalseDataInjection { buses { id } }
  }`;

type AnomalyAnswer = Omit<AnomalyReport, "sensors" | "branch" | "buses"> & {
  readonly sensors?: readonly Named[];
  readonly branch?: Named;
  readonly buses?: readonly Named[];
};

export interface VerdictAnswer extends Omit<TickReport, "estimate" | "anomalies"> {
  readonly anomalies: readonly AnomalyAnswer[];
}

const idsOf = (items: readonly Named[]): string[] => items.map(({ id }) => id);

/** Null if the server has no such grid. */
export async function remoteGrid(server: Server, id: string): Promise<RemoteGrid | null> {
  const { grid } = await server.request<{ grid: GridAnswer | null }>(GRID, { id });
  if (!grid) return null;
  const { zeroInjectionBuses } = grid.settings;
  return {
    ...grid,
    buses: idsOf(grid.buses),
    sensors: grid.sensors.map((sensor) => ({ ...sensor, bus: sensor.bus.id, branch: sensor.branch?.id ?? null })),
    settings: { ...grid.settings, zeroInjectionBuses: zeroInjectionBuses && idsOf(zeroInjectionBuses) },
  };
}

export function verdictOf({ time, status, statusReason, anomalies }: VerdictAnswer): Omit<TickReport, "estimate"> {
  const reports = anomalies.map(({ kind, score, message, sensors, branch, closed, buses }) => ({
    ...{ kind, score, message, sensors: sensors && idsOf(sensors), branch: branch?.id, closed },
    buses: buses && idsOf(buses),
  }));
  return { time, status, statusReason, anomalies: reports };
}
