import { mkdtemp, open, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createGunzip } from "node:zlib";
import { idFault, quoted } from "../../grid/checkText.ts";
import { type ErrorCode, GridtruthError } from "../../grid/errors.ts";

/** A file as a browser sends it. */
export interface Upload {
  readonly name: string;
  readonly base64: string;
}

/** What a request's files may grow to when they are unpacked. A longer history goes through `gridtruth import`. */
const MOST_UNPACKED_BYTES = 250_000_000;

/** A model is held in memory whole, unless it is XML. This is twice a PSS/E file with the most buses that a grid may have. */
const MOST_MODEL_BYTES = 64_000_000;

/** More than the profiles of all the operators in Europe. */
const MOST_FILES = 500;

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Uploaded files on disk, where the readers want them. The sender's names are only ever used in messages. */
export class Uploads {
  private readonly folder: string;
  private readonly names = new Map<string, string>();
  private unpackedBytes = 0;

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
  saveTable(upload: Upload): Promise<string> {
    return this.save(upload, () => Infinity);
  }

  saveModel(upload: Upload): Promise<string> {
    return this.save(upload, (head) => (/^\s*</.test(head.toString()) ? Infinity : MOST_MODEL_BYTES));
  }

  renamed(message: string): string {
    return [...this.names].reduce((text, [path, name]) => text.replaceAll(path, () => name), message);
  }

  /** `limitFor` tells from its first bytes what a compressed file may grow to. */
  private async save({ name, base64 }: Upload, limitFor: (head: Buffer) => number): Promise<string> {
    const badName = idFault(name);
    if (badName) throw refusal(name, `has a name that ${badName}`);
    if (this.names.size >= MOST_FILES)
      throw refusal(name, `is one of more than ${MOST_FILES}; send a zip`, "TOO_LARGE");
    // Node skips whatever is not base64, which would turn a mistake into a garbled file.
    if (/[^\w+/=\s-]/.test(base64)) throw refusal(name, "is not in base64");
    const bytes = Buffer.from(base64, "base64");
    const path = join(this.folder, `file-${this.names.size}.upload`);
    this.names.set(path, name);
    await (isGzip(bytes) ? this.unpack(name, bytes, path, limitFor) : writeFile(path, bytes));
    return path;
  }

  private async unpack(name: string, bytes: Buffer, path: string, limitFor: (head: Buffer) => number): Promise<void> {
    const file = await open(path, "wx");
    let [size, limit] = [0, MOST_UNPACKED_BYTES - this.unpackedBytes];
    try {
      for await (const chunk of createGunzip({ chunkSize: 1 << 20 }).end(bytes) as AsyncIterable<Buffer>) {
        if (size === 0 && isGzip(chunk)) throw refusal(name, "is compressed twice; unpack it once");
        if (size === 0) limit = Math.min(limit, limitFor(chunk));
        size += chunk.length;
        if (size > limit)
          throw refusal(name, `unpacks to more than ${limit} bytes; send it with gridtruth import`, "TOO_LARGE");
        await file.appendFile(chunk);
      }
      this.unpackedBytes += size;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code?.startsWith("Z_") ? refusal(name, "is a damaged gzip file") : error;
    } finally {
      await file.close();
    }
  }
}

function refusal(name: string, fault: string, code: ErrorCode = "BAD_USER_INPUT"): GridtruthError {
  return new GridtruthError(code, `The file ${quoted(name)} ${fault}.`);
}
