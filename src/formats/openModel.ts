import { GridtruthError } from "../grid/errors.ts";
import type { ModelFile } from "./modelFile.ts";
import { readModelFile } from "./readModel.ts";
import { TextFile } from "./TextFile.ts";

/** A file or a folder. Messages call it by `name`. */
export interface ModelPath {
  readonly path: string;
  readonly name: string;
}

export interface OpenedModel extends ModelFile {
  /** The text to store or to send, from which `readSource` gives the same model. */
  readonly source: string;
  /** Warnings about the files themselves, such as a guess at their encoding. */
  readonly notes: readonly string[];
}

/** Reads a model in any format. Every fault names its file. */
export async function openModel(
  paths: readonly (string | ModelPath)[],
  { encoding }: { readonly encoding?: string } = {},
): Promise<OpenedModel> {
  const given = paths.map((path) => (typeof path === "string" ? { path, name: path } : path));
  if (given.length !== 1) throw new GridtruthError("BAD_USER_INPUT", "Give one model file.");
  return openText(given[0], encoding);
}

export function readSource(source: string): Promise<ModelFile> {
  return Promise.resolve(source).then(readModelFile);
}

async function openText({ path, name }: ModelPath, encoding: string | undefined): Promise<OpenedModel> {
  const renamed = (message: string): string => (path === name ? message : message.replaceAll(path, () => name));
  try {
    const file = await TextFile.open(path, encoding);
    const source = await file.whole().finally(() => file.close());
    return { ...(await readSource(source)), source, notes: file.warnings.map(renamed) };
  } catch (error) {
    if (!(error instanceof GridtruthError)) throw error;
    const label = name === "-" ? "standard input" : name;
    const faults = error.message
      .split("\n")
      .map((fault) => (fault.startsWith("line ") ? `${label} ${fault}` : renamed(fault)));
    throw new GridtruthError(error.code, faults.join("\n"), { faults });
  }
}
