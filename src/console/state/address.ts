import { Store } from "./Store.ts";

const NAMES = [
  "grid",
  "view",
  "time",
  "span",
  "from",
  "to",
  "substation",
  "bus",
  "branch",
  "sensor",
  "quantity",
  "colour",
  "layout",
  "table",
  "sort",
  "list",
  "kind",
  "state",
  "replay",
  "setup",
] as const;

/** Everything that says what is on the screen, so that a link shows a colleague the same. docs/console.md lists it. */
export type Address = Readonly<Partial<Record<(typeof NAMES)[number], string>>>;

/** What can be selected. */
export interface Place {
  readonly part: "substation" | "bus" | "branch" | "sensor";
  readonly id: string;
}

/** Safari throws if a page rewrites its address more than 100 times in 10 seconds, as scrubbing would. */
const REWRITE_MS = 150;

export const address = new Store(readAddress());
let rewriting: number | undefined;

addEventListener("popstate", () => {
  clearTimeout(rewriting);
  address.set(readAddress());
});

function readAddress(): Address {
  const given = new URLSearchParams(location.search);
  return Object.fromEntries(NAMES.map((name) => [name, given.get(name) || undefined]));
}

export function hrefOf(target: Address): string {
  const pairs = NAMES.flatMap((name) => (target[name] === undefined ? [] : [[name, target[name]]]));
  const query = new URLSearchParams(pairs).toString().replaceAll("%3A", ":");
  return location.pathname + (query && `?${query}`);
}

/** Goes to another address, from which Back returns. */
export function visit(target: Address): void {
  clearTimeout(rewriting);
  history.replaceState(null, "", hrefOf(address.value));
  if (hrefOf(target) !== hrefOf(address.value)) history.pushState(null, "", hrefOf(target));
  address.set(target);
}

/** Changes a part of the address without a new step in the browser's history. */
export function adjust(change: Address): void {
  address.set({ ...address.value, ...change });
  clearTimeout(rewriting);
  rewriting = window.setTimeout(() => history.replaceState(null, "", hrefOf(address.value)), REWRITE_MS);
}

export function placeOf(within: Address): Place | null {
  for (const part of ["sensor", "branch", "bus", "substation"] as const) {
    if (within[part] !== undefined) return { part, id: within[part] };
  }
  return null;
}

/** The change of address that selects this place alone. A substation that is open on the diagram stays so. */
export function selecting(place: Place | null): Address {
  return { bus: undefined, branch: undefined, sensor: undefined, ...(place && { [place.part]: place.id }) };
}

/** The choice that an address names, or undefined: anybody may have typed it. */
export function choiceOf<Choice extends string>(
  choices: Readonly<Record<Choice, unknown>>,
  given?: string,
): Choice | undefined {
  return given !== undefined && Object.hasOwn(choices, given) ? (given as Choice) : undefined;
}
