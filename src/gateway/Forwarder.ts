import type { Client } from "../client/index.ts";
import { quoted } from "../grid/checkText.ts";
import { formatTime } from "../grid/checkTime.ts";
import { GridtruthError } from "../grid/errors.ts";
import { pause } from "./connection.ts";
import type { Log } from "./Feed.ts";
import type { Report } from "./report.ts";
import type { ReportStore } from "./ReportStore.ts";

/** Reports gather for this long, so that a burst makes few requests. */
const GATHER_MS = 50;

const RETRY_MS = 1000;

/** A server that has taken a request and says nothing is given up after this long. */
const ANSWER_MS = 30_000;

/** After this many files the newest are looked for again, so that a backlog does not hold up the present. */
const FILES_IN_A_ROUND = 4;

/** For how long a sensor that the server refuses is left out, before it is tried again. */
const LEFT_OUT_MS = 60_000;

/** Sends the store's reports to a server, newest first, and removes those that it has acknowledged. */
export class Forwarder {
  private readonly store: ReportStore;
  private readonly client: Client;
  private readonly gridId: string;
  private readonly log: Log;
  /** Why the server took nothing last time, or null if it did. */
  private trouble: string | null = null;
  private readonly leftOutUntil = new Map<string, number>();

  constructor(store: ReportStore, client: Client, gridId: string, log: Log) {
    this.store = store;
    this.client = client;
    this.gridId = gridId;
    this.log = log;
  }

  async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const sent = await this.round(signal);
      if (!sent || this.store.length < FILES_IN_A_ROUND) await pause(sent ? GATHER_MS : RETRY_MS, signal);
    }
  }

  /** Sends until the store is empty, the server fails or `signal` aborts. */
  async drain(signal: AbortSignal): Promise<void> {
    while (this.store.length > 0 && (await this.round(signal)));
  }

  /** False if the server failed. */
  private async round(signal: AbortSignal): Promise<boolean> {
    // Asking with nothing first keeps an outage from cutting the store into many small files.
    if (this.trouble !== null && !(await this.attempt(() => this.post([], signal), signal))) return false;
    for (const segment of this.store.newest(FILES_IN_A_ROUND)) {
      const now = Date.now();
      const reports = this.store.read(segment).filter(({ sensor }) => (this.leftOutUntil.get(sensor) ?? 0) <= now);
      if (!(await this.attempt(() => this.send(reports, signal), signal))) return false;
      this.store.remove(segment);
      if (this.trouble !== null) this.log("The server takes reports again.");
      this.trouble = null;
    }
    return true;
  }

  private async attempt(work: () => Promise<void>, signal: AbortSignal): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (signal.aborted) return false;
      if (!(error instanceof GridtruthError)) throw error;
      if (error.code !== this.trouble) this.log(`Keeping reports on disk. ${error.message}`);
      this.trouble = error.code;
      return false;
    }
  }

  /** A server takes all of a request or none, so one that it refuses is halved until the cause stands alone. */
  private async send(reports: readonly Report[], signal: AbortSignal, gridIsThere = false): Promise<void> {
    try {
      await this.post(reports, signal);
    } catch (error) {
      if (!(error instanceof GridtruthError)) throw error;
      if (error.code === "TOO_LARGE" && reports.length > 1) {
        for (const half of halves(reports)) await this.send(half, signal, gridIsThere);
        return;
      }
      if (error.code !== "BAD_USER_INPUT") throw error;
      // If even nothing is refused, the reports are not at fault, and must be kept.
      if (!gridIsThere) await this.post([], signal);
      const sensors = [...new Set(reports.map(({ sensor }) => sensor))];
      if (sensors.length === 1) {
        this.leaveOut(sensors[0], error.message);
        return;
      }
      for (const half of halves(sensors).map((some) => new Set(some))) {
        await this.send(
          reports.filter(({ sensor }) => half.has(sensor)),
          signal,
          true,
        );
      }
    }
  }

  private leaveOut(sensor: string, reason: string): void {
    if (!this.leftOutUntil.has(sensor)) {
      this.log(
        `Warning: the server refuses sensor ${quoted(sensor)}, whose reports are dropped. ${reason.split("\n")[0]}`,
      );
    }
    this.leftOutUntil.set(sensor, Date.now() + LEFT_OUT_MS);
  }

  private async post(reports: readonly Report[], signal: AbortSignal): Promise<void> {
    const readings = reports.map(({ sensor, time, value, quality }) => ({
      sensor,
      time: formatTime(time),
      value: Number.isNaN(value) ? null : value,
      // GOOD is the default, and leaving it out shortens the request by a fifth.
      quality: quality === "GOOD" ? undefined : quality,
    }));
    const call = new AbortController();
    const silence = `The server at ${this.client.url.origin} gave no answer in ${ANSWER_MS / 1000} s.`;
    const timer = setTimeout(() => call.abort(new GridtruthError("OVERLOADED", silence)), ANSWER_MS);
    const stop = (): void => call.abort();
    signal.addEventListener("abort", stop);
    try {
      signal.throwIfAborted();
      await this.client.reportReadings(this.gridId, readings, { signal: call.signal });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
    }
  }
}

function halves<Item>(items: readonly Item[]): Item[][] {
  return [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
}
