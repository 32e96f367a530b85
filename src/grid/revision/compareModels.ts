import type { Bus, Grid } from "../grid.ts";
import { positionsAt } from "../positions.ts";
import type { Sensor } from "../sensor.ts";
import { alike } from "./alike.ts";
import type { EquipmentChanges, ModelChanges } from "./modelChanges.ts";
import type { RevisedModel } from "./reviseModel.ts";
import { strandedSensors } from "./strandedSensors.ts";

/** A grid before its revision. */
export interface Revisable {
  readonly network: Grid;
  readonly sensors: readonly Sensor[];
  readonly ignoredSensors: readonly number[];
  readonly settings: { readonly zeroInjectionBuses: readonly number[] | null };
}

/** A warning names so many things, and counts the rest. */
const MOST_NAMED = 20;

/** What a revision changes, and what its author should check. */
export function compareModels(before: Revisable, { network, guessed }: RevisedModel): ModelChanges {
  const old = before.network;
  const equipment = {
    buses: compareLists(describedBuses(old), describedBuses(network), ["storedMagnitude", "storedAngle"]),
    branches: compareLists(old.branches, network.branches, ["idInFile"]),
    shunts: compareLists(old.shunts, network.shunts, []),
  };
  const renamed = network.branches.flatMap(({ id, idInFile, removed }) =>
    idInFile === undefined || removed ? [] : [{ kind: "BRANCH" as const, inFile: idInFile, id }],
  );
  const ignored = new Set(before.ignoredSensors);
  const stranded = strandedSensors(network, before.sensors)
    .filter(({ sensor }) => !ignored.has(sensor))
    .map(({ sensor, reason }) => ({ id: before.sensors[sensor].id, reason }));

  const warnings = [
    warning(
      "The revision strands these sensors, whose readings are ignored while it is in force",
      stranded.map(({ id, reason }) => `${id} (${reason})`),
    ),
    warning(
      "These branches keep the grid's ids, which sensors and openBranches must go on using",
      renamed.map(({ id, inFile }) => `${id} (${inFile} in the file)`),
    ),
    warning(
      "These branches were matched by their order, though a parallel circuit came or went, so check their sensors",
      guessed.map((branch) => network.branches[branch].id),
    ),
    warning(
      "These buses have a new base voltage, so check the scale of their sensors of voltage and current",
      rebasedBuses(before, network),
    ),
    warning(
      "These buses now have a load or a generator, but zeroInjectionBuses lists them",
      loadedBuses(before, network),
    ),
  ].flat();
  return { ...equipment, renamed, strandedSensors: stranded, warnings, summary: summarise(equipment, stranded.length) };
}

/** What is connected to a bus bears on the estimate, and how much it draws does not. */
function describedBuses({ buses, injectors }: Grid): (Bus & { readonly connected: string[] })[] {
  return buses.map((bus, position) => ({
    ...bus,
    connected: positionsAt(injectors, position)
      .map((at) => `${injectors[at].kind} ${injectors[at].id}`)
      .sort(),
  }));
}

type Listed = readonly { readonly id: string; readonly name?: string | null; readonly removed?: true }[];

function compareLists(old: Listed, revised: Listed, ignored: readonly string[]): EquipmentChanges {
  const [added, removed, changed]: string[][] = [[], [], []];
  const addedNames: (string | null)[] = [];
  revised.forEach((item, position) => {
    const was = position < old.length && !old[position].removed;
    if (was && item.removed) removed.push(item.id);
    else if (!was && !item.removed) {
      added.push(item.id);
      addedNames.push(item.name ?? null);
    } else if (was && !alike(old[position], item, ignored)) changed.push(item.id);
  });
  return { added, addedNames, removed, changed };
}

function rebasedBuses({ network, sensors }: Revisable, { buses }: Grid): string[] {
  const metered = new Set(sensors.filter(({ kind }) => kind.endsWith("_MAGNITUDE")).map(({ bus }) => bus));
  return [...metered].filter((bus) => !alike(network.buses[bus].baseKv, buses[bus].baseKv)).map((bus) => buses[bus].id);
}

function loadedBuses({ network, settings }: Revisable, { buses, injectors }: Grid): string[] {
  return (settings.zeroInjectionBuses ?? [])
    .filter((bus) => positionsAt(injectors, bus).length > positionsAt(network.injectors, bus).length)
    .map((bus) => buses[bus].id);
}

function warning(lead: string, things: readonly string[]): string[] {
  if (things.length === 0) return [];
  const more = things.length > MOST_NAMED ? ` and ${things.length - MOST_NAMED} more` : "";
  return [`${lead}: ${things.slice(0, MOST_NAMED).join(", ")}${more}.`];
}

function summarise(equipment: Pick<ModelChanges, "buses" | "branches" | "shunts">, stranded: number): string {
  const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;
  const kinds = [
    ["bus", "buses"],
    ["branch", "branches"],
    ["shunt", "shunts"],
  ] as const;
  const parts = kinds.flatMap(([one, many]) =>
    (["added", "removed", "changed"] as const)
      .filter((how) => equipment[many][how].length > 0)
      .map((how) => `${counted(equipment[many][how].length, one, many)} ${how}`),
  );
  if (stranded > 0) parts.push(`${counted(stranded, "sensor", "sensors")} stranded`);
  return parts.length === 0 ? "No equipment has changed." : `${parts.join(", ")}.`;
}
