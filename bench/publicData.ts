import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readModel } from "../src/formats/readModel.ts";
import { GridtruthError } from "../src/grid/errors.ts";
import type { Grid } from "../src/grid/grid.ts";

/** The folder of public grids and measured load, which the project does not ship. */
export function publicFolder(): string {
  const folder = process.env.GRIDTRUTH_PUBLIC_DATA;
  if (folder) return folder;
  throw new GridtruthError(
    "NOT_FOUND",
    "The benchmarks run on public grids and measured load. Set GRIDTRUTH_PUBLIC_DATA to their folder; " +
      "docs/benchmarks.md says where to get them.",
  );
}

export function readPublicFile(...parts: string[]): Buffer {
  const path = join(publicFolder(), ...parts);
  if (!existsSync(path)) {
    throw new GridtruthError("NOT_FOUND", `There is no ${path}. docs/benchmarks.md says where to get it.`);
  }
  return readFileSync(path);
}

/** The text of a MATPOWER case, such as "case30". */
export function publicModel(name: string): string {
  return readPublicFile("matpower", `${name}.m`).toString();
}

export function publicGrid(name: string): Grid {
  return readModel(publicModel(name));
}
