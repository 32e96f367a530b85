import { DEGREES_PER_RADIAN } from "../../src/grid/sensor.ts";
import type { SimulatedTick } from "../../src/simulation/scenario.ts";
import { shareOf } from "../statistics.ts";
import type { ControlRoom } from "./ControlRoom.ts";

/** The shares of one tick's true voltages that lie within two stated standard deviations of the estimate. */
export interface Coverage {
  readonly magnitudes: number;
  readonly angles: number;
}

type BusAnswer = Record<"voltagePu" | "voltageStdDevPu" | "angleDeg" | "angleStdDevDeg", number | null>;

interface Answer {
  readonly tick: {
    readonly referenceBuses: readonly { readonly id: string }[];
    readonly estimate: { readonly buses: readonly BusAnswer[] } | null;
  };
}

/** A voltage that was not estimated counts as missed. The grid must be one island. */
export async function coverageOf(room: ControlRoom, { scan, truth }: SimulatedTick): Promise<Coverage> {
  const { tick } = await room.ask<Answer>(`tick(at: "${new Date(scan.time).toISOString()}") {
    referenceBuses { id }
    estimate { buses { voltagePu voltageStdDevPu angleDeg angleStdDevDeg } }
  }`);
  if (!tick.estimate) return { magnitudes: 0, angles: 0 };
  const { buses } = tick.estimate;
  const reference = room.remote.grid.buses.findIndex(({ id }) => id === tick.referenceBuses[0].id);
  const magnitudeAt = (bus: number): number => Math.hypot(truth.voltageReal[bus], truth.voltageImaginary[bus]);
  const angleAt = (bus: number): number =>
    DEGREES_PER_RADIAN * Math.atan2(truth.voltageImaginary[bus], truth.voltageReal[bus]);
  const covers = (estimate: number | null, stdDev: number | null, actual: number): boolean =>
    estimate !== null && stdDev !== null && Math.abs(estimate - actual) <= 2 * stdDev;
  return {
    magnitudes: shareOf([...buses.entries()], ([bus, { voltagePu, voltageStdDevPu }]) =>
      covers(voltagePu, voltageStdDevPu, magnitudeAt(bus)),
    ),
    angles: shareOf([...buses.entries()].toSpliced(reference, 1), ([bus, { angleDeg, angleStdDevDeg }]) =>
      covers(angleDeg, angleStdDevDeg, angleAt(bus) - angleAt(reference)),
    ),
  };
}
