import { GridtruthError } from "../grid/errors.ts";
import type { Grid } from "../grid/grid.ts";
import { readMatpower } from "./matpower/readMatpower.ts";
import type { ModelFile } from "./modelFile.ts";
import { readPandapower } from "./pandapower/readPandapower.ts";
import { readPsse } from "./psse/readPsse.ts";

/** The case identification: IC, then perhaps the base and the revision. Only `@!` comments may come before it. */
const PSSE_START = /^(?:@!.*\n\s*)*(?:[01](?![\w.])|,)/;
const MATPOWER_SIGN = /\bbaseMVA\b|\bmpc\.\w|^function\b/m;

/** Reads a MATPOWER, PSS/E or pandapower file, whose format is recognised from its text. Throws with all of its faults, by line. */
export function readModelFile(original: string): ModelFile {
  // A file from DOS may end with Ctrl-Z, and one converted twice has two returns to a line.
  // eslint-disable-next-line no-control-regex
  const text = original.replace(/^\uFEFF|\x1A\s*$/g, "").replace(/\r\r?\n|\r/g, "\n");
  const start = text.trimStart();
  if (start.startsWith("{")) return readPandapower(text);
  if (PSSE_START.test(start)) return { grid: readPsse(text), measurements: null };
  if (MATPOWER_SIGN.test(text)) return { grid: readMatpower(text), measurements: null };
  throw new GridtruthError("BAD_USER_INPUT", `line 1: ${whyUnknown(start)}`);
}

export function readModel(text: string): Grid {
  return readModelFile(text).grid;
}

function whyUnknown(text: string): string {
  if (text === "") return "the model is empty.";
  if (text.startsWith("MATLAB ")) return "this is a binary MAT-file. Save the case as a .m file with savecase.";
  if (text.includes("\0")) return "the model is a binary file, or UTF-16 that was read as another encoding.";
  return "the model is not a MATPOWER case, a PSS/E RAW file, pandapower JSON or CGMES.";
}
