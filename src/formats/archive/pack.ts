import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import yazl from "yazl";
import { GridtruthError } from "../../grid/errors.ts";
import type { OpenFile } from "../TextFile.ts";
import { MOST_FILES, MOST_UNPACKED_BYTES, XML_NAME, ZIP_NAME } from "./unpack.ts";

/** Stamped on every entry, so that the same files give the same archive. */
const NO_DATE = new Date(1980, 0, 1);

/** XML repeats itself so much that a quick level loses little. */
const COMPRESSION_LEVEL = 3;

export type Packaging = "zip" | "xml";

/** Null for a file that is neither by its first bytes, nor by its name. */
export async function packagingOf({ name, handle }: OpenFile): Promise<Packaging | null> {
  const { buffer: head, bytesRead } = await handle.read(Buffer.alloc(256), 0, 256, 0);
  const start = head.toString("latin1", 0, bytesRead);
  if (start.startsWith("PK\x03\x04") || start.startsWith("PK\x05\x06")) return "zip";
  // A byte-order mark and the zeros of UTF-16 may come before the first tag.
  return /^[\s\0\xEF\xBB\xBF\xFE\xFF]*</.test(start) || XML_NAME.test(name) ? "xml" : null;
}

/** The XML files and zips in a folder and below it, each by its path within the folder. */
export async function filesIn(folder: string): Promise<string[]> {
  const paths = (await readdir(folder, { recursive: true })).filter(
    (path) => XML_NAME.test(path) || ZIP_NAME.test(path),
  );
  if (paths.length > MOST_FILES)
    throw new GridtruthError("TOO_LARGE", `${folder} holds more than ${MOST_FILES} files.`);
  const files: string[] = [];
  for (const path of paths.sort()) if ((await stat(join(folder, path))).isFile()) files.push(path);
  return files;
}

/** Gathers files into one zip, as they stream. */
export class Packer {
  private readonly zip = new yazl.ZipFile();
  private readonly packed = buffer(this.zip.outputStream);
  private bytes = 0;

  async add({ name, handle }: OpenFile, packaging: Packaging): Promise<void> {
    if ((this.bytes += (await handle.stat()).size) > MOST_UNPACKED_BYTES) {
      throw new GridtruthError("TOO_LARGE", `With ${name}, the model has more than ${MOST_UNPACKED_BYTES} bytes.`);
    }
    const isNamed = (packaging === "zip" ? ZIP_NAME : XML_NAME).test(name);
    const label = name
      .replace(/^[a-z]:/i, "")
      .split(/[\\/]/)
      .filter((part) => !/^\.{0,2}$/.test(part));
    const stream = handle.createReadStream({ start: 0, autoClose: false });
    const read = new Promise<void>((resolve, reject) => stream.once("end", resolve).once("error", reject));
    const options = { mtime: NO_DATE, compressionLevel: packaging === "zip" ? 0 : COMPRESSION_LEVEL };
    this.zip.addReadStream(stream, `${label.join("/")}${isNamed ? "" : `.${packaging}`}`, options);
    await read;
  }

  finish(): Promise<Buffer> {
    this.zip.end();
    return this.packed;
  }
}
