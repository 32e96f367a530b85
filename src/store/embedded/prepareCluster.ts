import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import { dirname, join } from "node:path";
import { GridtruthError } from "../../grid/errors.ts";
import { type Cluster, PASSWORD_FILE, runProgram, USER } from "./cluster.ts";
import { findPrograms } from "./findPrograms.ts";

const NOBODY = { uid: 65534, gid: 65534 };

const CONFIGURATION = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
timezone = 'UTC'
# A tick of a large grid writes more than the default buffer holds.
wal_buffers = 16MB
log_checkpoints = off
`;

/** The cluster that is in `dataDir`, or is to be made there. */
export async function locateCluster(dataDir: string, disposable: boolean): Promise<Cluster> {
  const folder = join(dataDir, "postgres");
  const found = await fs.stat(folder).catch(() => null);
  const asRoot = process.getuid?.() === 0;
  const owner = !asRoot ? null : found && found.uid !== 0 ? { uid: found.uid, gid: found.gid } : NOBODY;
  return { programs: await findPrograms(asRoot), folder, owner, disposable: disposable ? dataDir : null };
}

/** Makes the cluster if there is none. Safe when two processes do it at once, or one dies half-way. */
export async function prepareCluster(cluster: Cluster): Promise<void> {
  const { folder, owner } = cluster;
  await fs.mkdir(dirname(folder), { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    const fault = `The data folder cannot be made (${(error as Error).message}).`;
    throw new GridtruthError("FORBIDDEN", `${fault} Set GRIDTRUTH_DATA_DIR to one that this user may write.`);
  });
  const found = await fs.stat(folder).catch(() => null);
  if (!found) await initialise(cluster);
  // A folder restored from a backup may have lost its owner and its mode, and PostgreSQL insists on both.
  else if (owner && found.uid !== owner.uid) await handOver(folder, owner);
  await fs.chmod(folder, 0o700);
}

async function initialise(cluster: Cluster): Promise<void> {
  const draft = await fs.mkdtemp(`${cluster.folder}-draft-`);
  try {
    // initdb wants an empty folder, so the password waits in the one above.
    const folder = join(draft, "data");
    const password = randomBytes(24).toString("hex");
    await fs.mkdir(folder, { mode: 0o700 });
    await fs.writeFile(join(draft, PASSWORD_FILE), password, { mode: 0o600 });
    if (cluster.owner) await handOver(draft, cluster.owner);
    const failure = await runProgram({ ...cluster, folder }, "initdb", [
      `--username=${USER}`,
      `--pwfile=${join("..", PASSWORD_FILE)}`,
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      "--no-locale",
      ...(cluster.disposable ? ["--no-sync"] : []),
    ]);
    if (failure) {
      const cure = "Run this as a user who has an account here and may write there, or set DATABASE_URL.";
      throw new GridtruthError("CONFLICT", `No database could be made in ${cluster.folder}: ${failure}\n${cure}`);
    }
    await fs.appendFile(join(folder, "postgresql.conf"), CONFIGURATION, { flush: true });
    await fs.writeFile(join(folder, PASSWORD_FILE), password, { mode: 0o600, flush: true });
    if (cluster.owner) await fs.chown(join(folder, PASSWORD_FILE), cluster.owner.uid, cluster.owner.gid);
    await fs.rename(folder, cluster.folder).catch((error: unknown) => {
      if (!existsSync(cluster.folder)) throw error;
    });
  } finally {
    await fs.rm(draft, { recursive: true, force: true });
  }
}

async function handOver(folder: string, { uid, gid }: NonNullable<Cluster["owner"]>): Promise<void> {
  for (const entry of [...(await fs.readdir(folder, { recursive: true })), ""]) {
    await fs.lchown(join(folder, entry), uid, gid);
  }
}
