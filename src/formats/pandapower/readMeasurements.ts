import { quoted } from "../../grid/checkText.ts";
import type { Injector } from "../../grid/grid.ts";
import type { Sensor, SensorKind } from "../../grid/sensor.ts";
import { isZero } from "../admittance.ts";
import type { Measurements } from "../modelFile.ts";
import { baseKiloamps } from "../units.ts";
import type { Element } from "./Element.ts";
import { coverFusedBuses } from "./coverFusedBuses.ts";
import type { Net } from "./Net.ts";

const KINDS = {
  v: "VOLTAGE_MAGNITUDE",
  va: "VOLTAGE_ANGLE",
  p: "ACTIVE_POWER",
  q: "REACTIVE_POWER",
  i: "CURRENT_MAGNITUDE",
  ia: "CURRENT_ANGLE",
} as const satisfies Record<string, SensorKind>;

/** The sign that turns an element's power into an injection. */
const SIGNS = new Map(Object.entries({ load: -1, motor: -1, storage: -1, gen: 1, sgen: 1, ext_grid: 1 }));

type Place = Pick<Sensor, "bus" | "branch" | "appliance"> & { readonly sign: number };

interface Sites {
  /** By a measured bus, the bus that has the loads and sources which the measurement covers, if that is another. */
  readonly covered: ReadonlyMap<number, number>;
  readonly injectors: ReadonlyMap<string | undefined, Injector>;
}

/** Each row becomes a sensor whose `scale` undoes pandapower's sign and unit, so that values stay as in the file. */
export function readMeasurements(net: Net): Measurements | null {
  const sensors: Sensor[] = [];
  const values: number[] = [];
  const leftOut = new Map<string, Element[]>();
  const covered = coverFusedBuses(net);
  const sites = { covered, injectors: new Map(net.grid.injectors.map((injector) => [injector.id, injector])) };

  net.each("measurement", (measurement) => {
    const kind = KINDS[measurement.choice("measurement_type", Object.keys(KINDS) as (keyof typeof KINDS)[])];
    const place =
      measurement.number("std_dev", 0) > 0
        ? placeOf(measurement, kind, net, sites)
        : "std_dev must be given, and above zero";
    if (typeof place === "string") {
      if (!leftOut.get(place)?.push(measurement)) leftOut.set(place, [measurement]);
      return;
    }
    const isPower = kind === "ACTIVE_POWER" || kind === "REACTIVE_POWER";
    const unit = kind === "CURRENT_MAGNITUDE" ? 1 / baseKiloamps(net.grid.baseMva, net.kvOf(place.bus)) : 1;
    const [stdDev, value] = [measurement.positive("std_dev") * unit, measurement.number("value", NaN)];
    const { sign, ...site } = place;
    sensors.push({ id: measurement.id, kind, ...site, stdDev, scale: isPower ? sign : unit });
    values.push(value);
    if (isPower && measurement.text("element_type") === "bus" && !isZero(net.grid.bus(site.bus).shunt)) {
      net.grid.warn(
        measurement.line,
        "as in pandapower's estimator, a power measured at a bus leaves out the bus's shunt. One copied from res_bus includes it, and is then bad data.",
      );
    }
  });

  for (const [reason, [first, ...others]] of leftOut) {
    const which = others.length > 0 ? `${first.label} and ${others.length} more are` : `${first.label} is`;
    net.grid.warn(first.line, `${which} left out: ${reason}.`);
  }
  return sensors.length > 0 ? { sensors, values: Float64Array.from(values) } : null;
}

/** Or why no sensor can stand for the measurement. */
function placeOf(measurement: Element, kind: SensorKind, net: Net, { covered, injectors }: Sites): Place | string {
  const table = measurement.text("element_type") ?? "";
  const index = measurement.number("element");
  const isVoltage = kind === "VOLTAGE_MAGNITUDE" || kind === "VOLTAGE_ANGLE";
  if (!net.isRead(table) || !net.table(table).has(String(index))) {
    throw measurement.fault(`is on ${quoted(`${table} ${index}`)}, which the net does not have`);
  }

  const sides = net.sides.get(`${table}-${index}`);
  if (sides) {
    const named = measurement.text("side");
    const side = sides.find(({ name, namedBus }) => name === named || net.grid.bus(namedBus).id === named);
    if (!side) throw measurement.fault(`needs the side ${sides.map(({ name }) => name).join(" or ")}`);
    const branch = net.grid.findBranch(side.branchId);
    if (branch === undefined) return "the branch is not in the grid";
    return { bus: side.bus, branch: isVoltage ? null : branch, sign: 1 };
  }

  if (kind === "CURRENT_ANGLE") return "the direction of a current is defined only on a branch";
  if (table === "bus") {
    // Before version 2.4, a bus's power was positive for generation.
    const sign = net.file.isOlderThan(2, 4) ? 1 : -1;
    const bus = net.grid.findBus(measurement.line, index, measurement.label);
    return { bus: isVoltage ? bus : (covered.get(bus) ?? bus), branch: null, sign };
  }
  const sign = SIGNS.get(table);
  const injector = injectors.get(`${table}-${index}`);
  if (sign === undefined) return `a sensor cannot measure a ${table}`;
  if (!injector) return `the ${table} is out of service`;
  const { bus, id } = injector;
  if (isVoltage) return { bus, branch: null, sign };
  if (kind !== "CURRENT_MAGNITUDE") return { bus, branch: null, sign, appliance: id };
  const isAlone = net.grid.injectorCountAt(bus) === 1;
  return isAlone ? { bus, branch: null, sign } : "a current cannot be measured on one of a bus's several appliances";
}
