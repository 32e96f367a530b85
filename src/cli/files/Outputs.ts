import { open, stat, type FileHandle } from "node:fs/promises";
import { GridtruthError } from "../../grid/errors.ts";

export type Write = (text: string) => Promise<void>;

const SYSTEM_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

/** Whoever read standard output has had enough, as `head` does. That is no failure. */
class OutputClosed extends Error {}

/** A write's callback gets its error too, but an error event that nobody hears ends the process. */
const leaveToCallback = (): void => undefined;

/** Waits until the text has been taken, so that a slow reader cannot make it pile up in memory. */
export const toStandardOutput: Write = (text) =>
  new Promise((resolve, reject) => {
    process.stdout.off("error", leaveToCallback).on("error", leaveToCallback);
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (error) reject(error.code === "EPIPE" ? new OutputClosed() : unwritable("standard output", error));
      else resolve();
    });
  });

/** The files that a command writes. None may be one of its inputs, or another of its outputs. */
export class Outputs {
  private readonly taken: string[];
  private readonly files: FileHandle[] = [];
  private isUnread = false;

  /** Runs `work`, and closes what it opened. */
  static async during(
    inputs: readonly (string | undefined)[],
    work: (outputs: Outputs) => Promise<void>,
  ): Promise<void> {
    const outputs = new Outputs(inputs.filter((path) => path !== undefined));
    try {
      await work(outputs);
    } catch (error) {
      if (!(error instanceof OutputClosed)) throw error;
    } finally {
      await Promise.all(outputs.files.map((file) => file.close()));
    }
  }

  private constructor(inputs: string[]) {
    this.taken = inputs;
  }

  /** If its reader stops early, the work goes on for the files' sake: one that stopped halfway would pass for whole. */
  readonly toStandardOutput: Write = async (text) => {
    if (this.isUnread) return;
    await toStandardOutput(text).catch((error: unknown) => {
      if (!(error instanceof OutputClosed) || this.files.length === 0) throw error;
      this.isUnread = true;
    });
  };

  async open(path: string): Promise<Write> {
    const [own, ...others] = await Promise.all([path, ...this.taken].map(identityOf));
    if (own !== null && others.includes(own)) {
      throw new GridtruthError("BAD_USER_INPUT", `This command already uses ${path}. Write to another file.`);
    }
    const fail = (error: unknown): never => {
      throw unwritable(path, error as NodeJS.ErrnoException);
    };
    const file = await open(path, "w").catch(fail);
    this.files.push(file);
    this.taken.push(path);
    return (text) => file.appendFile(text).catch(fail);
  }
}

/** The same for every path to one regular file; null for anything else. */
async function identityOf(path: string): Promise<string | null> {
  const found = await stat(path, { bigint: true }).catch(() => null);
  return found?.isFile() ? `${found.dev} ${found.ino}` : null;
}

export function unwritable(name: string, { code = "", message }: NodeJS.ErrnoException): GridtruthError {
  return new GridtruthError("BAD_USER_INPUT", `Cannot write ${name}: ${SYSTEM_FAULTS[code] ?? message}.`);
}
