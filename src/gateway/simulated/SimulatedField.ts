import type { Scan } from "../../grid/scan.ts";
import { isAnalog, type Sensor } from "../../grid/sensor.ts";
import { NAME_BYTES } from "../c37118/configuration.ts";
import { PHASOR_PARTS } from "../c37118/streamDialogue.ts";
import { DOUBLE_POINT, FLOAT, STEP_POSITION } from "../iec104/pointTypes.ts";
import { NO_READING, type Reading, readingOf } from "../report.ts";
import { addressOf } from "../sources.ts";
import { listen, type Listener, LOOPBACK } from "./Listener.ts";
import { FRAMES_PER_SECOND, SimulatedConcentrator, type SimulatedPmu } from "./SimulatedConcentrator.ts";
import { COMMON_ADDRESS, SimulatedOutstation } from "./SimulatedOutstation.ts";

/** So that a stream's configuration, at 20 bytes a phasor and 30 a PMU, fits one frame. */
const PHASORS_IN_A_STREAM = 1000;

const FRAME_MS = 1000 / FRAMES_PER_SECOND;

/** Frames older than this are skipped, as after a laptop has slept. */
const MOST_LATE_MS = 10_000;

export interface Ports {
  readonly iec104: number;
  readonly c37118: number;
}

/** A phasor, and the sensors that read its parts. */
interface PhasorSensors {
  readonly name: string;
  readonly isCurrent: boolean;
  /** Null if only its angle is read. */
  readonly magnitude: number | null;
  readonly angle: number;
}

interface Pmu extends SimulatedPmu {
  readonly phasors: PhasorSensors[];
}

/** Serves scans on loopback as substations would: phasors by C37.118, and all else by IEC 104. */
export class SimulatedField {
  /** For the sensor table's `source` column, one for each sensor. */
  readonly sources: string[];
  private readonly streams: readonly (readonly Pmu[])[];
  /** The sensor of each of the outstation's points. */
  private readonly points: readonly number[];
  private readonly outstation: SimulatedOutstation;
  private readonly concentrator: SimulatedConcentrator;
  private readonly listeners: Listener[] = [];
  private readings: readonly Reading[];
  private lastFrameTime = FRAME_MS * Math.floor(Date.now() / FRAME_MS);
  private frameTimer: NodeJS.Timeout | undefined;

  static async open(sensors: readonly Sensor[], busIds: readonly string[], ports: Ports): Promise<SimulatedField> {
    const field = new SimulatedField(sensors, busIds);
    await field.listen(ports).catch(async (error: unknown) => {
      await field.close();
      throw error;
    });
    return field;
  }

  private constructor(sensors: readonly Sensor[], busIds: readonly string[]) {
    this.streams = streamsOf(sensors, busIds);
    const inPhasors = new Set(
      this.streams.flat().flatMap(({ phasors }) => phasors.flatMap((one) => [one.magnitude, one.angle])),
    );
    this.points = [...sensors.keys()].filter((sensor) => !inPhasors.has(sensor));
    const kinds = this.points.map((sensor) => sensors[sensor].kind);
    this.outstation = new SimulatedOutstation(
      kinds.map((kind) => (isAnalog(kind) ? FLOAT : kind === "BREAKER_STATUS" ? DOUBLE_POINT : STEP_POSITION)),
    );
    this.concentrator = new SimulatedConcentrator(this.streams);
    this.sources = sensors.map(() => "");
    this.readings = sensors.map(() => NO_READING);
  }

  /** The field reads these values from the scan's time on. */
  update({ time, values, suspect }: Pick<Scan, "time" | "values" | "suspect">): void {
    this.sendFramesUntil(time - 1);
    const suspects = new Set(suspect);
    this.readings = Array.from(values, (value, sensor) => readingOf(value, suspects.has(sensor) ? "SUSPECT" : "GOOD"));
    this.outstation.update(
      time,
      this.points.map((sensor) => this.readings[sensor]),
    );
  }

  async close(): Promise<void> {
    clearTimeout(this.frameTimer);
    await Promise.all(this.listeners.map((listener) => listener.close()));
  }

  private async listen(ports: Ports): Promise<void> {
    this.listeners.push(await listen(ports.iec104, (socket) => this.outstation.accept(socket)));
    const outstation = `iec104://${LOOPBACK}:${this.listeners[0].port}`;
    this.points.forEach((sensor, point) => (this.sources[sensor] = addressOf(outstation, COMMON_ADDRESS, point + 1)));
    if (this.streams.length === 0) return;

    this.listeners.push(await listen(ports.c37118, (socket) => this.concentrator.accept(socket)));
    const concentrator = `c37118://${LOOPBACK}:${this.listeners[1].port}`;
    for (const [stream, pmus] of this.streams.entries()) {
      for (const pmu of pmus) {
        for (const { name, magnitude, angle } of pmu.phasors) {
          this.sources[angle] = this.sources[magnitude ?? angle] = addressOf(concentrator, stream + 1, pmu.name, name);
        }
      }
    }
    this.keepSendingFrames();
  }

  private keepSendingFrames(): void {
    this.sendFramesUntil(Date.now());
    this.frameTimer = setTimeout(() => this.keepSendingFrames(), FRAME_MS - (Date.now() % FRAME_MS));
  }

  /** A process that was held up sends its frames late. */
  private sendFramesUntil(time: number): void {
    const { readings } = this;
    this.lastFrameTime = Math.max(this.lastFrameTime, FRAME_MS * Math.floor(time / FRAME_MS) - MOST_LATE_MS);
    while (this.lastFrameTime + FRAME_MS <= time) {
      this.concentrator.sendData((this.lastFrameTime += FRAME_MS), (idCode) =>
        this.streams[idCode - 1].map(({ phasors }) =>
          phasors.map(({ magnitude, angle }) => ({
            magnitude: magnitude === null ? readingOf(1, "GOOD") : readings[magnitude],
            angle: readings[angle],
          })),
        ),
      );
    }
  }
}

/** A PMU for each bus with an angle sensor. Each angle takes a magnitude of the same place into its phasor. */
function streamsOf(sensors: readonly Sensor[], busIds: readonly string[]): Pmu[][] {
  const placeOf = ({ kind, bus, branch }: Sensor): string => [PHASOR_PARTS[kind]?.isCurrent, bus, branch].join();
  const magnitudes = new Map(
    sensors.flatMap((sensor, at) => (PHASOR_PARTS[sensor.kind]?.part === "magnitude" ? [[placeOf(sensor), at]] : [])),
  );
  const pmus = new Map<number, Pmu>();
  for (const [angle, sensor] of sensors.entries()) {
    const read = PHASOR_PARTS[sensor.kind];
    if (read?.part !== "angle") continue;
    const name = `BUS-${busIds[sensor.bus]}`;
    const fits = /^[!-~]+$/.test(name) && name.length <= NAME_BYTES;
    const pmu = pmus.get(sensor.bus) ?? { name: fits ? name : `PMU-${pmus.size + 1}`, phasors: [] };
    const { isCurrent } = read;
    const number = 1 + pmu.phasors.filter((other) => other.isCurrent === isCurrent).length;
    pmu.phasors.push({
      name: `${isCurrent ? "I" : "V"}${number}`,
      isCurrent,
      magnitude: magnitudes.get(placeOf(sensor)) ?? null,
      angle,
    });
    magnitudes.delete(placeOf(sensor));
    pmus.set(sensor.bus, pmu);
  }

  const streams: Pmu[][] = [];
  let count = Infinity;
  for (const pmu of pmus.values()) {
    count += pmu.phasors.length;
    if (count > PHASORS_IN_A_STREAM) {
      streams.push([]);
      count = pmu.phasors.length;
    }
    streams[streams.length - 1].push(pmu);
  }
  return streams;
}
