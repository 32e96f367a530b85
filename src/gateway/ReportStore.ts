import * as fs from "node:fs";
import { join } from "node:path";
import { GridtruthError } from "../grid/errors.ts";
import type { Quality, Report } from "./report.ts";

/** About 10,000 reports, which make one request. */
const SEGMENT_BYTES = 500_000;

/** What a disk gives to the smallest file. */
const BLOCK_BYTES = 4096;

/** What is written outlives the process at once, and a power cut after this long. */
const SYNC_MS = 1000;

const SEGMENT_NAME = /^\d{12}\.jsonl$/;
const LOCK_NAME = "gateway.pid";
const QUALITIES: readonly unknown[] = ["GOOD", "SUSPECT", "BAD"] satisfies Quality[];

/** One file of reports. */
export interface Segment {
  readonly path: string;
  bytes: number;
}

export interface StoreOptions {
  readonly folder: string;
  readonly mostBytes: number;
}

/**
 * The reports that no server has acknowledged yet, in numbered files of one JSON line each. Every report passes through
 * it, so a gateway that is killed has lost nothing. When it is full, the oldest go.
 */
export class ReportStore {
  private readonly options: StoreOptions;
  private readonly onFull: () => void;
  /** Oldest first. */
  private readonly segments: Segment[];
  /** The last segment, while it is being written. */
  private open: { readonly file: number; readonly segment: Segment } | null = null;
  private lastNumber: number;
  private readonly unsynced = new Set<Segment>();
  private readonly syncTimer: NodeJS.Timeout;

  constructor(options: StoreOptions, onFull: () => void) {
    const { folder } = options;
    this.options = options;
    this.onFull = onFull;
    const names = this.onDisk(() => {
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      lock(folder);
      return fs.readdirSync(folder).filter((name) => SEGMENT_NAME.test(name));
    }).sort();
    this.segments = names.map((name) => ({ path: join(folder, name), bytes: fs.statSync(join(folder, name)).size }));
    this.lastNumber = parseInt(names.at(-1) ?? "0");
    this.syncTimer = setInterval(() => void this.sync(), SYNC_MS).unref();
  }

  /** How many files wait to be sent. */
  get length(): number {
    return this.segments.length;
  }

  /** The reports are with the operating system when this returns. */
  append(reports: readonly Report[]): void {
    const lines = reports.map(
      ({ sensor, time, value, quality }) => `${JSON.stringify([sensor, time, value, quality])}\n`,
    );
    const bytes = Buffer.from(lines.join(""));
    this.onDisk(() => {
      const { file, segment } = this.open ?? this.startSegment();
      fs.appendFileSync(file, bytes);
      segment.bytes += bytes.length;
      this.unsynced.add(segment);
      if (segment.bytes >= Math.min(SEGMENT_BYTES, this.options.mostBytes / 8)) this.seal();
    });
  }

  /** The newest files, newest first. Nothing more is added to them. */
  newest(count: number): Segment[] {
    this.onDisk(() => this.seal());
    return this.segments.slice(-count).reverse();
  }

  /** A line that a crash has cut short is left out. It was never acknowledged to its source. */
  read({ path }: Segment): Report[] {
    const text = this.onDisk(() => (fs.existsSync(path) ? fs.readFileSync(path, "utf8") : ""));
    return text.split("\n").flatMap(reportsIn);
  }

  remove(segment: Segment): void {
    const at = this.segments.indexOf(segment);
    if (at >= 0) this.segments.splice(at, 1);
    this.unsynced.delete(segment);
    this.onDisk(() => fs.rmSync(segment.path, { force: true }));
  }

  async close(): Promise<void> {
    clearInterval(this.syncTimer);
    this.seal();
    await this.sync();
    fs.rmSync(join(this.options.folder, LOCK_NAME), { force: true });
  }

  private startSegment(): { file: number; segment: Segment } {
    const { folder, mostBytes } = this.options;
    // Room is made for the whole of the new file.
    let needed = Math.min(SEGMENT_BYTES, mostBytes / 8);
    for (const { bytes } of this.segments) needed += Math.max(bytes, BLOCK_BYTES);
    while (needed > mostBytes && this.segments.length > 0) {
      needed -= Math.max(this.segments[0].bytes, BLOCK_BYTES);
      this.remove(this.segments[0]);
      this.onFull();
    }
    const segment = { path: join(folder, `${String(++this.lastNumber).padStart(12, "0")}.jsonl`), bytes: 0 };
    this.open = { file: fs.openSync(segment.path, "a", 0o600), segment };
    this.segments.push(segment);
    return this.open;
  }

  private seal(): void {
    if (this.open) fs.closeSync(this.open.file);
    this.open = null;
  }

  /** Most files are sent and removed before this, and never reach the disk. */
  private async sync(): Promise<void> {
    const segments = [...this.unsynced];
    this.unsynced.clear();
    for (const { path } of segments) {
      const file = await fs.promises.open(path, "r+").catch(() => null);
      // A disk that fails here fails the next write too, which is reported.
      await file?.sync().catch(() => undefined);
      await file?.close();
    }
  }

  private onDisk<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof GridtruthError) throw error;
      const fault = `The gateway cannot keep its reports in ${this.options.folder} (${(error as Error).message}).`;
      throw new GridtruthError("FORBIDDEN", `${fault} Make room there, or name another folder with --store.`);
    }
  }
}

function reportsIn(line: string): Report[] {
  try {
    const [sensor, time, value, quality] = JSON.parse(line) as [unknown, number, unknown, Quality];
    const whole = typeof sensor === "string" && new Date(time).getTime() === time && QUALITIES.includes(quality);
    return whole ? [{ sensor, time, value: typeof value === "number" ? value : NaN, quality }] : [];
  } catch {
    return [];
  }
}

/** Two gateways in one folder would remove each other's files unsent. */
function lock(folder: string): void {
  const path = join(folder, LOCK_NAME);
  const holder = fs.existsSync(path) ? Number(fs.readFileSync(path, "utf8")) : 0;
  if (holder > 0 && holder !== process.pid && isRunning(holder)) {
    const cure = `Stop it, or name another folder with --store. If that process is no gateway, remove ${path}.`;
    throw new GridtruthError("CONFLICT", `Process ${holder} keeps its reports in ${folder}. ${cure}`);
  }
  fs.rmSync(path, { force: true });
  fs.writeFileSync(path, String(process.pid), { flag: "wx" });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    // Another user's process cannot be the gateway whose private folder this is.
    return false;
  }
}
