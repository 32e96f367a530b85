import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { GridtruthError } from "../../grid/errors.ts";

/** Five times a model of 6,000 nodes, and little enough for one process's memory. */
export const MOST_UNPACKED_BYTES = 500_000_000;
export const MOST_FILES = 10_000;

/** An operator's profiles, each zipped, in a zip among other operators', among the files given. */
const DEEPEST_NESTING = 4;

export const XML_NAME = /\.(xml|rdf)$/i;
export const ZIP_NAME = /\.zip$/i;

/** The notes that macOS adds to an archive under the names of its files. */
const RESOURCE_FORK = /(^|\/)(__MACOSX\/|\._)/;

/** A file that can be streamed more than once. */
export interface Member {
  /** For messages. */
  readonly name: string;
  bytes(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

/** The XML files in a zip and in the zips within it. Nothing is written to disk, so a name is only ever a label. */
export async function unpack(zip: Buffer, name: string, mostBytes: number = MOST_UNPACKED_BYTES): Promise<Member[]> {
  const members: Member[] = [];
  let [files, bytes] = [0, 0];
  const spend = (more: number): void => {
    if ((bytes += more) <= mostBytes) return;
    throw new GridtruthError(
      "TOO_LARGE",
      `${name} unpacks to more than ${mostBytes} bytes. Leave out DL and DY files.`,
    );
  };

  const list = async (content: Buffer, label: string, depth: number): Promise<void> => {
    if (depth > DEEPEST_NESTING) throw damaged(label, `zips are nested more than ${DEEPEST_NESTING} deep`);
    try {
      const archive = await yauzl.fromBufferPromise(content, { decodeStrings: false });
      if ((files += archive.entryCount) > MOST_FILES) {
        throw new GridtruthError("TOO_LARGE", `${name} holds more than ${MOST_FILES} files.`);
      }
      for await (const entry of archive.eachEntry()) {
        const path = pathOf(entry);
        const member = memberOf(archive, entry, depth === 1 ? path : `${label}/${path}`);
        if (RESOURCE_FORK.test(path) || !(XML_NAME.test(path) || ZIP_NAME.test(path) || (await startsAsRdf(member))))
          continue;
        spend(entry.uncompressedSize);
        if (ZIP_NAME.test(path)) await list(await whole(member), member.name, depth + 1);
        else members.push(member);
      }
    } catch (error) {
      throw damaged(label, error);
    }
  };
  await list(zip, name, 1);
  return members;
}

function pathOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  const path = yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
  return path.replace(/[\p{Cc}\p{Cs}]/gu, "?");
}

/** The library checks an entry's size as it streams, but leaves its checksum to us. */
function memberOf(archive: yauzl.ZipFile, entry: yauzl.Entry, name: string): Member {
  return {
    name,
    async *bytes() {
      if (entry.isEncrypted()) throw damaged(name, "it is encrypted; save it without a password");
      let checksum = 0;
      try {
        for await (const chunk of (await archive.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
          checksum = crc32(chunk, checksum);
          yield chunk;
        }
      } catch (error) {
        throw damaged(name, error);
      }
      if (checksum !== entry.crc32) throw damaged(name, "its checksum is wrong, so the archive is damaged");
    },
  };
}

/** For a file whose name says nothing. One that cannot be unpacked is then none of ours. */
async function startsAsRdf(member: Member): Promise<boolean> {
  try {
    for await (const chunk of member.bytes()) return /^\W*<[^]*:RDF\s/.test(chunk.toString("latin1", 0, 2000));
    return false;
  } catch (error) {
    if (error instanceof GridtruthError) return false;
    throw error;
  }
}

async function whole(member: Member): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of member.bytes()) chunks.push(chunk);
  return Buffer.concat(chunks);
}

function damaged(name: string, cause: unknown): GridtruthError {
  if (cause instanceof GridtruthError) return cause;
  const reason = cause instanceof Error ? `it is damaged or cut short (${cause.message})` : String(cause);
  return new GridtruthError("BAD_USER_INPUT", `Cannot unpack ${name}: ${reason}.`);
}
