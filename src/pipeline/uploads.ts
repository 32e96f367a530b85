import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { idFault, quoted } from "../grid/checkText.ts";
import { GridtruthError } from "../grid/errors.ts";

/** A file as a browser sends it. */
export interface Upload {
  readonly name: string;
  readonly base64: string;
}

/** What one file may grow to when it is unpacked. A longer history goes through `gridtruth import`, which streams. */
const MOST_UNPACKED_BYTES = 250_000_000;

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Uploaded files on disk, where the readers want them. The sender's names are only ever used in messages. */
export class Uploads {
  private readonly folder: string;
  private readonly names = new Map<string, string>();

  /** The files are removed when `work` ends, and its errors name them as the sender did. */
  static async during<Result>(work: (uploads: Uploads) => Promise<Result>): Promise<Result> {
    const uploads = new Uploads(await mkdtemp(join(tmpdir(), "gridtruth-upload-")));
    try {
      return await work(uploads);
    } catch (error) {
      if (!(error instanceof GridtruthError && error.message.includes(uploads.folder))) throw error;
      const message = uploads.renamed(error.message);
      throw new GridtruthError(error.code, message, { faults: message.split("\n") });
    } finally {
      await rm(uploads.folder, { recursive: true, force: true });
    }
  }

  private constructor(folder: string) {
    this.folder = folder;
  }

  /** Gives the file's path. */
  async save({ name, base64 }: Upload): Promise<string> {
    const refuse = (fault: string, code: "TOO_LARGE" | "BAD_USER_INPUT" = "BAD_USER_INPUT"): GridtruthError =>
      new GridtruthError(code, `The file ${quoted(name)} ${fault}.`);
    const badName = idFault(name);
    if (badName) throw refuse(`has a name that ${badName}`);
    // Node skips whatever is not base64, which would turn a mistake into a garbled file.
    if (/[^\w+/=\s-]/.test(base64)) throw refuse("is not in base64");
    let bytes = Buffer.from(base64, "base64");
    if (isGzip(bytes)) {
      bytes = await promisify(gunzip)(bytes, { maxOutputLength: MOST_UNPACKED_BYTES }).catch((error: unknown) => {
        if (!(error instanceof RangeError)) throw refuse("is a damaged gzip file");
        throw refuse(`unpacks to more than ${MOST_UNPACKED_BYTES} bytes; send it with gridtruth import`, "TOO_LARGE");
      });
      if (isGzip(bytes)) throw refuse("is compressed twice; unpack it once");
    }
    const path = join(this.folder, `file-${this.names.size}`);
    this.names.set(path, name);
    await writeFile(path, bytes);
    return path;
  }

  renamed(message: string): string {
    return [...this.names].reduce((text, [path, name]) => text.replaceAll(path, () => name), message);
  }
}
