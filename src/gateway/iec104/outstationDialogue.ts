import type { Dialogue } from "../connection.ts";
import { type Feed, sensorsNamed } from "../Feed.ts";
import type { Report } from "../report.ts";
import type { Outstation, PointSensor } from "../sources.ts";
import { MOST_AHEAD_MS } from "../Timeline.ts";
import { CAUSE, type Point } from "./asdu.ts";
import { type MonitorOptions, monitorOutstation } from "./monitorOutstation.ts";

/** With these causes a time tag says when the value began. With the others the value holds now, whatever its tag. */
const CHANGES = [CAUSE.spontaneous, CAUSE.remoteCommand, CAUSE.localCommand];

/** Turns an outstation's points into its sensors' reports. */
export function outstationDialogue({ endpoint, sensors }: Outstation, feed: Feed, options: MonitorOptions): Dialogue {
  const keyOf = (commonAddress: number, objectAddress: number): number => commonAddress * 2 ** 24 + objectAddress;
  const sensorsAt = new Map<number, PointSensor[]>();
  for (const sensor of sensors) {
    const key = keyOf(sensor.commonAddress, sensor.objectAddress);
    sensorsAt.set(key, [...(sensorsAt.get(key) ?? []), sensor]);
  }
  const commonAddresses = [...new Set(sensors.map(({ commonAddress }) => commonAddress))];

  function reportsOf(sensor: string, point: Point, cause: number, now: number): Report[] {
    const { timeline } = feed;
    if (point.time === null) return [timeline.present(sensor, point, now)];
    if (point.time > now + MOST_AHEAD_MS) {
      feed.warn(
        "its time tags are ahead of this machine's clock, and are not used. Check both clocks, and --time-zone.",
      );
      return [timeline.present(sensor, point, now)];
    }
    const isFresh = point.time > now - MOST_AHEAD_MS;
    if (isFresh || CHANGES.includes(cause)) return timeline.change(sensor, point, point.time, now);
    return [timeline.at(sensor, point, point.time), timeline.present(sensor, point, now)];
  }

  return {
    endpoint,
    connectSeconds: options.link.t0,
    start(socket) {
      const unheard = new Set(sensors);
      const giveUp = (station: number, why: string): void => {
        const missing = [...unheard].filter(({ commonAddress }) => commonAddress === station);
        if (missing.length === 0) return;
        feed.warn(`${why}, so there is no reading for ${sensorsNamed(missing)}. --list shows what it offers.`);
        feed.withdraw(missing);
      };
      monitorOutstation(socket, commonAddresses, options, {
        onPoints({ points, commonAddress, cause }) {
          const now = Date.now();
          const reports: Report[] = [];
          for (const point of points) {
            for (const sensor of sensorsAt.get(keyOf(commonAddress, point.address)) ?? []) {
              unheard.delete(sensor);
              reports.push(...reportsOf(sensor.id, point, cause, now));
            }
          }
          if (reports.length > 0) feed.heard();
          feed.report(reports);
        },
        onInterrogated: (station) => giveUp(station, `station ${station} answered without some object addresses`),
        onRefused: (station, cause) => giveUp(station, `station ${station} refused the interrogation (cause ${cause})`),
      });
    },
  };
}
