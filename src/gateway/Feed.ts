import { quoted } from "../grid/checkText.ts";
import type { Report } from "./report.ts";
import { Timeline } from "./Timeline.ts";

const MOST_SENSORS_NAMED = 5;

export type Log = (line: string) => void;

/** One source's way into the gateway. It knows whether the source is live, and says each thing about it once. */
export class Feed {
  readonly timeline = new Timeline();
  private readonly source: { readonly name: string; readonly sensors: readonly { readonly id: string }[] };
  private readonly store: (reports: readonly Report[]) => void;
  private readonly log: Log;
  private state: "starting" | "live" | "lost" = "starting";
  private readonly warned = new Set<string>();

  constructor(source: Feed["source"], store: Feed["store"], log: Log) {
    this.source = source;
    this.store = store;
    this.log = log;
  }

  get live(): boolean {
    return this.state === "live";
  }

  /** The source is sending readings. */
  heard(): void {
    if (!this.live) this.log(`Reading ${this.source.name}.`);
    this.state = "live";
  }

  report(reports: readonly Report[]): void {
    if (reports.length > 0) this.store(reports);
  }

  /** Marks every reading bad. So does a source that was never reached, since an earlier run's values may stand. */
  lose(reason: string): void {
    if (this.state === "lost") return;
    const verb = this.live ? "Lost" : "Cannot read";
    this.state = "lost";
    this.warned.clear();
    this.log(`${verb} ${this.source.name}: ${reason}. Its readings are marked bad until it is back.`);
    this.withdraw(this.source.sensors);
  }

  /** Nobody watches the source from now on, so its values must not stand. */
  end(): void {
    if (this.live) this.withdraw(this.source.sensors);
  }

  withdraw(sensors: readonly { readonly id: string }[]): void {
    this.report(this.timeline.withdraw(sensors, Date.now()));
  }

  /** Once for each connection. */
  warn(text: string): void {
    if (!this.warned.has(text)) this.log(`Warning: ${this.source.name}: ${text}`);
    this.warned.add(text);
  }
}

/** Such as `sensors "a", "b" and 7 more`. */
export function sensorsNamed(sensors: readonly { readonly id: string }[]): string {
  const named = sensors.slice(0, MOST_SENSORS_NAMED).map(({ id }) => quoted(id));
  const more = sensors.length > named.length ? ` and ${sensors.length - named.length} more` : "";
  return `sensor${sensors.length === 1 ? "" : "s"} ${named.join(", ")}${more}`;
}
