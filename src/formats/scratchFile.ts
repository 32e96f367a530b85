import { randomUUID } from "node:crypto";
import { open, rm, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A file without a name, which the system frees when it is closed or the process ends in any way. */
export async function scratchFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `gridtruth-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  await rm(path);
  return file;
}
