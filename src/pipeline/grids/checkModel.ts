import type { ModelFile } from "../../formats/modelFile.ts";
import type { OpenedModel } from "../../formats/openModel.ts";
import { idFault, quoted, textFault } from "../../grid/checkText.ts";
import { type Faults, GridtruthError } from "../../grid/errors.ts";
import type { Grid } from "../../grid/grid.ts";
import type { PipelineLimits } from "../limits.ts";
import type { Services } from "../services.ts";

/** The text of a model file, files that have been read, or a network that was made in memory. */
export type ModelInput = string | OpenedModel | Grid;

export interface ReadModel extends ModelFile {
  /** The text to store. Null for a network that came from no file. */
  readonly source: string | null;
}

/** The file's faults are returned, so that they can be reported with those of the other arguments. */
export async function readModelInput({ workers }: Services, model: ModelInput): Promise<ReadModel | GridtruthError> {
  if (typeof model !== "string" && !("source" in model)) return { grid: model, measurements: null, source: null };
  const source = typeof model === "string" ? model : model.source;
  const badText = textFault(source);
  if (badText) {
    const line = source.split("\n").findIndex((candidate) => textFault(candidate) !== null) + 1;
    const cure = "If the file is in UTF-16, decode it before sending it.";
    return new GridtruthError("BAD_USER_INPUT", `line ${line}: the model ${badText}. ${cure}`);
  }
  try {
    return typeof model === "string" ? { ...(await workers.run("readModel", source))[0], source } : model;
  } catch (error) {
    if (error instanceof GridtruthError && error.code === "BAD_USER_INPUT") return error;
    throw error;
  }
}

/** Throws if a network is more than this server takes on, and adds what cannot be stored to `faults`. */
export async function checkNetwork({ workers, limits }: Services, network: Grid, faults: Faults): Promise<void> {
  refuseLargeNetwork(network, limits);
  checkNames(network, faults);
  const graph = {
    size: network.buses.length,
    from: Int32Array.from(network.branches, ({ from }) => from),
    to: Int32Array.from(network.branches, ({ to }) => to),
  };
  const [fillsIn] = await workers.run("fillsIn", { ...graph, mostUpdates: limits.factorUpdates });
  if (!fillsIn) return;
  throw new GridtruthError(
    "TOO_LARGE",
    `The model is far more densely meshed than a power grid: to solve it once would take more than this server's limit ` +
      `of ${limits.factorUpdates} matrix updates. Check the buses of its branches, or have the limit raised.`,
  );
}

function refuseLargeNetwork({ buses, branches }: Grid, limits: PipelineLimits): void {
  for (const [what, count, most] of [
    ["buses", buses.length, limits.buses],
    ["branches", branches.length, limits.branches],
  ] as const) {
    if (count <= most) continue;
    const excess = `The model has ${count} ${what}, and this server's limit is ${most}.`;
    throw new GridtruthError("TOO_LARGE", `${excess} Split the model, or have the limit raised.`);
  }
}

/** A file that is clean text can still spell out what cannot be stored, as JSON's escapes do. */
function checkNames({ buses, branches, shunts }: Grid, faults: Faults): void {
  for (const [what, items] of Object.entries({ bus: buses, branch: branches, shunt: shunts })) {
    for (const { id, name } of items) {
      const [badId, badName] = [idFault(id), textFault(name ?? "")];
      if (badId) faults.add(`The id of ${what} ${quoted(id)} ${badId}.`);
      if (badName) faults.add(`The name of ${what} ${quoted(id)} ${badName}.`);
    }
  }
}
