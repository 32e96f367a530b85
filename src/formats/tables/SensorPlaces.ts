import { quoted } from "../../grid/checkText.ts";
import type { Grid } from "../../grid/grid.ts";
import { positionsAt } from "../../grid/positions.ts";
import { Ids } from "./Ids.ts";

/** Enough to choose from, in a message. */
const MOST_CHOICES_SHOWN = 4;

const PARTS = ["branch", "shunt", "appliance"] as const;
type Part = (typeof PARTS)[number];

/** By id or by name. Null is an empty cell. */
export type StatedPlace = Readonly<Record<"bus" | Part, string | null>>;

interface Choice {
  readonly id: string;
  readonly buses: readonly number[];
}

/**
 * Turns the names in a row of sensors into ids. Names repeat, so the cells narrow each other down: "T1" on "Quay 110" is
 * the one winding of T1 that ends there, and "Node 1" on the line "Quay-Hill" is that line's end.
 */
export class SensorPlaces {
  private readonly grid: Grid;
  private readonly ids: Readonly<Record<"bus" | Part, Ids>>;

  constructor(grid: Grid) {
    this.grid = grid;
    const { buses, branches, shunts, injectors } = grid;
    this.ids = {
      bus: new Ids(buses),
      branch: new Ids(branches),
      shunt: new Ids(shunts),
      appliance: new Ids(injectors),
    };
  }

  /** Whether the model has such a thing, even if its id looks like an empty cell, as "NA" does. */
  has(part: "bus" | Part, text: string): boolean {
    return this.ids[part].positionsOf(text).length > 0;
  }

  /**
   * What matches nothing is left as it stands. A tap or a status belongs to a whole branch, so `isEitherEnd` will do for
   * it. Gives the rest of a sentence if the row may mean several places.
   */
  find(stated: StatedPlace, isEitherEnd: boolean): StatedPlace | string {
    const found = { ...stated };
    let buses = stated.bus === null ? null : this.ids.bus.positionsOf(stated.bus);
    for (const part of PARTS) {
      const text = stated[part];
      if (text === null) continue;
      const all = this.choices(part, text, buses);
      const here = all.filter((choice) => choice.buses.some((bus) => buses?.includes(bus)));
      const choices = here.length > 0 ? here : all;
      if (choices.length > 1) return doubt(part, text, choices);
      if (choices.length === 0) continue;

      const [choice] = choices;
      found[part] = choice.id;
      if (here.length > 0) buses = choice.buses.filter((bus) => buses?.includes(bus));
      else if (isEitherEnd || part !== "branch") buses ??= choice.buses;
      else continue;
      if (isEitherEnd && buses.every((bus) => choice.buses.includes(bus))) buses = buses.slice(0, 1);
    }
    const named = (buses ?? []).map((bus) => this.grid.buses[bus]);
    if (named.length > 1) return doubt("bus", stated.bus ?? "", named);
    return { ...found, bus: named.at(0)?.id ?? stated.bus };
  }

  private choices(part: Part, text: string, buses: readonly number[] | null): Choice[] {
    const { branches, shunts, injectors } = this.grid;
    if (part === "branch") {
      return this.ids.branch
        .positionsOf(text)
        .map((at) => ({ id: branches[at].id, buses: [branches[at].from, branches[at].to] }));
    }
    if (part === "shunt") {
      return this.ids.shunt.positionsOf(text).map((at) => ({ id: shunts[at].id, buses: [shunts[at].bus] }));
    }
    // An appliance's id is unique only at its bus.
    const near = buses?.flatMap((bus) => positionsAt(injectors, bus).map((at) => injectors[at]));
    return (near ? new Ids(near) : this.ids.appliance)
      .positionsOf(text)
      .map((at) => (near ?? injectors)[at])
      .map(({ id = text, bus }) => ({ id, buses: [bus] }));
  }
}

function doubt(part: "bus" | Part, text: string, choices: readonly { readonly id: string }[]): string {
  const ids = [...new Set(choices.map(({ id }) => quoted(id)))];
  const shown = ids.slice(0, MOST_CHOICES_SHOWN).join(", ") + (ids.length > MOST_CHOICES_SHOWN ? " and others" : "");
  const cure = ids.length > 1 ? `give the id of the one that is meant: ${shown}` : "name its bus too";
  return `names the ${part} ${quoted(text)}, but the model has ${choices.length} of that name; ${cure}`;
}
