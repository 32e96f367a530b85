import type { SensorKind } from "../../grid/sensor.ts";
import type { Dialogue } from "../connection.ts";
import { type Feed, sensorsNamed } from "../Feed.ts";
import { NO_READING, type Reading, type Report } from "../report.ts";
import type { ChannelSensor, Stream } from "../sources.ts";
import { MOST_AHEAD_MS } from "../Timeline.ts";
import { type Channel, Channels } from "./channels.ts";
import type { Concentrator } from "./Concentrator.ts";
import type { Configuration } from "./configuration.ts";
import type { DataFrame } from "./data.ts";
import { readStream } from "./readStream.ts";

export const CONNECT_SECONDS = 10;

/** A frame this near an instant is of that instant. With the frequency 0.1 Hz off, an angle turns 0.04° meanwhile. */
const SAME_INSTANT_MS = 1;

/** No network delays a frame so long. */
const MOST_BEHIND_MS = 60_000;

/** The part of a phasor that each kind of sensor reads. */
export const PHASOR_PARTS: Partial<Record<SensorKind, { isCurrent: boolean; part: "magnitude" | "angle" }>> = {
  VOLTAGE_MAGNITUDE: { isCurrent: false, part: "magnitude" },
  VOLTAGE_ANGLE: { isCurrent: false, part: "angle" },
  CURRENT_MAGNITUDE: { isCurrent: true, part: "magnitude" },
  CURRENT_ANGLE: { isCurrent: true, part: "angle" },
};

interface Wired {
  readonly id: string;
  readonly channel: Channel;
  readonly isAngle: boolean;
}

/**
 * Turns a stream's frames into its sensors' reports. It keeps the frames whose time is a multiple of `periodMs`, so
 * that every stream, on every gateway, gives its phasors for the same instants.
 */
export function streamDialogue(stream: Stream, feed: Feed, concentrator: Concentrator, periodMs: number): Dialogue {
  function reportsOf(wired: readonly Wired[], data: DataFrame, time: number, anglesCount: boolean): Report[] {
    const now = Date.now();
    const ahead = time > now + MOST_AHEAD_MS;
    if (ahead) feed.warn("its clock is ahead of this machine's, so its angles are marked bad. Check both clocks.");
    if (time < now - MOST_BEHIND_MS) feed.warn("its clock is behind this machine's. Check both clocks.");
    return wired.map((sensor) => {
      const reading = sensor.isAngle && (ahead || !anglesCount) ? NO_READING : readingIn(data, sensor);
      return ahead ? feed.timeline.present(sensor.id, reading, now) : feed.timeline.at(sensor.id, reading, time);
    });
  }

  return {
    endpoint: stream.endpoint,
    connectSeconds: CONNECT_SECONDS,
    start(socket) {
      let wired: readonly Wired[] = [];
      let frameMs = NaN;
      let lastInstant: number | null = null;
      readStream(socket, stream.idCode, {
        onConfiguration(configuration) {
          wired = wire(stream.sensors, configuration, feed);
          frameMs = 1000 / configuration.framesPerSecond;
        },
        onData(data) {
          const instant = periodMs * Math.floor((data.time + SAME_INSTANT_MS) / periodMs);
          const [isFirst, isNew] = [lastInstant === null, instant !== lastInstant];
          lastInstant = instant;
          if (!isNew) return;
          const onTime = Math.abs(data.time - instant) <= SAME_INSTANT_MS;
          // The standard has frames evenly spaced from the top of the second. One that is not keeps its own time.
          const freeRunning =
            !onTime && Math.abs(data.time - frameMs * Math.round(data.time / frameMs)) > SAME_INSTANT_MS;
          if (freeRunning)
            feed.warn("its frames are not timed from the top of the second, so no other stream shares them.");
          else if (!onTime && isFirst) return;
          feed.heard();
          // Where the instant's own frame was lost, the next one's magnitudes will do, and its angles will not.
          const time = freeRunning ? Math.round(data.time) : instant;
          concentrator.add(feed, instant, reportsOf(wired, data, time, onTime || freeRunning));
        },
      });
    },
  };
}

function readingIn({ stations }: DataFrame, { channel: { station, group, index }, isAngle }: Wired): Reading {
  if (group !== "phasors") return stations[station][group][index];
  return stations[station].phasors[index][isAngle ? "angle" : "magnitude"];
}

/** Finds each sensor's channel. One that has none is named, and marked bad. */
function wire(sensors: readonly ChannelSensor[], configuration: Configuration, feed: Feed): Wired[] {
  const channels = new Channels(configuration);
  const wired: Wired[] = [];
  const unwired = new Map<string, ChannelSensor[]>();
  for (const sensor of sensors) {
    const channel = channelOf(sensor, channels);
    if (typeof channel === "string") unwired.set(channel, [...(unwired.get(channel) ?? []), sensor]);
    else wired.push({ id: sensor.id, channel, isAngle: PHASOR_PARTS[sensor.kind]?.part === "angle" });
  }
  for (const [fault, some] of unwired) {
    feed.warn(`${fault}, so there is no reading for ${sensorsNamed(some)}. --list shows what it offers.`);
    feed.withdraw(some);
  }
  return wired;
}

/** The channel, or in words why the sensor has none. */
function channelOf({ kind, station, channel: name }: ChannelSensor, channels: Channels): Channel | string {
  const channel = channels.find(station, name);
  if (typeof channel === "string" || channel.group !== "phasors") return channel;
  if (PHASOR_PARTS[kind]?.isCurrent === channel.isCurrent) return channel;
  return `"${name}" is a ${channel.isCurrent ? "current" : "voltage"} phasor, which gives no ${kind}`;
}
