import type { Feed } from "../Feed.ts";
import type { Report } from "../report.ts";

/** How long an instant's phasors wait for those of a slower stream. */
const MOST_WAIT_MS = 200;

interface Instant {
  readonly reports: Map<Feed, readonly Report[]>;
  readonly timer: NodeJS.Timeout;
}

/** Holds the phasors of one instant until every live stream has given its own, so that the server gets them together. */
export class Concentrator {
  private readonly feeds: readonly Feed[];
  private readonly waiting = new Map<number, Instant>();

  constructor(feeds: readonly Feed[]) {
    this.feeds = feeds;
  }

  add(feed: Feed, time: number, reports: readonly Report[]): void {
    const instant = this.waiting.get(time) ?? {
      reports: new Map<Feed, readonly Report[]>(),
      timer: setTimeout(() => this.release(time), MOST_WAIT_MS),
    };
    this.waiting.set(time, instant);
    instant.reports.set(feed, reports);
    if (this.feeds.every((other) => !other.live || instant.reports.has(other))) this.release(time);
  }

  releaseAll(): void {
    for (const time of this.waiting.keys()) this.release(time);
  }

  private release(time: number): void {
    const instant = this.waiting.get(time);
    this.waiting.delete(time);
    clearTimeout(instant?.timer);
    instant?.reports.forEach((reports, feed) => feed.report(reports));
  }
}
