import { type FileHandle, open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { Command } from "commander";
import { scratchFile } from "../formats/scratchFile.ts";
import { GridtruthError } from "../grid/errors.ts";
import { databaseFromEnvironment } from "../store/databaseFromEnvironment.ts";

const HELP = `
It fills the empty database that DATABASE_URL or GRIDTRUTH_DATA_DIR names, all or nothing. Run it as that
database's owner or as a superuser, before any server starts on it.

Examples:
  pg_dump --compress=1 "$DATABASE_URL" > backup.sql.gz
  DATABASE_URL="$NEW_URL" gridtruth restore backup.sql.gz
  pg_restore --file=- backup.dump | DATABASE_URL="$NEW_URL" gridtruth restore -`;

export function restoreCommand(): Command {
  return new Command("restore")
    .description("restore a backup made by pg_dump into an empty database")
    .argument("<backup>", "pg_dump's plain format, with or without gzip; - for standard input")
    .addHelpText("after", HELP)
    .action(restore);
}

async function restore(path: string): Promise<void> {
  // Loaded only now, so that the other commands start quickly.
  const [{ restoreDump }, { startDatabase }, { Link }] = await Promise.all([
    import("../store/backup/restoreDump.ts"),
    import("../store/database.ts"),
    import("../store/link.ts"),
  ]);
  const file = await rereadable(path).catch((error: unknown) => {
    throw unreadable(error);
  });
  const { url, stop } = await startDatabase(databaseFromEnvironment());
  try {
    const { grids, ticks, skipped } = await restoreDump(await Link.open(url), () => contentOf(file));
    if (skipped.length > 0) console.error(`Left out, because they are not Gridtruth's: ${skipped.join(", ")}.`);
    console.log(`Restored ${grids} ${grids === 1 ? "grid" : "grids"} and ${ticks} ${ticks === 1 ? "tick" : "ticks"}.`);
  } finally {
    await stop();
    await file.close();
  }
}

function unreadable(error: unknown): GridtruthError {
  const { message } = error as Error;
  return new GridtruthError("BAD_USER_INPUT", `The backup cannot be read: ${message}. Nothing was restored.`);
}

/** A backup is read twice, so one that comes through a pipe is kept in a scratch file. */
async function rereadable(path: string): Promise<FileHandle> {
  const given = path === "-" ? null : await open(path);
  if (given && (await given.stat()).isFile()) return given;
  const copy = await scratchFile();
  for await (const chunk of given?.createReadStream() ?? process.stdin) await copy.appendFile(chunk as Buffer);
  return copy;
}

async function* contentOf(file: FileHandle): AsyncGenerator<Buffer> {
  try {
    const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
    const bytes: Readable = file.createReadStream({ start: 0, autoClose: false });
    yield* buffer.toString("hex") === "1f8b" ? pipeline(bytes, createGunzip(), () => undefined) : bytes;
  } catch (error) {
    throw unreadable(error);
  }
}
