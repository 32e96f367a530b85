import { describe, expect, it, vi } from "vitest";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { DAY, flowMeters, network, sensors } = sample;
const { client, database } = await testServer();
const day = sample.eventfulDay();
const faulty = flowMeters[0];
const scans = day.map(({ input }, index) =>
  [5, 6, 7, 79].includes(index) ? sample.withBadReading(input, faulty) : input,
);

const ANOMALY = `kind time score incidentId ... on BadData { sensors { id } } ... on TopologyError { branch { id } }`;
await sample.register(client, "day");
const ticks: any[] = await client.ask(
  sample.ingestMany(`time flagged anomalies { ${ANOMALY} } evidence { badData } sensors { reading estimate normalisedResidual }
    prior { medianReal medianImaginary injections { medianMw spreadMw } }
    snapshot: estimate(kind: SNAPSHOT) { voltageMagnitudes voltageAngles injectionsMw }
    trusted: estimate { voltageMagnitudes voltageAngles injectionsMw openBranches }`),
  { id: "day", scans },
);
const anomalies = ticks.flatMap((tick) => tick.anomalies);
const grid = async (fields: string) => Object.values(await client.ask(`{ grid(id: "day") { ${fields} } }`))[0] as any;
const close = (value: number | null | undefined) => (value == null ? null : expect.closeTo(value, 8));

async function everyPage(list: string, filter: string, fields: string, first: number) {
  const nodes = [];
  for (let after = "null"; ;) {
    const page = await grid(
      `${list}(first: ${first}, after: ${after}, ${filter}) { nodes { ${fields} } pageInfo { hasNextPage endCursor } }`,
    );
    nodes.push(...page.nodes);
    if (!page.pageInfo.hasNextPage) return nodes;
    expect(page.nodes).toHaveLength(first);
    after = JSON.stringify(page.pageInfo.endCursor);
  }
}

describe("ticks", () => {
  it("run from `from` up to but not including `to`, over any number of pages", async () => {
    const found = await everyPage("ticks", `from: "${scans[10].time}", to: "${scans[31].time}"`, "time", 7);
    expect(found).toEqual(scans.slice(10, 31).map(({ time }) => ({ time })));
  });

  it("take null for an argument's default, as every list does", async () => {
    const ask = (args: Record<string, string>) =>
      client.ask(`{ grids {
        ticks${args.first} { nodes { estimate${args.kind} { kind } } }
        worstSensors${args.first} { nodes { anomalyCount } }
        timeline${args.maxPoints} { points { time } }
      } }`);
    expect(await ask({ first: "(first: null)", kind: "(kind: null)", maxPoints: "(maxPoints: null)" })).toEqual(
      await ask({ first: "", kind: "", maxPoints: "" }),
    );
  });

  it("are found at or before a time", async () => {
    const at = async (time: number) => (await grid(`tick(at: "${new Date(time).toISOString()}") { time }`))?.time;
    const [first, second] = day.map(({ scan }) => scan.time);
    expect([await at(first - 1), await at(second - 1), await at(second)]).toEqual([
      undefined,
      scans[0].time,
      scans[1].time,
    ]);
    expect(await grid("tick { time }")).toEqual({ time: scans.at(-1)!.time });
  });

  it("cost as many statements for a long page as for a short one", async () => {
    const statements = async (first: number) => {
      const spy = vi.spyOn(database.history, "query");
      await grid(`ticks(from: "${scans[DAY.attack - first / 2].time}", first: ${first}) { nodes {
        ${sample.CONCLUSIONS} scan { values } sensors { reading } settings { method } } }`);
      const count = spy.mock.calls.length;
      spy.mockRestore();
      return count;
    };
    const few = await statements(2);
    expect(few).toBeGreaterThan(0);
    expect(await statements(60)).toBe(few);
  });

  it("refuse a cursor of another list, and a page size out of range", async () => {
    const { endCursor } = (await grid("anomalies(first: 1) { pageInfo { endCursor } }")).pageInfo;
    const codeOf = async (args: string) =>
      (await client.refusal(`{ grid(id: "day") { ticks(${args}) { nodes { time } } } }`)).code;
    expect(await Promise.all([`after: "${endCursor}"`, 'after: "?"', "first: -1", "first: 1001"].map(codeOf))).toEqual([
      ...Array(3).fill("BAD_USER_INPUT"),
      "TOO_LARGE",
    ]);
  });
});

describe("anomalies", () => {
  it("are listed in either order", async () => {
    expect(await everyPage("anomalies", "", ANOMALY, 3)).toEqual(anomalies);
    expect(await everyPage("anomalies", "newestFirst: true", ANOMALY, 3)).toEqual(anomalies.toReversed());
  });

  it("are found by time, kind, sensor, bus, branch and incident", async () => {
    const indexes = async (filter: string) =>
      (await everyPage("anomalies", filter, "time", 50)).map(({ time }) =>
        scans.findIndex((scan) => scan.time === time),
      );
    const { id, bus, branch } = sample.sensorInputs[faulty];
    expect(await indexes(`kinds: [FALSE_DATA_INJECTION]`)).toEqual([70, 71, 72, 73]);
    expect(await indexes(`sensor: "${id}", from: "${scans[6].time}", to: "${scans[19].time}"`)).toEqual([6, 7]);
    expect(await indexes(`bus: "${bus}", branch: "${branch}", kinds: [BAD_DATA], from: "${scans[30].time}"`)).toEqual([
      79,
    ]);
    const wrong = network.branches[day[DAY.wrongStatuses].planted.wrongStatuses[0]];
    const filter = `branch: "${wrong.id}", bus: "${network.buses[wrong.to].id}", kinds: [TOPOLOGY_ERROR]`;
    expect(await indexes(filter)).toEqual([DAY.wrongStatuses]);
    expect(await indexes(`incident: ${ticks[5].anomalies[0].incidentId}`)).toEqual([5, 6, 7]);
  });

  it("rank the sensors by how often they are blamed", async () => {
    const records = await everyPage("worstSensors", "", "sensor { id } anomalyCount lastTime", 1);
    const blamed = anomalies.flatMap((anomaly) => anomaly.sensors ?? []).map(({ id }) => id);
    expect(records[0]).toMatchObject({ sensor: { id: sensors[faulty].id }, lastTime: scans[79].time });
    expect(records.flatMap(({ sensor, anomalyCount }) => Array(anomalyCount).fill(sensor.id)).sort()).toEqual(
      blamed.sort(),
    );
  });
});

it("lists incidents, and keeps the first acknowledgement of one", async () => {
  const all = await everyPage("incidents", "", "id tickCount peak { score incidentId }", 2);
  for (const { id, tickCount, peak } of all) {
    const scores = anomalies.filter(({ incidentId }) => incidentId === id).map(({ score }) => score);
    expect({ tickCount, peak }).toEqual({
      tickCount: scores.length,
      peak: { score: Math.max(...scores), incidentId: id },
    });
  }
  const open = await grid("incidents(open: true) { totalCount nodes { id firstTime } }");
  expect(open).toEqual({ totalCount: 1, nodes: [{ id: all[0].id, firstTime: scans[79].time }] });

  for (const note of ["Crew is on its way.", "Seen again."]) {
    await client.ask(`mutation { acknowledgeIncident(gridId: "day", id: ${all[0].id}, note: "${note}") { id } }`);
  }
  expect(await grid(`incident(id: ${all[0].id}) { open note acknowledged { by } }`)).toEqual({
    open: true,
    note: "Crew is on its way.",
    acknowledged: { by: "local" },
  });
  expect((await grid("incidents(acknowledged: false) { totalCount }")).totalCount).toBe(all.length - 1);
});

describe("the timeline", () => {
  const changed = ticks.map(
    ({ trusted }, at) => at > 0 && `${trusted.openBranches}` !== `${ticks[at - 1].trusted.openBranches}`,
  );

  it("has a point for each tick while they are few, and marks each change of topology", async () => {
    const from = changed.indexOf(true);
    const { bucketSeconds, points } = await grid(`timeline(from: "${scans[from].time}") {
      bucketSeconds points { time topologyChanges anomalyCount evidence { badData } } }`);
    expect(bucketSeconds).toBeNull();
    expect(points).toEqual(
      ticks
        .map(({ time, evidence, anomalies }, at) => ({
          time,
          evidence,
          anomalyCount: anomalies.length,
          topologyChanges: +changed[at],
        }))
        .slice(from),
    );
  });

  it("loses no peak when it puts ticks in buckets", async () => {
    const { points } = await grid("timeline(maxPoints: 8) { points { time peakTime tickCount evidence { badData } } }");
    expect(points.map(({ tickCount }: any) => tickCount)).toEqual(Array(8).fill(10));
    const worst = (at: number) =>
      Math.max(...ticks.slice(10 * at, 10 * at + 10).map(({ evidence }) => evidence.badData));
    expect(points.map(({ evidence }: any) => evidence.badData)).toEqual(
      points.map((_: unknown, at: number) => worst(at)),
    );
    expect(points[0].peakTime).toBeOneOf([5, 6, 7].map((index) => scans[index].time));
  });

  it("is empty for a period without ticks", async () => {
    expect(await grid(`timeline(to: "2020-01-01T00:00:00Z") { points { time } }`)).toEqual({ points: [] });
  });
});

describe("a series", () => {
  const meter = sensors.findIndex(({ kind, branch }) => kind === "ACTIVE_POWER" && branch === null);
  const { bus } = sensors[meter];
  const FIELDS = "points { reading snapshot trusted priorMedian priorSpread flaggedCount }";

  it("sets a bus's reading beside both estimates and the prior", async () => {
    const expected = ticks.map((tick) => ({
      reading: close(tick.sensors[meter].reading),
      snapshot: close(tick.snapshot.injectionsMw[bus]),
      trusted: close(tick.trusted.injectionsMw[bus]),
      priorMedian: close(tick.prior?.injections.medianMw[bus]),
      priorSpread: close(tick.prior?.injections.spreadMw[bus]),
      flaggedCount: +tick.flagged,
    }));
    expect(
      (await grid(`busSeries(bus: "${network.buses[bus].id}", quantity: ACTIVE_POWER) { ${FIELDS} }`)).points,
    ).toEqual(expected);
    expect((await grid(`sensorSeries(sensor: "${sensors[meter].id}") { ${FIELDS} }`)).points).toEqual(expected);
  });

  it("gives voltages in polar form", async () => {
    const { prior, trusted } = ticks[DAY.attack];
    const point = async (quantity: string) =>
      (await grid(`busSeries(bus: "${network.buses[bus].id}", quantity: ${quantity}) { ${FIELDS} }`)).points[
        DAY.attack
      ];
    const [real, imaginary] = [prior.medianReal[bus], prior.medianImaginary[bus]];
    expect(await point("VOLTAGE")).toMatchObject({
      trusted: close(trusted.voltageMagnitudes[bus]),
      priorMedian: close(Math.hypot(real, imaginary)),
    });
    expect(await point("ANGLE")).toMatchObject({
      reading: null,
      trusted: close(trusted.voltageAngles[bus]),
      priorMedian: close((Math.atan2(imaginary, real) * 180) / Math.PI),
    });
  });

  it("keeps a bucket's extremes beside its mean", async () => {
    const { points } = await grid(
      `sensorSeries(sensor: "${sensors[faulty].id}", maxPoints: 2) { points { reading readingMin readingMax } }`,
    );
    const sent = scans.slice(0, 40).map(({ values }) => values[faulty]!);
    const mean = sent.reduce((sum, value) => sum + value) / 40;
    expect(points[0]).toEqual({ reading: close(mean), readingMin: Math.min(...sent), readingMax: Math.max(...sent) });
  });
});

it("shows the same figures in the SQL views", async () => {
  const view = async (query: string, index: number) => (await database.query(query, [scans[index].time])).rows;
  const { trusted } = ticks[DAY.attack];
  expect(
    await view(
      "SELECT bus_id, voltage_pu, angle_deg, injection_mw FROM bus_estimates WHERE trusted AND time = $1",
      DAY.attack,
    ),
  ).toEqual(
    expect.arrayContaining(
      network.buses.map(({ id }, at) => ({
        bus_id: id,
        voltage_pu: close(trusted.voltageMagnitudes[at]),
        angle_deg: close(trusted.voltageAngles[at]),
        injection_mw: close(trusted.injectionsMw[at]),
      })),
    ),
  );
  const readings = await view("SELECT * FROM sensor_readings WHERE time = $1", 5);
  const { reading, estimate, normalisedResidual } = ticks[5].sensors[faulty];
  expect(readings).toHaveLength(sensors.length);
  expect(readings.find(({ sensor_id }) => sensor_id === sensors[faulty].id)).toMatchObject({
    reading,
    estimate,
    normalised_residual: normalisedResidual,
  });
  expect(await view("SELECT grid_id, sensor_ids FROM grid_anomalies WHERE time = $1", 5)).toEqual([
    { grid_id: "day", sensor_ids: ticks[5].anomalies[0].sensors.map(({ id }: any) => id) },
  ]);
  expect(await view("SELECT flagged, anomaly_count FROM tick_summaries WHERE time = $1", DAY.attack)).toEqual([
    { flagged: true, anomaly_count: 1 },
  ]);
});
