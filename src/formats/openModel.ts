import { stat } from "node:fs/promises";
import { join } from "node:path";
import { GridtruthError } from "../grid/errors.ts";
import { filesIn, Packer, packagingOf } from "./archive/pack.ts";
import { MOST_UNPACKED_BYTES, unpack } from "./archive/unpack.ts";
import { readCgmes } from "./cgmes/readCgmes.ts";
import type { ModelFile } from "./modelFile.ts";
import { readModelFile } from "./readModel.ts";
import { type OpenFile, openFile, TextFile } from "./TextFile.ts";

/** How a zip starts in base64. */
const ZIP_IN_BASE64 = /^\s*UEs[DF]B/;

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

/** Reads a model in any format: one file, or CGMES as any mix of files, zips and folders. Every fault names its file. */
export async function openModel(
  paths: readonly (string | ModelPath)[],
  { encoding }: { readonly encoding?: string } = {},
): Promise<OpenedModel> {
  const given = paths.map((path) => (typeof path === "string" ? { path, name: path } : path));
  const files = (await Promise.all(given.map(expand))).flat();
  const packer = new Packer();
  const notes: string[] = [];
  for (const path of files) {
    const file = await open(path);
    try {
      const packaging = await packagingOf(file);
      if (files.length === 1 && packaging === null) return await openText(file, encoding);
      if (files.length === 1 && packaging === "zip") return await openZip(await contentOf(file), file.name, []);
      if (packaging) await packer.add(file, packaging);
      else
        notes.push(`${file.name} is left out: a model of several files is CGMES, and this is neither XML nor a zip.`);
    } finally {
      await file.handle.close();
    }
  }
  return openZip(await packer.finish(), given.length === 1 ? given[0].name : "The model", notes);
}

/** Reads a model's text. That of a CGMES model is a zip in base64, or else its one XML file. */
export async function readSource(source: string): Promise<ModelFile> {
  if (ZIP_IN_BASE64.test(source)) return readZip(Buffer.from(source, "base64"), "the model");
  if (!/^\s*</.test(source)) return readModelFile(source);
  // The text is decoded already, so a byte-order mark overrules whatever encoding it declares.
  const xml = Buffer.from(`\uFEFF${source.trimStart()}`);
  return readCgmes([{ name: "the model", bytes: () => [xml] }], "The model");
}

async function readZip(zip: Buffer, name: string): Promise<ModelFile> {
  return readCgmes(await unpack(zip, name), name);
}

async function expand({ path, name }: ModelPath): Promise<ModelPath[]> {
  try {
    if (!(await stat(path).catch(() => null))?.isDirectory()) return [{ path, name }];
    return (await filesIn(path)).map((within) => ({ path: join(path, within), name: within }));
  } catch (error) {
    if (error instanceof GridtruthError) throw error;
    throw new GridtruthError("BAD_USER_INPUT", `Cannot read the folder ${name}: ${(error as Error).message}.`);
  }
}

async function open({ path, name }: ModelPath): Promise<OpenFile> {
  const file = await openFile(path);
  return path === name ? file : { ...file, name };
}

async function contentOf({ name, handle }: OpenFile): Promise<Buffer> {
  const { size } = await handle.stat();
  // Its base64 must fit in a string.
  const most = MOST_UNPACKED_BYTES / 2;
  if (size > most) throw new GridtruthError("TOO_LARGE", `${name} has more than ${most} bytes.`);
  return (await handle.read(Buffer.alloc(size), 0, size, 0)).buffer;
}

async function openZip(zip: Buffer, name: string, notes: readonly string[]): Promise<OpenedModel> {
  return { ...(await readZip(zip, name)), source: zip.toString("base64"), notes };
}

async function openText(opened: OpenFile, encoding: string | undefined): Promise<OpenedModel> {
  const file = await TextFile.of(opened, encoding);
  const source = await file.whole();
  try {
    return { ...(await readSource(source)), source, notes: file.warnings };
  } catch (error) {
    if (!(error instanceof GridtruthError)) throw error;
    const faults = error.message
      .split("\n")
      .map((fault) => fault.replace(/^(the model )?line /, () => `${file.name} line `));
    throw new GridtruthError(error.code, faults.join("\n"), { faults });
  }
}
