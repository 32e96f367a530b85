import { type Endpoint, RemoteGrid } from "../src/cli/demo/remoteGrid.ts";
import { buildCircuit } from "../src/estimation/circuit.ts";
import { estimateSnapshot } from "../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS, type Method } from "../src/estimation/settings.ts";
import { Random } from "../src/simulation/random.ts";
import { voltageError } from "../src/simulation/scoring.ts";
import { FIRST_SCANS, GRIDS, type Room, roomOf } from "./controlRoom/room.ts";
import { SPOILERS, wrongReadings } from "./controlRoom/spoilScan.ts";
import { atMost, type Figure, milliseconds, noTarget, ReportBuilder, scientific, significant } from "./report.ts";
import { TICK_FIELDS, withServer } from "./speed/timedGrid.ts";
import { median, timed } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const WRONG_SHARES = [0.03, 0.1];
const SCANS_WITH_ERRORS = 20;
const SCANS_OF_A_KIND = 3;
/** Before each spoiled scan, so that it meets a grid that is not still recovering from the last. */
const CLEAN_SCANS_BETWEEN = 5;

type Errors = Readonly<Record<Method, number>>;

interface Result {
  /** On the worst scan, for each share of wrong readings. Infinite if a scan got no estimate. */
  readonly worstErrors: readonly Errors[];
  readonly cleanMs: number;
  readonly slowestMs: ReadonlyMap<string, number>;
}

const ERRORS = WRONG_SHARES.flatMap((share, at): Figure<Result>[] => [
  [`${100 * share}% wrong: error on the worst scan, pu`, noTarget(scientific), (one) => one.worstErrors[at].STANDARD],
  [
    "The same over PAPER's",
    atMost(1.1, significant),
    ({ worstErrors }) => worstErrors[at].STANDARD / worstErrors[at].PAPER,
  ],
]);

const TIMES: readonly Figure<Result>[] = [
  ["A clean tick", noTarget(milliseconds), ({ cleanMs }) => cleanMs],
  ...Object.keys(SPOILERS).map((kind): Figure<Result> => [
    kind,
    atMost(30, significant),
    (one) => (one.slowestMs.get(kind) ?? NaN) / one.cleanMs,
  ]),
];

export const hardScansSuite: Suite = {
  name: "hard",
  description: "scans with many wrong readings against PAPER, and the time that the server spends on nonsense",
  page: "docs/benchmarks.md",
  async run({ grids = GRIDS, seed, ticks = SCANS_WITH_ERRORS }) {
    const results: Result[] = [];
    for (const name of grids) {
      progress(`hard: ${name}`);
      const room = roomOf(name, seed);
      const worstErrors = [];
      for (const share of WRONG_SHARES) worstErrors.push(await worstErrorsOf(room, share, seed, ticks));
      results.push({ worstErrors, ...(await withServer((server) => timeSpoiledScans(server, room, seed))) });
    }
    return new ReportBuilder()
      .figures(grids, results, ERRORS)
      .text(`**The slowest of ${SCANS_OF_A_KIND} scans of each kind, in clean ticks.**`)
      .figures(grids, results, TIMES);
  },
};

async function worstErrorsOf(room: Room, share: number, seed: number, ticks: number): Promise<Errors> {
  const random = new Random(seed, "wrong readings");
  const worst = { STANDARD: 0, PAPER: 0 };
  const circuits = (["STANDARD", "PAPER"] as const).map((method) =>
    buildCircuit(room.grid, room.sensors, { ...DEFAULT_SETTINGS, method }),
  );
  for (const { index, scan, truth } of room.play({ ticks: FIRST_SCANS + ticks })) {
    if (index < FIRST_SCANS) continue;
    const spoiled = wrongReadings(share)(scan, room, random);
    for (const circuit of circuits) {
      const { estimate } = await estimateSnapshot(circuit, spoiled);
      const { method } = circuit.settings;
      worst[method] = Math.max(worst[method], estimate ? voltageError(truth, estimate) : Infinity);
    }
  }
  return worst;
}

async function timeSpoiledScans(server: Endpoint, room: Room, seed: number): Promise<Omit<Result, "worstErrors">> {
  const remote = await RemoteGrid.create(server, { id: "hard", ...room });
  const random = new Random(seed, "spoiled scans");
  const turns = Object.entries(SPOILERS).flatMap((entry) => Array.from({ length: SCANS_OF_A_KIND }, () => entry));
  const period = CLEAN_SCANS_BETWEEN + 1;
  const clean: number[] = [];
  const slowestMs = new Map<string, number>();
  for (const { index, scan } of room.play({ ticks: FIRST_SCANS + period * turns.length })) {
    const turn = index >= FIRST_SCANS && (index - FIRST_SCANS) % period === 0 && turns[(index - FIRST_SCANS) / period];
    const sent = turn ? turn[1](scan, room, random) : scan;
    const { ms } = await timed(() => remote.ingestOne(sent, TICK_FIELDS));
    if (turn) slowestMs.set(turn[0], Math.max(ms, slowestMs.get(turn[0]) ?? 0));
    else if (index >= FIRST_SCANS) clean.push(ms);
  }
  return { cleanMs: median(clean), slowestMs };
}
