import type { ExpectationFragment, ShownTickFragment, StateFragment } from "../generated/operations.ts";
import { figure } from "../ui/format.ts";
import type { Colour, Palette } from "../ui/palette.ts";

export const COLOURINGS = { voltage: "Voltage", prior: "Distance from prior" };
export type Colouring = keyof typeof COLOURINGS;

/** Fixed, so that a colour means the same on every tick and every grid. */
interface Scale {
  readonly from: number;
  readonly to: number;
  /** Evenly spaced. */
  readonly stops: readonly Colour[];
  readonly ends: readonly [string, string];
  readonly describe: (value: number) => string;
}

export const SCALES: Readonly<Record<Colouring, Scale>> = {
  voltage: {
    from: 0.9,
    to: 1.1,
    stops: ["lowest", "low", "usual", "high", "highest"],
    ends: ["0.9", "1.1 pu"],
    describe: (value) => `${figure(value, 4)} pu`,
  },
  prior: {
    from: 0,
    to: 9,
    stops: ["usual", "usual", "reading", "attack"],
    ends: ["0", "9 spreads"],
    describe: (value) => `${figure(value, 1)} spreads from the prior`,
  },
};

/** Buses are drawn a shade at a time, which is far quicker than one by one. Odd, so that one shade is the middle. */
export const SHADE_COUNT = 41;

/** What each bus is coloured by, or NaN where that is not known. */
export function busValues(colouring: Colouring, tick: ShownTickFragment | undefined, busCount: number): Float64Array {
  const { estimate, snapshot, expectation } = tick ?? {};
  return Float64Array.from({ length: busCount }, (_, bus) => {
    if (colouring === "voltage") return estimate?.voltageMagnitudes[bus] ?? NaN;
    return snapshot && expectation ? distanceFromPrior(snapshot, expectation, bus) : NaN;
  });
}

/** The most spreads by which the scan's own estimate misses the prior, in the bus's voltage or its active power. */
export function distanceFromPrior(snapshot: StateFragment, prior: ExpectationFragment, bus: number): number {
  const magnitude = snapshot.voltageMagnitudes[bus] ?? NaN;
  const angle = ((snapshot.voltageAngles[bus] ?? NaN) * Math.PI) / 180;
  const spreads = (value: number | null, median?: number | null, spread?: number | null): number =>
    Math.abs((value ?? NaN) - (median ?? NaN)) / (spread ?? NaN);
  const distances = [
    spreads(magnitude * Math.cos(angle), prior.medianReal[bus], prior.spreadReal[bus]),
    spreads(magnitude * Math.sin(angle), prior.medianImaginary[bus], prior.spreadImaginary[bus]),
    spreads(snapshot.injectionsMw[bus], prior.injections?.medianMw[bus], prior.injections?.spreadMw[bus]),
  ].filter(Number.isFinite);
  return distances.length > 0 ? Math.max(...distances) : NaN;
}

export function shadeOf({ from, to }: Scale, value: number): number {
  return Math.round(Math.min(Math.max((value - from) / (to - from), 0), 1) * (SHADE_COUNT - 1));
}

export function shadesOf({ stops }: Scale, palette: Palette): string[] {
  return Array.from({ length: SHADE_COUNT }, (_, shade) => {
    const along = (shade / (SHADE_COUNT - 1)) * (stops.length - 1);
    const stop = Math.min(Math.floor(along), stops.length - 2);
    return `color-mix(in oklab, ${palette[stops[stop]]}, ${palette[stops[stop + 1]]} ${100 * (along - stop)}%)`;
  });
}
