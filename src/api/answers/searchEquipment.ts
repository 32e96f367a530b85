import type { StoredGrid } from "../../store/storedGrid.ts";
import { checkCount } from "../arguments.ts";
import { LARGEST_PAGE } from "./paging.ts";
import type { Placed } from "./views.ts";

export type Found = Placed & { readonly __typename: "Substation" | "Bus" | "Branch" | "Shunt" | "Sensor" };

interface Named {
  readonly id: string;
  readonly name?: string | null;
}

/** Whole matches first, then beginnings, then the rest. Among equals, larger things come before their parts. */
export function searchEquipment(grid: StoredGrid, text: string, first: number): Found[] {
  checkCount("first", first, 0, LARGEST_PAGE);
  const wanted = text.trim().toLowerCase();
  const [whole, beginning, inside]: Found[][] = [[], [], []];
  const look = (__typename: Found["__typename"], items: readonly Named[]): void => {
    items.forEach(({ id, name }, position) => {
      const labels = [id.toLowerCase(), name?.toLowerCase() ?? ""];
      if (!labels.some((label) => label.includes(wanted))) return;
      const begins = labels.some((label) => label.startsWith(wanted));
      (labels.includes(wanted) ? whole : begins ? beginning : inside).push({ __typename, grid, position });
    });
  };
  if (wanted === "") return [];
  look("Substation", grid.network.substations);
  look("Bus", grid.network.buses);
  look("Branch", grid.network.branches);
  look("Shunt", grid.network.shunts);
  look("Sensor", grid.sensors);
  return [...whole, ...beginning, ...inside].slice(0, first);
}
