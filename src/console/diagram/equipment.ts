import type { Sheet } from "./sheet.ts";

export const EQUIPMENT_NAMES = {
  GENERATOR: "Generator",
  LOAD: "Load",
  CONVERTER: "Converter",
  CAPACITOR: "Capacitor",
  REACTOR: "Reactor",
};

export type EquipmentMark = keyof typeof EQUIPMENT_NAMES;

/** The kinds of equipment at a node, each once. */
export function equipmentAt({ nodes, network }: Sheet, node: number): EquipmentMark[] {
  const found = nodes[node].buses.flatMap((bus): EquipmentMark[] => [
    ...network.buses[bus].appliances.map(({ kind }) => kind),
    ...network.buses[bus].shunts.map(({ ratedMvar }) => (ratedMvar < 0 ? "REACTOR" : "CAPACITOR")),
  ]);
  return (Object.keys(EQUIPMENT_NAMES) as EquipmentMark[]).filter((kind) => found.includes(kind));
}
