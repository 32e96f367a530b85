import type { Estimate } from "../estimation/snapshot.ts";
import { type Violation, violationsOf } from "../estimation/violations.ts";
import type { Grid } from "../grid/grid.ts";

export interface FalsifiedViolations {
  /** In the trusted estimate, and not in the scan. */
  readonly hidden: readonly Violation[];
  /** In the scan, and not in the trusted estimate. */
  readonly invented: readonly Violation[];
}

/** What an attack is for: the overloads and voltage violations that it hides or invents, worst first. */
export function falsifiedViolations(
  grid: Grid,
  reported: Estimate | null,
  trusted: Estimate | null,
): FalsifiedViolations {
  if (!reported || !trusted) return { hidden: [], invented: [] };
  const [shown, real] = [violationsOf(grid, reported), violationsOf(grid, trusted)];
  return { hidden: without(real, shown), invented: without(shown, real) };
}

function without(violations: readonly Violation[], others: readonly Violation[]): Violation[] {
  const keyOf = ({ kind, bus, branch }: Violation): string => `${kind} ${bus ?? branch}`;
  const known = new Set(others.map(keyOf));
  return violations.filter((violation) => !known.has(keyOf(violation)));
}
