import { buffer, text } from "node:stream/consumers";
import { Readable } from "node:stream";
import yazl from "yazl";
import { unpack } from "../../src/formats/archive/unpack.ts";
import { readPublicFile } from "../publicData.ts";

/** A model's XML, by file name. */
export type Files = ReadonlyMap<string, string>;

/** The start of a UUID, wherever one is defined or named. */
const UUID_START = /\b_?[0-9a-f]{8}(?=-[0-9a-f]{4}-)/gi;

/** ENTSO-E's node-breaker model of that name, with its boundary set. */
export async function espheim(): Promise<Files> {
  const files = new Map<string, string>();
  for (const member of await unpack(readPublicFile("cgmes", "espheim.zip"), "espheim.zip")) {
    files.set(member.name, await text(Readable.from(member.bytes())));
  }
  return files;
}

/** That many copies side by side, each with ids of its own, in as many files as one has. */
export function repeated(files: Files, copies: number): Files {
  const repeat = (xml: string): string => {
    const [start, end] = [xml.indexOf("</md:FullModel>") + "</md:FullModel>".length, xml.lastIndexOf("</rdf:RDF>")];
    const bodies = Array.from({ length: copies }, (_, copy) => xml.slice(start, end).replace(UUID_START, `$&-${copy}`));
    return xml.slice(0, start) + bodies.join("") + xml.slice(end);
  };
  return new Map([...files].map(([name, xml]) => [name, repeat(xml)]));
}

/** Without its ConnectivityNodes, a terminal is at its TopologicalNode, and most switches vanish within those. */
export function asBusBranch(files: Files): Files {
  return new Map([...files].map(([name, xml]) => [name, xml.replace(/<cim:Terminal\.ConnectivityNode [^>]*>/g, "")]));
}

export function zipped(files: Files): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  for (const [name, xml] of files) zip.addBuffer(Buffer.from(xml), name, { compressionLevel: 1 });
  zip.end();
  return buffer(zip.outputStream);
}
