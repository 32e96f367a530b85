import type { Socket } from "node:net";
import { FixedOffsetZone } from "luxon";
import {
  BROADCAST,
  CAUSE,
  decodeAsdu,
  encodeInterrogation,
  encodePoints,
  encodeRefusal,
  INTERROGATION,
} from "../iec104/asdu.ts";
import { Link, LINK_DEFAULTS } from "../iec104/Link.ts";
import type { WritablePointType } from "../iec104/pointTypes.ts";
import { TimeTags } from "../iec104/timeTag.ts";
import { NO_READING, type Reading } from "../report.ts";

export const COMMON_ADDRESS = 1;

/** An IEC 104 outstation with one station, whose points have the addresses 1, 2, 3 and so on. */
export class SimulatedOutstation {
  private readonly types: readonly WritablePointType[];
  private readings: readonly Reading[];
  private readonly links = new Set<Link>();

  constructor(types: readonly WritablePointType[]) {
    this.types = types;
    this.readings = types.map(() => NO_READING);
  }

  accept(socket: Socket): void {
    const link: Link = new Link(socket, LINK_DEFAULTS, (request) => {
      for (const asdu of this.answer(request)) link.send(asdu);
    });
    this.links.add(link);
    socket.on("close", () => this.links.delete(link));
  }

  /** Reports by exception: only the points that have changed are sent. */
  update(time: number, readings: readonly Reading[]): void {
    const before = this.readings;
    this.readings = readings;
    const hasChanged = (point: number): boolean =>
      !Object.is(readings[point].value, before[point].value) || readings[point].quality !== before[point].quality;
    for (const asdu of this.encode([...readings.keys()].filter(hasChanged), time)) {
      for (const link of this.links) if (link.started) link.send(asdu);
    }
  }

  private answer(request: Buffer): Buffer[] {
    const { typeId, cause, commonAddress } = decodeAsdu(request, new TimeTags(FixedOffsetZone.utcInstance));
    if (typeId !== INTERROGATION) return [encodeRefusal(request, CAUSE.unknownType)];
    if (cause !== CAUSE.activation) return [encodeRefusal(request, CAUSE.unknownCause)];
    if (![COMMON_ADDRESS, BROADCAST].includes(commonAddress))
      return [encodeRefusal(request, CAUSE.unknownCommonAddress)];
    return [
      encodeInterrogation(COMMON_ADDRESS, CAUSE.confirmation),
      ...this.encode([...this.readings.keys()]),
      encodeInterrogation(COMMON_ADDRESS, CAUSE.termination),
    ];
  }

  private encode(points: readonly number[], time?: number): Buffer[] {
    return [...new Set(this.types)].flatMap((type) => {
      const ofType = points.filter((point) => this.types[point] === type);
      const objects = ofType.map((point) => ({ address: point + 1, ...this.readings[point] }));
      return [...encodePoints(COMMON_ADDRESS, type, objects, time)];
    });
  }
}
