import type { Element } from "./Element.ts";
import type { Net } from "./Net.ts";

/**
 * pandapower fuses the buses that closed switches join, so a power measured at one of them covers the loads and sources
 * of all that have no measurement of their own. Here they stay apart, so the meter and what it covers must meet.
 * Returns, by a measured bus that has no appliance, the bus at which its power meters are to stand.
 */
export function coverFusedBuses(net: Net): Map<number, number> {
  const { grid } = net;
  const measured = measuredBuses(net);
  const injecting = new Set(grid.injectors.map(({ bus }) => bus));
  const covered = new Map<number, number>();

  for (const group of fusedGroups(net, [...measured.keys()])) {
    const unmeasured = group.filter((bus) => injecting.has(bus) && !measured.has(bus));
    if (unmeasured.length === 0) continue;
    const meters = group.filter((bus) => measured.has(bus));
    // A meter that reads nothing only says that its own bus is empty, if another reads more.
    const size = (bus: number): number =>
      Math.hypot(...(measured.get(bus) ?? []).map((row) => row.optional("value") || 0));
    const meter = meters.reduce((best, bus) => (size(bus) > size(best) ? bus : best));
    const target = injecting.has(meter) ? meter : unmeasured[0];
    covered.set(meter, target);
    for (const bus of unmeasured.filter((other) => other !== target)) {
      const [{ line, label }] = measured.get(meter) ?? [];
      grid.moveInjectors(bus, target);
      const move = `the loads and sources of bus ${grid.bus(bus).id} are put at bus ${grid.bus(target).id}`;
      grid.warn(line, `${label} covers several buses that closed switches join, so ${move}.`);
    }
  }
  return covered;
}

function measuredBuses(net: Net): Map<number, Element[]> {
  const measured = new Map<number, Element[]>();
  net.each("measurement", (row) => {
    const isPower = ["p", "q"].includes(row.text("measurement_type") ?? "");
    if (!isPower || row.text("element_type") !== "bus" || !net.table("bus").has(row.text("element") ?? "")) return;
    const bus = net.busOf(row, "element");
    measured.set(bus, [...(measured.get(bus) ?? []), row]);
  });
  return measured;
}

/** The groups that hold any of `starts`. */
function fusedGroups({ grid }: Net, starts: readonly number[]): number[][] {
  const neighbours: (number[] | undefined)[] = [];
  for (const { kind, closed, from, to } of grid.branches) {
    if (kind !== "SWITCH" || !closed) continue;
    (neighbours[from] ??= []).push(to);
    (neighbours[to] ??= []).push(from);
  }
  const seen = new Set<number>();
  return starts.flatMap((start) => {
    if (seen.has(start)) return [];
    const group = new Set([start]);
    for (const bus of group) {
      seen.add(bus);
      for (const next of neighbours[bus] ?? []) group.add(next);
    }
    return [[...group]];
  });
}
