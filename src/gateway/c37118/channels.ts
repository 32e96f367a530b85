import type { Configuration, Station } from "./configuration.ts";

export const CHANNEL_GROUPS = ["phasors", "analogs", "digitals"] as const;

/** One channel of a stream, and the names by which a source may call it. */
export interface Channel {
  /** Its station's place in the configuration. */
  readonly station: number;
  readonly group: (typeof CHANNEL_GROUPS)[number];
  readonly index: number;
  readonly isCurrent: boolean;
}

/** Finds channels by name. Names may be blank or repeat, so a station also goes by its ID code, and a channel by its place. */
export class Channels {
  private readonly stations: readonly Station[];
  private readonly stationsNamed: Names<number>;
  private readonly channelsNamed: readonly Names<Channel>[];

  constructor({ stations }: Configuration) {
    this.stations = stations;
    this.stationsNamed = new Names(stations.map(({ name, idCode }, at) => [at, name, String(idCode)]));
    this.channelsNamed = stations.map(
      (station, at) =>
        new Names(
          CHANNEL_GROUPS.flatMap((group) =>
            station[group].map((channel, index): Named<Channel> => {
              const isCurrent = group === "phasors" && station.phasors[index].isCurrent;
              return [{ station: at, group, index, isCurrent }, channel.name, `${group.slice(0, -1)}${index + 1}`];
            }),
          ),
        ),
    );
  }

  /** The channel, or in words why there is none. */
  find(stationName: string, channelName: string): Channel | string {
    const stations = this.stationsNamed.find(stationName);
    if (stations.length !== 1) return `it has ${stations.length || "no"} stations named "${stationName}"`;
    const channels = this.channelsNamed[stations[0]].find(channelName);
    if (channels.length === 1) return channels[0];
    return `station "${this.stations[stations[0]].name}" has ${channels.length || "no"} channels named "${channelName}"`;
  }

  /** Every channel, with the names that single it out. */
  list(): { channel: Channel; stationName: string; channelName: string }[] {
    return this.stationsNamed
      .list()
      .flatMap(([station, stationName]) =>
        this.channelsNamed[station].list().map(([channel, channelName]) => ({ channel, stationName, channelName })),
      );
  }
}

type Named<Item> = readonly [item: Item, name: string, alias: string];

class Names<Item> {
  private readonly all: readonly Named<Item>[];

  constructor(all: readonly Named<Item>[]) {
    this.all = all;
  }

  find(wanted: string): Item[] {
    const named = this.all.filter(([, name]) => name === wanted);
    return (named.length > 0 ? named : this.all.filter(([, , alias]) => alias === wanted)).map(([item]) => item);
  }

  list(): [Item, string][] {
    return this.all.map(([item, name, alias]) => [item, name !== "" && this.find(name).length === 1 ? name : alias]);
  }
}
