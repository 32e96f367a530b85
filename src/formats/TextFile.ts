import { createReadStream } from "node:fs";
import { open, stat, type FileHandle } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import iconv from "iconv-lite";
import { quoted } from "../grid/checkText.ts";
import { GridtruthError } from "../grid/errors.ts";
import { scratchFile } from "./scratchFile.ts";

const CHUNK_BYTES = 64 * 1024;

/** By their first bytes, in hexadecimal. The marks of UTF-32 come before that of UTF-16, with which one starts. */
const BYTE_ORDER_MARKS = {
  efbbbf: "utf8",
  fffe0000: "utf32le",
  "0000feff": "utf32be",
  fffe: "utf16le",
  feff: "utf16be",
};
const GZIP_MARK = "1f8b";
const WORKBOOK_MARKS = ["504b0304", "d0cf11e0"];

const SYSTEM_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export interface OpenFile {
  /** For messages. */
  readonly name: string;
  readonly handle: FileHandle;
}

/** A file that can be read at any place. `-` is standard input, which like any pipe is first copied to a scratch file. */
export async function openFile(path: string): Promise<OpenFile> {
  const name = path === "-" ? "standard input" : path;
  let handle: FileHandle | undefined;
  try {
    if (path !== "-" && (await stat(path)).isFile()) return { name, handle: await open(path) };
    handle = await scratchFile();
    const source: AsyncIterable<Buffer> = path === "-" ? process.stdin : createReadStream(path);
    for await (const chunk of source) await handle.appendFile(chunk);
    return { name, handle };
  } catch (error) {
    await handle?.close();
    throw unreadable(name, error);
  }
}

/** A text file in whatever encoding it was saved, perhaps compressed, that can be read more than once. */
export class TextFile {
  /** For messages. */
  readonly name: string;
  readonly warnings: string[] = [];
  private readonly handle: FileHandle;
  private compressed = false;
  private encoding = "utf8";

  /** `-` is standard input. */
  static async open(path: string, encoding?: string): Promise<TextFile> {
    return TextFile.of(await openFile(path), encoding);
  }

  /** Takes over a file that is open. */
  static async of({ name, handle }: OpenFile, encoding?: string): Promise<TextFile> {
    const file = new TextFile(name, handle);
    try {
      if (encoding !== undefined && !iconv.encodingExists(encoding)) {
        const message = `There is no encoding ${quoted(encoding)}. Try one such as windows-1250.`;
        throw new GridtruthError("BAD_USER_INPUT", message);
      }
      await file.recognise(encoding);
      return file;
    } catch (error) {
      await file.close();
      throw unreadable(name, error);
    }
  }

  private constructor(name: string, handle: FileHandle) {
    this.name = name;
    this.handle = handle;
  }

  /** The text from its start, in pieces, without a byte-order mark. */
  async *pieces(): AsyncGenerator<string> {
    const decoder = iconv.getDecoder(this.encoding);
    try {
      for await (const chunk of this.bytes()) yield decoder.write(chunk);
    } catch (error) {
      throw unreadable(this.name, error);
    }
    yield decoder.end() ?? "";
  }

  async whole(): Promise<string> {
    let text = "";
    for await (const piece of this.pieces()) text += piece;
    return text;
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  private async recognise(stated: string | undefined): Promise<void> {
    this.compressed = (await this.head()).toString("hex").startsWith(GZIP_MARK);
    const head = await this.head();
    const startsWith = (mark: string): boolean => head.toString("hex").startsWith(mark);
    if (WORKBOOK_MARKS.some(startsWith))
      throw new Error("it is a workbook or an archive. Save it as plain text, or a table as CSV or .xlsx");
    const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => startsWith(mark))?.[1];
    const known = marked ?? stated ?? unmarkedUtf16(head) ?? ((await this.isUtf8()) ? "utf8" : null);
    this.encoding = known ?? "windows-1252";
    if (known) return;
    this.warnings.push(
      `${this.name} is not UTF-8, and is read as Windows-1252. If its names look wrong, give --encoding.`,
    );
  }

  private async head(): Promise<Buffer> {
    for await (const chunk of this.bytes()) return chunk.subarray(0, 256);
    return Buffer.alloc(0);
  }

  /** The one byte that tells may be the file's last. */
  private async isUtf8(): Promise<boolean> {
    const decoder = new TextDecoder("utf-8", { fatal: true });
    try {
      for await (const chunk of this.bytes()) decoder.decode(chunk, { stream: true });
      decoder.decode();
      return true;
    } catch (error) {
      if (error instanceof TypeError) return false;
      throw error;
    }
  }

  private bytes(): AsyncIterable<Buffer> {
    // The pipeline hands any error on to whoever reads its end.
    return this.compressed ? pipeline(Readable.from(this.stored()), createGunzip(), () => undefined) : this.stored();
  }

  private async *stored(): AsyncGenerator<Buffer> {
    for (let position = 0; ;) {
      const { buffer, bytesRead } = await this.handle.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }
}

/** Mostly-ASCII text in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zerosAt = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > head.length / 4) return "utf16le";
  return zerosAt(0) > head.length / 4 ? "utf16be" : undefined;
}

function unreadable(name: string, error: unknown): GridtruthError {
  if (error instanceof GridtruthError) return error;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new GridtruthError("BAD_USER_INPUT", `Cannot read ${name}: ${SYSTEM_FAULTS[code] ?? message}.`);
}
