import type { Branch, Grid } from "../grid.ts";
import { alike } from "./alike.ts";

/** Such as pandapower's `line-3` and `trafo3w-0-hv`: an index in a table, which is usually kept but may be redone. */
const TABLE_INDEX = /^[a-z][a-z_]*(3w)?-\d+(-[a-z]+)?$/;

const byNumber = new Intl.Collator("en", { numeric: true });

export interface BranchMatch {
  /** For each of the new model's branches, its position in the grid, or null for a new one. */
  readonly positions: readonly (number | null)[];
  /** The positions of parallel circuits that had to be told apart by their order, though their number has changed. */
  readonly guessed: readonly number[];
}

/**
 * Finds the grid's branch for each of a new model's, whose ends are given as positions in the grid. They are matched by
 * id, or where ids are rows, by their buses and their order among parallel circuits.
 */
export function matchBranches(grid: Grid, fresh: readonly Branch[], freshIdsAreRows: boolean): BranchMatch {
  const matcher = new Matcher(grid.branches, fresh);
  if (freshIdsAreRows || grid.branchIdsAreRows) {
    matcher.byBuses(() => true);
  } else {
    matcher.byId((old, branch) => endsOf(old) === endsOf(branch));
    if (matcher.hasMovedIds()) matcher.byBuses((id) => TABLE_INDEX.test(id));
    matcher.byId(() => true);
  }
  return matcher;
}

const endsOf = ({ from, to }: Branch): string => (from < to ? `${from} ${to}` : `${to} ${from}`);
const idInFile = (branch: Branch): string => branch.idInFile ?? branch.id;

class Matcher implements BranchMatch {
  readonly positions: (number | null)[];
  readonly guessed: number[] = [];
  private readonly old: readonly Branch[];
  private readonly fresh: readonly Branch[];
  /** The grid's branches that are not matched yet, in the order of the last file, and then those removed earlier. */
  private readonly free: Set<number>;

  constructor(old: readonly Branch[], fresh: readonly Branch[]) {
    this.old = old;
    this.fresh = fresh;
    this.positions = fresh.map(() => null);
    const inOrder = (a: Branch, b: Branch): number =>
      Number(a.removed ?? false) - Number(b.removed ?? false) || byNumber.compare(idInFile(a), idInFile(b));
    this.free = new Set([...old.keys()].sort((a, b) => inOrder(old[a], old[b])));
  }

  byId(fits: (old: Branch, branch: Branch) => boolean): void {
    const named = grouped(this.free, (position) => idInFile(this.old[position]));
    for (const index of this.unmatched()) {
      const branch = this.fresh[index];
      const position = named.get(branch.id)?.find((candidate) => fits(this.old[candidate], branch));
      if (position !== undefined) this.pair(index, position);
    }
  }

  /** Whether an id that is still unmatched is on both sides, which means that it now joins other buses. */
  hasMovedIds(): boolean {
    const ids = new Set(Array.from(this.free, (position) => idInFile(this.old[position])));
    return this.unmatched().some((index) => ids.has(this.fresh[index].id));
  }

  byBuses(isCandidate: (id: string) => boolean): void {
    const oldCircuits = grouped(
      [...this.free].filter((position) => isCandidate(idInFile(this.old[position]))),
      (position) => endsOf(this.old[position]),
    );
    const candidates = this.unmatched().filter((index) => isCandidate(this.fresh[index].id));
    for (const [ends, circuits] of grouped(candidates, (index) => endsOf(this.fresh[index]))) {
      this.matchCircuits(circuits, oldCircuits.get(ends) ?? []);
    }
  }

  /** When a parallel circuit comes or goes, order alone would shift the others, so those that are unchanged go first. */
  private matchCircuits(circuits: readonly number[], old: readonly number[]): void {
    const inService = old.filter((position) => !this.old[position].removed);
    const recounted = circuits.length !== inService.length;
    for (const index of recounted ? circuits : []) {
      const { r, x } = this.fresh[index];
      const same = old.filter((at) => this.free.has(at) && alike([this.old[at].r, this.old[at].x], [r, x]));
      if (same.length > 0) this.pair(index, same[0]);
      // Of two circuits that are alike, the file cannot show which has gone.
      if (circuits.length < inService.length && same.filter((at) => inService.includes(at)).length > 1)
        this.guessed.push(same[0]);
    }
    const left = old.filter((position) => this.free.has(position));
    circuits
      .filter((index) => this.positions[index] === null)
      .slice(0, left.length)
      .forEach((index, order) => {
        this.pair(index, left[order]);
        if (recounted && inService.includes(left[order])) this.guessed.push(left[order]);
      });
  }

  private unmatched(): number[] {
    return [...this.fresh.keys()].filter((index) => this.positions[index] === null);
  }

  private pair(index: number, position: number): void {
    this.positions[index] = position;
    this.free.delete(position);
  }
}

function grouped(items: Iterable<number>, keyOf: (item: number) => string): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
