import type { FileInput } from "../generated/operations.ts";
import type { Files } from "./files.ts";

/** Base64 makes this 93 MB, within the server's limit on a request. */
const MOST_BYTES = 70_000_000;

/** Text of this size is worth compressing: XML and tables shrink to a tenth or less. */
const LARGE_BYTES = 1_000_000;

export interface EncodedFiles {
  readonly model: FileInput;
  readonly modelParts: FileInput[];
  readonly sensors?: FileInput;
  readonly readings?: FileInput;
}

/** As bytes, because the server works out the encoding. */
export async function encodeFiles(files: Files): Promise<EncodedFiles> {
  if (files.model.length === 0) throw new Error("Choose a model.");
  const packed = await Promise.all(
    [files.model, files.sensors, files.readings].map((some) => Promise.all(some.map(pack))),
  );
  if (packed.flat().reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) {
    throw new Error(
      `The files take more than ${MOST_BYTES / 1e6} MB when compressed. Send them with \`gridtruth import\`.`,
    );
  }
  const [[model, ...modelParts], sensors, readings] = await Promise.all(
    packed.map((some) => Promise.all(some.map(encode))),
  );
  return { model, modelParts, sensors: sensors.at(0), readings: readings.at(0) };
}

function unreadable({ name }: File): Error {
  return new Error(`${name} cannot be read. If it has changed, choose it again.`);
}

async function pack(file: File): Promise<File> {
  if (file.size < LARGE_BYTES) return file;
  try {
    const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
    const isPacked = (first === 0x1f && second === 0x8b) || String.fromCharCode(first, second) === "PK";
    if (isPacked) return file;
    return new File(
      [await new Response(file.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer()],
      file.name,
    );
  } catch {
    throw unreadable(file);
  }
}

function encode(file: File): Promise<FileInput> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: (reader.result as string).replace(/^[^,]*,?/, "") });
    reader.onerror = () => reject(unreadable(file));
    reader.readAsDataURL(file);
  });
}
