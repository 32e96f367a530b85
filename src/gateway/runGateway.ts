import { setMaxListeners } from "node:events";
import type { Client } from "../client/index.ts";
import { Concentrator } from "./c37118/Concentrator.ts";
import { streamDialogue } from "./c37118/streamDialogue.ts";
import { type Dialogue, keepConnected } from "./connection.ts";
import { Feed, type Log } from "./Feed.ts";
import { Forwarder } from "./Forwarder.ts";
import type { MonitorOptions } from "./iec104/monitorOutstation.ts";
import { outstationDialogue } from "./iec104/outstationDialogue.ts";
import type { Report } from "./report.ts";
import { ReportStore, type StoreOptions } from "./ReportStore.ts";
import type { Sources } from "./sources.ts";

/** How long a gateway that is asked to stop goes on sending what it holds. */
const LAST_SEND_MS = 3000;

const FULL_WARNING_MS = 600_000;

export interface GatewayOptions extends MonitorOptions {
  readonly client: Client;
  readonly gridId: string;
  readonly store: StoreOptions;
  /** Phasors are reported for the multiples of this since 1970. */
  readonly phasorSeconds: number;
  readonly log: Log;
}

/** Reads the sources and reports to a server until `stop` aborts. Only a store that cannot be written ends it sooner. */
export async function runGateway(sources: Sources, options: GatewayOptions, stop: AbortSignal): Promise<void> {
  const { client, gridId, log } = options;
  const store = new ReportStore(options.store, fullWarning(log));
  const forwarder = new Forwarder(store, client, gridId, log);
  const failure = new AbortController();
  const signal = AbortSignal.any([stop, failure.signal]);
  setMaxListeners(0, signal);

  // A failure closes every connection at once, so that no source is told that what was lost has arrived.
  const fail = (error: unknown): void => failure.abort(error);
  const keep = (reports: readonly Report[]): void => {
    try {
      store.append(reports);
    } catch (error) {
      fail(error);
    }
  };
  const read = async (feed: Feed, dialogue: Dialogue): Promise<void> => {
    await keepConnected(dialogue, (reason) => feed.lose(reason), signal);
    feed.end();
  };

  const streamFeeds = sources.streams.map((stream) => new Feed(stream, keep, log));
  const concentrator = new Concentrator(streamFeeds);
  try {
    await Promise.all([
      forwarder.run(signal).catch(fail),
      ...sources.outstations.map((outstation) => {
        const feed = new Feed(outstation, keep, log);
        return read(feed, outstationDialogue(outstation, feed, options));
      }),
      ...sources.streams.map((stream, at) => {
        const feed = streamFeeds[at];
        return read(feed, streamDialogue(stream, feed, concentrator, Math.round(1000 * options.phasorSeconds)));
      }),
    ]);
    concentrator.releaseAll();
    failure.signal.throwIfAborted();
    await forwarder.drain(AbortSignal.timeout(LAST_SEND_MS));
    if (store.length > 0) log(`Some reports wait in ${options.store.folder} for the next start.`);
  } finally {
    await store.close();
  }
}

function fullWarning(log: Log): () => void {
  let last = -Infinity;
  return () => {
    if (Date.now() < last + FULL_WARNING_MS) return;
    last = Date.now();
    log("Warning: the store is full, so its oldest reports are dropped. --store-megabytes gives it more room.");
  };
}
