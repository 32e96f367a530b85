import type { ExpectationFragment, ShownTickFragment, StateFragment } from "../generated/operations.ts";
import { levelsOf, type Network } from "../model/network.ts";
import { HEAVY_LOADING } from "../ui/format.ts";
import type { Colour } from "../ui/palette.ts";
import type { Sheet } from "./sheet.ts";

export const COLOURINGS = { loading: "Loading", voltage: "Voltage", level: "kV level", prior: "Against history" };
export type Colouring = keyof typeof COLOURINGS;

/** Bands of one colour each. There is one more colour than there are edges between them. */
export interface Scale {
  readonly colours: readonly Colour[];
  readonly edges: readonly number[];
  readonly unit: string;
}

/** Fixed, so that a colour means the same on every tick and every grid. Grey is ordinary, and nothing is green. */
export const SCALES: Readonly<Record<Exclude<Colouring, "level">, Scale>> = {
  loading: {
    colours: ["wire", "busy", "reading", "attack"],
    edges: [50, HEAVY_LOADING, 100],
    unit: "Loading, % of rating",
  },
  voltage: {
    colours: ["lowest", "lower", "low", "usual", "high", "higher", "highest"],
    edges: [0.9, 0.95, 0.98, 1.02, 1.05, 1.1],
    unit: "Voltage, pu",
  },
  prior: { colours: ["usual", "reading", "attack"], edges: [3, 6], unit: "Spreads from what history expected" },
};

/** The least nominal voltage of each class, from extra high to low, with its colour and the weight of its lines. */
export const LEVEL_CLASSES: readonly { kv: number; colour: Colour; width: number }[] = [
  { kv: 300, colour: "status", width: 3.2 },
  { kv: 180, colour: "lower", width: 2.2 },
  { kv: 90, colour: "muted", width: 1.4 },
  { kv: 30, colour: "earth", width: 1.1 },
  { kv: 0, colour: "teal", width: 1 },
];

export function classOf(kv: number): (typeof LEVEL_CLASSES)[number] {
  return LEVEL_CLASSES.find((level) => kv >= level.kv) ?? LEVEL_CLASSES[LEVEL_CLASSES.length - 1];
}

/** The nominal voltages on a sheet, gathered by class. */
export function levelClassesOf({ network, nodes }: Sheet): { levels: number[]; colour: Colour; width: number }[] {
  const levels = levelsOf(nodes.flatMap(({ buses }) => buses.map((bus) => network.buses[bus])));
  return LEVEL_CLASSES.map((one) => ({ ...one, levels: levels.filter((kv) => classOf(kv) === one) })).filter(
    (one) => one.levels.length > 0,
  );
}

/** The colours of a sheet. A node has none where its value is not known, and is then hollow. */
export interface Tints {
  readonly colouring: Colouring;
  readonly nodeColours: readonly (Colour | null)[];
  readonly linkColours: readonly Colour[];
}

function colourOn({ colours, edges }: Scale, value: number): Colour | null {
  return Number.isNaN(value) ? null : colours[edges.filter((edge) => value > edge).length];
}

export function tintsOf(
  colouring: Colouring,
  { nodes, links, network }: Sheet,
  tick: ShownTickFragment | undefined,
): Tints {
  const { estimate, snapshot, expectation } = tick ?? {};
  // A dead bus has 0, which is no low voltage.
  const voltageAt = (bus: number): number => estimate?.voltageMagnitudes[bus] || NaN;
  const worst = (buses: readonly number[], valueAt: (bus: number) => number, usual: number): number =>
    buses
      .map(valueAt)
      .reduce((most, one) => (Math.abs(one - usual) > Math.abs(most - usual) || Number.isNaN(most) ? one : most), NaN);
  const colourAt = (buses: readonly number[], kv: number): Colour | null => {
    if (colouring === "level") return classOf(kv).colour;
    if (colouring === "loading") return Number.isNaN(worst(buses, voltageAt, 1)) ? null : "muted";
    if (colouring === "voltage") return colourOn(SCALES.voltage, worst(buses, voltageAt, 1));
    if (!snapshot || !expectation) return null;
    return colourOn(
      SCALES.prior,
      worst(buses, (bus) => distanceFromPrior(snapshot, expectation, bus), 0),
    );
  };
  const colourOf = (branch: number): Colour | null => {
    const { from, to } = network.branches[branch];
    if (estimate?.voltageMagnitudes[from] === 0 && estimate.voltageMagnitudes[to] === 0) return "dead";
    if (colouring === "loading") return colourOn(SCALES.loading, estimate?.loadingsPercent[branch] ?? NaN);
    if (colouring === "voltage") return colourOn(SCALES.voltage, (voltageAt(from) + voltageAt(to)) / 2);
    return colouring === "level" ? classOf(levelOf(network, branch)).colour : null;
  };
  return {
    colouring,
    nodeColours: nodes.map(({ buses, kv }) => colourAt(buses, kv)),
    linkColours: links.map(({ branch }) => colourOf(branch) ?? "wire"),
  };
}

/** A transformer is drawn at its lower voltage. */
export function levelOf({ buses, branches }: Network, branch: number): number {
  return Math.min(buses[branches[branch].from].baseKv ?? 0, buses[branches[branch].to].baseKv ?? 0);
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
