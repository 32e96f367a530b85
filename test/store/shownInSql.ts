import { expect } from "vitest";
import { currentAt, loadingOf, violationsOf } from "../../src/estimation/violations.ts";
import { chooseBuckets } from "../../src/store/history/chooseBuckets.ts";
import { readSeries } from "../../src/store/history/readSeries.ts";
import { branchSource, busSource, sensorSource, type SeriesSource } from "../../src/store/history/seriesSource.ts";
import type { Session } from "../../src/store/session.ts";
import { type Tick, trustedEstimate } from "../../src/store/tick.ts";

// SQL decodes a tick by itself. These hold what it shows against the tick as the server has it.

const near = (value: number | undefined) => (Number.isNaN(value ?? NaN) ? null : expect.closeTo(value!, 9));

export async function expectViewsToShow(database: Session, tick: Tick) {
  const { network, sensors } = tick.setup;
  const { baseMva, buses, branches, shunts } = network;
  const estimate = trustedEstimate(tick)!;
  const isLive = tick.runId === tick.grid.key;
  const rowsOf = async (view: string, key: string, condition = "true") => {
    const whose = isLive ? `${view} WHERE grid_id = $1` : `replay_${view} WHERE replay_id = $1`;
    const values = [isLive ? tick.grid.id : tick.runId, new Date(tick.time)];
    const { rows } = await database.query(`SELECT * FROM ${whose} AND time = $2 AND ${condition}`, values);
    return rows.sort((one, other) => one[key].localeCompare(other[key]));
  };
  const listed = <Item extends { id: string; removed?: true }>(
    items: readonly Item[],
    rowOf: (item: Item, at: number) => object,
  ) =>
    items
      .flatMap((item, at) => (item.removed ? [] : [{ id: item.id, row: rowOf(item, at) }]))
      .sort((one, other) => one.id.localeCompare(other.id))
      .map(({ row }) => row);
  const magnitude = (bus: number) => Math.hypot(estimate.voltageReal[bus], estimate.voltageImaginary[bus]);

  expect(await rowsOf("bus_estimates", "bus_id", "trusted")).toMatchObject(
    listed(buses, ({ id, baseKv }, bus) => ({
      bus_id: id,
      voltage_pu: near(magnitude(bus)),
      voltage_kv: near(magnitude(bus) * (baseKv ?? NaN)),
      voltage_std_dev_pu: near(estimate.uncertainty?.magnitude[bus]),
      angle_deg: near((Math.atan2(estimate.voltageImaginary[bus], estimate.voltageReal[bus]) * 180) / Math.PI),
      injection_mw: near(estimate.activeInjection[bus] * baseMva),
      injection_mvar: near(estimate.reactiveInjection[bus] * baseMva),
      reconstructed: tick.flagged,
    })),
  );
  expect(await rowsOf("branch_flows", "branch_id", "trusted")).toMatchObject(
    listed(branches, ({ id, to }, branch) => ({
      branch_id: id,
      closed: !estimate.openBranches.includes(branch),
      from_mw: near(estimate.flows.fromActive[branch] * baseMva),
      from_mvar: near(estimate.flows.fromReactive[branch] * baseMva),
      to_mw: near(estimate.flows.toActive[branch] * baseMva),
      to_mvar: near(estimate.flows.toReactive[branch] * baseMva),
      to_amperes: near(
        (currentAt(network, estimate, branch, "to") * 1000 * baseMva) / Math.sqrt(3) / (buses[to].baseKv ?? NaN),
      ),
      loading_percent: near(100 * loadingOf(network, estimate, branch)),
      tap_position: near(estimate.positions.taps[branch]),
    })),
  );
  expect(await rowsOf("shunt_estimates", "shunt_id", "trusted")).toMatchObject(
    listed(shunts, ({ id }, shunt) => ({ shunt_id: id, steps: near(estimate.positions.shunts[shunt]) })),
  );
  expect(await rowsOf("sensor_readings", "sensor_id")).toMatchObject(
    listed(sensors, ({ id, scale }, sensor) => ({
      sensor_id: id,
      sent: Number.isNaN(tick.scan.values[sensor] ?? NaN) ? null : tick.scan.values[sensor],
      reading: near(tick.scan.values[sensor] * scale),
      estimate: near(tick.snapshot.estimate!.sensorValues[sensor]),
      normalised_residual: near(tick.snapshot.fit?.normalisedResiduals[sensor]),
    })),
  );
  const violations = await rowsOf("limit_violations", "kind");
  expect(violations.map((row) => `${row.kind} ${row.bus_id ?? row.branch_id}`).sort()).toEqual(
    violationsOf(network, estimate)
      .map(({ kind, bus, branch }) => `${kind} ${(bus === null ? branches[branch!] : buses[bus]).id}`)
      .sort(),
  );
}

/** For the last bus and branch, which lie furthest into their pages, and for a sensor of each kind. */
export async function expectSeriesToShow(database: Session, tick: Tick) {
  const { grid } = tick;
  const { network, sensors } = tick.setup;
  const buckets = await chooseBuckets(database, grid.key, { from: tick.time, to: tick.time + 1 }, 10);
  const pointOf = async (source: SeriesSource) => (await readSeries(database, grid, source, buckets))[0];
  const [estimate, snapshot] = [trustedEstimate(tick)!, tick.snapshot.estimate!];
  const [bus, branch] = [network.buses.length - 1, network.branches.length - 1];
  const prior = tick.assessment.prior?.injection?.reactive;

  expect(await pointOf(busSource(grid, bus, "REACTIVE_POWER"))).toMatchObject({
    snapshot: near(snapshot.reactiveInjection[bus] * network.baseMva),
    trusted: near(estimate.reactiveInjection[bus] * network.baseMva),
    priorMedian: near((prior?.median[bus] ?? NaN) * network.baseMva),
    priorSpread: near((prior?.spread[bus] ?? NaN) * network.baseMva),
  });
  const flow = estimate.flows.fromReactive[branch] * network.baseMva;
  expect((await pointOf(branchSource(grid, branch, "REACTIVE_POWER"))).trusted).toEqual(near(flow));
  const loading = 100 * loadingOf(network, estimate, branch);
  expect((await pointOf(branchSource(grid, branch, "LOADING"))).trusted).toEqual(near(loading));
  for (const sensor of new Map(sensors.map(({ kind }, at) => [kind, at])).values()) {
    expect(await pointOf(sensorSource(grid, sensor))).toMatchObject({
      reading: near(tick.scan.values[sensor] * sensors[sensor].scale),
      trusted: near(estimate.sensorValues[sensor]),
    });
  }
}
