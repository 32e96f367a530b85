import type { Report } from "./report.ts";

export interface SuiteOptions {
  /** MATPOWER case names, in place of the suite's own. */
  readonly grids?: readonly string[];
  readonly seed: number;
  /** The length of each run, in place of the suite's own. */
  readonly ticks?: number;
}

export interface Suite {
  readonly name: string;
  readonly description: string;
  /** The page that holds its figures, between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->`. */
  readonly page: string;
  run(options: SuiteOptions): Promise<Report>;
}

/** Says what a suite is doing, apart from the tables on standard output. */
export function progress(message: string): void {
  console.error(`… ${message}`);
}
