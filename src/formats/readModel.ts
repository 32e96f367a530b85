import type { Grid } from "../grid/grid.ts";
import { readMatpower } from "./matpower/readMatpower.ts";

/** Reads a network model, whose format is recognised from its text. Throws with all of its faults, by line. */
export function readModel(text: string): Grid {
  return readMatpower(text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"));
}
