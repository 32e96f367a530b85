import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { DEFAULT_SETTINGS, type Method } from "../../src/estimation/settings.ts";
import { weighHistory } from "../../src/store/weighHistory.ts";
import { freshDatabase } from "../support/database.ts";

const START = Date.UTC(2025, 0, 1);
const STEP = 300_000;
const IMPORTANCE = [0.3, 0.02, 0.11, 0.007, 0.5];

let pool: Awaited<ReturnType<typeof freshDatabase>>["pool"];
let runs = 0;
beforeAll(async () => ({ pool } = await freshDatabase()) && undefined);

type Row = { switched?: number[]; flagged?: boolean; accepted?: boolean; consistent?: boolean };

async function store(rows: Row[]) {
  const records = rows.map(({ switched = [], flagged = false, accepted = false, consistent = true }, at) => ({
    time: new Date(START + at * STEP),
    consistent,
    flagged,
    accepted_at: accepted ? new Date(START) : null,
    branches: switched,
    importance: switched.map((branch) => IMPORTANCE[branch]),
  }));
  await pool.query(
    `INSERT INTO ticks (run_id, time, consistent, flagged, accepted_at, switched_branches, switched_importance, statistics)
     SELECT $1, r.*, '{"mark": 7}' FROM json_to_recordset($2)
       AS r (time timestamptz, consistent bool, flagged bool, accepted_at timestamptz, branches int[], importance float8[])`,
    [++runs, JSON.stringify(records)],
  );
  return runs;
}

const queryOf = (runId: number, tick: number, switched: number[], method: Method) => ({
  runId,
  before: START + tick * STEP,
  signature: { switched, importance: switched.map((branch) => IMPORTANCE[branch]) },
  settings: { ...DEFAULT_SETTINGS, method },
});

const weigh = (runId: number, tick: number, switched: number[] = [], method: Method = "PAPER") =>
  weighHistory(pool, queryOf(runId, tick, switched, method));

const positions = (ticks: { time: number }[]) => ticks.map(({ time }) => (time - START) / STEP);
const plain = (length: number, row: Row = {}) => Array<Row>(length).fill(row);

/** Minimises Σ w·d + ½ Σ w² by moving weight between pairs, which knows nothing of the closed form. */
function minimiseByExchange(distances: number[]) {
  const weights = distances.map(() => 1 / distances.length);
  for (let sweep = 0; sweep < 200; sweep++) {
    for (const i of weights.keys()) {
      for (const j of weights.keys()) {
        const move = Math.min(weights[i], Math.max(0, (distances[i] + weights[i] - distances[j] - weights[j]) / 2));
        weights[i] -= move;
        weights[j] += move;
      }
    }
  }
  return weights;
}

const topology = fc.subarray([...IMPORTANCE.keys()]);
const topologies = fc.array(topology, { minLength: 1, maxLength: 40, size: "max" });

describe("the weights of earlier ticks", () => {
  it("solve the paper's trade of bias against variance", async () => {
    const method = fc.constantFrom<Method>("PAPER", "STANDARD");
    await fc.assert(
      fc.asyncProperty(topologies, topology, method, async (past, present, method) => {
        const ticks = await weigh(await store(past.map((switched) => ({ switched }))), past.length, present, method);
        expect(ticks).toHaveLength(past.length);
        const best = minimiseByExchange(ticks.map(({ distance }) => distance!));
        ticks.forEach(({ weight }, at) => expect(weight).toBeCloseTo(best[at], 9));
      }),
    );
  });

  it("go by the importance of the branches that differ, scaled to a mean of a half", async () => {
    await fc.assert(
      fc.asyncProperty(topologies, topology, async (past, present) => {
        const differences = past.map((switched) =>
          IMPORTANCE.reduce((sum, each, at) => sum + (switched.includes(at) === present.includes(at) ? 0 : each), 0),
        );
        const mean = differences.reduce((sum, each) => sum + each) / past.length;
        const ticks = await weigh(await store(past.map((switched) => ({ switched }))), past.length, present);
        ticks
          .reverse()
          .forEach(({ distance }, at) => expect(distance).toBeCloseTo(differences[at] / 2 / (mean || 1), 9));
      }),
    );
  });

  it("favour the latest few under STANDARD, and are equal under PAPER", async () => {
    const run = await store(plain(100));
    for (const { weight } of await weigh(run, 100)) expect(weight).toBeCloseTo(0.01, 12);
    const weighted = (await weigh(run, 100, [], "STANDARD")).filter(({ weight }) => weight > 0);
    expect(positions(weighted)).toEqual([99, 98, 97, 96, 95, 94]);
  });
});

describe("the candidates for a prior", () => {
  it("are none at first, and never later ticks or another run's", async () => {
    const run = await store(plain(10));
    await store(plain(10));
    expect(await weigh(run, 0)).toEqual([]);
    expect(positions(await weigh(run, 3))).toEqual([2, 1, 0]);
  });

  it("leave out flagged ticks until they are accepted, and inconsistent ones altogether", async () => {
    const run = await store([{}, { flagged: true, accepted: true }, { consistent: false }, { flagged: true }]);
    const statistics = { mark: 7 };
    expect(await weigh(run, 4)).toEqual([
      { time: START + 3 * STEP, flagged: true, accepted: false, distance: null, weight: 0, statistics },
      { time: START + STEP, flagged: true, accepted: true, distance: 0, weight: 0.5, statistics },
      { time: START, flagged: false, accepted: false, distance: 0, weight: 0.5, statistics },
    ]);
  });

  it("are the latest 256, and the latest with the same topology where that is older", async () => {
    const ticks = await weigh(await store([...plain(3, { switched: [2] }), ...plain(300)]), 303, [2]);
    expect(positions(ticks).slice(254)).toEqual([48, 47, 2]);
    expect(ticks[256].weight).toBeGreaterThan(0.5);
  });

  it("outlast any run of flagged ticks", async () => {
    const ticks = await weigh(await store([...plain(20), ...plain(600, { flagged: true })]), 620);
    expect(positions(ticks.filter(({ weight }) => weight > 0))).toEqual([...Array(20).keys()].reverse());
  });

  it("take no more pages to find among 30,000 ticks than among 3,000", async () => {
    const pagesRead = async (stored: number) => {
      await pool.query(
        `INSERT INTO ticks (run_id, time, consistent, flagged, switched_branches, switched_importance, statistics)
         SELECT $1, $2::timestamptz + n * interval '5 minutes', true, false, '{}', '{}', '{}' FROM generate_series(0, $3 - 1) n`,
        [++runs, new Date(START), stored],
      );
      await pool.query("ANALYZE ticks");
      let pages = 0;
      const explaining = {
        query: async ({ text }: any, values?: unknown[]) => {
          const { rows } = await pool.query<any>(`EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ${text}`, values);
          const { Plan: plan } = rows[0]["QUERY PLAN"][0];
          pages += plan["Shared Hit Blocks"] + plan["Shared Read Blocks"];
          return pool.query<any>(text, values);
        },
      };
      // A topology that never occurred is the hardest to look for.
      await weighHistory(explaining, queryOf(runs, stored, [4], "STANDARD"));
      return pages;
    };
    const [many, few] = [await pagesRead(30_000), await pagesRead(3000)];
    expect(many).toBeLessThan(2 * few);
  });
});
