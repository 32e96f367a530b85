import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { quoted } from "../../grid/checkText.ts";
import type { Coordinates } from "../../grid/grid.ts";
import { LineFault, LineFaults } from "../LineFaults.ts";
import type { ModelFile } from "../modelFile.ts";
import type { Element } from "./Element.ts";
import { Net } from "./Net.ts";
import { NetFile } from "./NetFile.ts";
import { readCoordinates } from "./readCoordinates.ts";
import { readInjectors } from "./readInjectors.ts";
import { readMeasurements } from "./readMeasurements.ts";
import { readThreeWinding, readTwoWinding } from "./readTransformers.ts";

const SWITCHED_TABLES = { l: "line", t: "trafo", t3: "trafo3w" };

/** pandapower's default for the R/X ratio of a switch that has an impedance. */
const SWITCH_RX_RATIO = 2;

/** Per kelvin above 20 °C: pandapower's default, which is near that of copper and aluminium. */
const RESISTANCE_RISE = 0.004;

/** Reads a file written by `pandapower.to_json`, version 2 or later, with its measurement table. */
export function readPandapower(text: string): ModelFile {
  const faults = new LineFaults();
  const file = faults.require(() => new NetFile(text));
  const net = new Net(file, faults);
  const coordinates = readCoordinates(net);
  net.each("bus", (bus) => readBus(bus, net, coordinates.get(bus.index)));
  // Without its buses, every other row would only repeat that they are missing.
  if (net.table("bus").size > 0) {
    net.each("switch", noteElementSwitch);
    net.each("line", readLine);
    net.each("trafo", readTwoWinding);
    net.each("trafo3w", readThreeWinding);
    net.each("impedance", readImpedance);
    net.each("switch", readBusSwitch);
    readInjectors(net);
  }
  const measurements = faults.any ? null : readMeasurements(net);
  warnOfOtherEquipment(net);
  return { grid: net.grid.finish(file.lineOf("bus"), faults), measurements };
}

function readBus(bus: Element, net: Net, coordinates: Coordinates | undefined): void {
  const solved = net.table("res_bus").get(bus.index);
  net.grid.addBus(bus.line, {
    id: bus.index,
    name: bus.text("name"),
    baseKv: bus.positive("vn_kv"),
    isolated: !bus.inService,
    storedMagnitude: solved?.number("vm_pu", 1),
    storedAngle: (solved?.number("va_degree", 0) ?? 0) / DEGREES_PER_RADIAN,
    lowestVoltage: bus.optional("min_vm_pu"),
    highestVoltage: bus.optional("max_vm_pu"),
    coordinates,
  });
}

/** A closed switch at the end of a line or transformer is a part of that branch. */
function noteElementSwitch(row: Element, net: Net): void {
  const type = row.choice("et", ["b", "l", "t", "t3"]);
  if (type === "b") return;
  const [table, index] = [SWITCHED_TABLES[type], row.number("element")];
  const element = net.table(table).get(String(index));
  if (!element) throw row.fault(`is on ${table} ${index}, which the net does not have`);
  if (row.flag("closed", true)) return;
  const ends = ["from", "to", "hv", "mv", "lv"].map((side) => element.number(`${side}_bus`, NaN));
  if (!ends.includes(row.number("bus")))
    throw row.fault(`is at bus ${row.number("bus")}, where ${element.label} does not end`);
  net.noteOpenSwitch(row, element, net.busOf(row, "bus"));
}

function readBusSwitch(row: Element, net: Net): void {
  if (row.text("et") !== "b") return;
  const [from, to] = [net.busOf(row, "bus"), net.busOf(row, "element")];
  const ratio = net.file.options.number("switch_rx_ratio", SWITCH_RX_RATIO);
  const x = Math.max(0, row.number("z_ohm", 0)) / net.ohmsPerUnit(from) / Math.hypot(1, ratio);
  net.addSwitch(row, { from, to, r: ratio * x, x, closed: row.flag("closed", true) });
}

function readLine(line: Element, net: Net): void {
  const { settings, options } = net.file;
  const { buses, closed } = net.connect(line, ["from", "to"]);
  const [km, parallel] = [line.number("length_km"), line.positive("parallel", 1)];
  const ohms = net.ohmsPerUnit(buses[0]);
  const warming = options.flag("consider_line_temperature", false)
    ? line.number("temperature_degree_celsius", 20) - 20
    : 0;
  const half = (ohms * km * parallel) / 2;
  const shunt = {
    g: line.number("g_us_per_km", 0) * 1e-6 * half,
    b: 2 * Math.PI * settings.positive("f_hz", 50) * line.number("c_nf_per_km", 0) * 1e-9 * half,
  };
  net.grid.addBranch(line.line, {
    ...{ id: line.id, name: line.text("name"), kind: "LINE", from: buses[0], to: buses[1], closed },
    r: (line.number("r_ohm_per_km") * (1 + line.number("alpha", RESISTANCE_RISE) * warming) * km) / parallel / ohms,
    x: (line.number("x_ohm_per_km") * km) / parallel / ohms,
    fromShunt: shunt,
    toShunt: shunt,
    rating: net.currentRating(line.optional("max_i_ka") * (line.optional("df") || 1) * parallel, buses),
  });
}

function readImpedance(row: Element, net: Net): void {
  const { buses, closed } = net.connect(row, ["from", "to"]);
  const toSystem = net.grid.baseMva / row.positive("sn_mva");
  const [r, x] = [row.number("rft_pu"), row.number("xft_pu")];
  const [backR, backX] = [row.number("rtf_pu", r), row.number("xtf_pu", x)];
  if (backR !== r || backX !== x) {
    net.grid.warn(row.line, `${row.label} differs by direction, which is not modelled; the mean of the two is used.`);
  }
  const [fromShunt, toShunt] = ["f", "t"].map((end) => ({
    g: row.number(`g${end}_pu`, 0) / toSystem,
    b: row.number(`b${end}_pu`, 0) / toSystem,
  }));
  net.grid.addBranch(row.line, {
    ...{ id: row.id, name: row.text("name"), kind: "LINE", from: buses[0], to: buses[1], closed, fromShunt, toShunt },
    r: ((r + backR) / 2) * toSystem,
    x: ((x + backX) / 2) * toSystem,
  });
}

/** Equipment and controllers have a column `in_service`; costs, drawings and results do not. */
function warnOfOtherEquipment(net: Net): void {
  for (const name of net.file.tableNames.filter((table) => !net.isRead(table))) {
    try {
      const active = net.file.table(name).filter((row) => row.hasColumn("in_service") && row.inService);
      if (active.length > 0)
        net.grid.warn(active[0].line, `the table ${quoted(name)} is not modelled, and is left out.`);
    } catch (error) {
      // Such a table may be a user's own, of any shape.
      if (!(error instanceof LineFault)) throw error;
    }
  }
}
