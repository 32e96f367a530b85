import type { Admittance, InjectorKind } from "../../grid/grid.ts";
import { NO_ADMITTANCE, scaled, sum } from "../admittance.ts";
import { MOST_STEPS } from "../branchModel.ts";
import type { Element } from "./Element.ts";
import type { Net } from "./Net.ts";

/** MW and Mvar into the grid. */
type Power = readonly [number, number];

/** Loads, sources and shunts. pandapower counts a load's and a battery's power as positive when they consume. */
export function readInjectors(net: Net): void {
  const { grid } = net;
  const eachInService = (table: string, read: (element: Element) => void): void =>
    net.each(table, (element) => {
      if (element.inService) read(element);
    });

  eachInService("load", (load) => inject(load, "LOAD", loadPower(load, net), net));
  eachInService("motor", (motor) => inject(motor, "LOAD", motorPower(motor), net));
  eachInService("asymmetric_load", (load) => inject(load, "LOAD", threePhasePower(load, -1, net), net));
  eachInService("sgen", (source) => inject(source, "GENERATOR", statedPower(source, 1), net));
  eachInService("asymmetric_sgen", (source) => inject(source, "GENERATOR", threePhasePower(source, 1, net), net));
  eachInService("storage", (battery) => inject(battery, "CONVERTER", statedPower(battery, -1), net));
  eachInService("ext_grid", (source) => {
    const solvedMw = net.table("res_ext_grid").get(source.index)?.number("p_mw", 0) ?? 0;
    grid.markReference(inject(source, "GENERATOR", [solvedMw, 0], net, source.positive("vm_pu", 1)));
  });
  eachInService("gen", (source) => {
    const bus = inject(source, "GENERATOR", [statedPower(source, 1)[0], 0], net, source.positive("vm_pu", 1));
    if (source.flag("slack", false)) grid.markReference(bus);
  });
  eachInService("dcline", (line) => readDcLine(line, net));
  for (const table of ["svc", "ssc", "vsc", "b2b_vsc"]) {
    eachInService(table, (device) => {
      const holdsVoltage = device.hasColumn("set_vm_pu") && device.flag("controllable", true);
      inject(device, "CONVERTER", [0, 0], net, holdsVoltage ? device.positive("set_vm_pu", 1) : null);
      grid.warn(device.line, `${device.label} is not modelled; its bus may inject any power.`);
    });
  }
  eachInService("tcsc", (device) => {
    for (const column of ["from_bus", "to_bus"]) inject(device, "CONVERTER", [0, 0], net, null, column);
    grid.warn(device.line, `${device.label} is two injections, not a branch.`);
  });
  net.each("shunt", (shunt) => readShunt(shunt, net));
  eachInService("ward", (ward) => readWard(ward, net));
  eachInService("xward", (ward) => readExtendedWard(ward, net));
}

/** Returns the bus. */
function inject(
  element: Element,
  kind: InjectorKind,
  [mw, mvar]: Power,
  net: Net,
  voltageSetpoint: number | null = null,
  column: string = "bus",
): number {
  const { grid } = net;
  const bus = net.busOf(element, column);
  const [p, q] = [mw / grid.baseMva, mvar / grid.baseMva];
  grid.addInjector(element.line, { id: element.id, name: element.text("name"), kind, bus, p, q, voltageSetpoint });
  return bus;
}

function statedPower(element: Element, sign: number): Power {
  const factor = sign * element.number("scaling", 1);
  return [factor * element.number("p_mw", 0), factor * element.number("q_mvar", 0)];
}

/** The constant-impedance and constant-current shares are taken at the stored voltage. */
function loadPower(load: Element, net: Net): Power {
  const v = net.grid.bus(net.busOf(load, "bus")).storedMagnitude;
  const factor = (power: string): number => {
    const share = (kind: string): number =>
      load.number(`const_${kind}_${power}_percent`, load.number(`const_${kind}_percent`, 0)) / 100;
    return 1 + share("i") * (v - 1) + share("z") * (v ** 2 - 1);
  };
  const [mw, mvar] = statedPower(load, -1);
  return [mw * factor("p"), mvar * factor("q")];
}

function motorPower(motor: Element): Power {
  const shaftMw = motor.number("pn_mech_mw") * motor.number("scaling", 1);
  const mw = (shaftMw * motor.number("loading_percent", 100)) / motor.positive("efficiency_percent", 100);
  return [-mw, -mw * Math.tan(Math.acos(motor.positive("cos_phi")))];
}

function threePhasePower(element: Element, sign: number, net: Net): Power {
  net.grid.warn(element.line, `the grid is taken as balanced, so the phases of each ${element.table} are added up.`);
  const total = (power: string, unit: string): number =>
    ["a", "b", "c"].reduce((all, phase) => all + element.number(`${power}_${phase}_${unit}`, 0), 0);
  const factor = sign * element.number("scaling", 1);
  return [factor * total("p", "mw"), factor * total("q", "mvar")];
}

function readDcLine(line: Element, net: Net): void {
  const mw = line.number("p_mw");
  const received = Math.abs(mw) * (1 - line.number("loss_percent", 0) / 100) - line.number("loss_mw", 0);
  inject(line, "CONVERTER", [mw > 0 ? -mw : received, 0], net, line.positive("vm_from_pu", 1), "from_bus");
  inject(line, "CONVERTER", [mw > 0 ? received : mw, 0], net, line.positive("vm_to_pu", 1), "to_bus");
}

/** One that is out of service has no step in. */
function readShunt(shunt: Element, net: Net): void {
  const bus = net.busOf(shunt, "bus");
  const steps = shunt.inService ? shunt.number("step", 1) : 0;
  const toSystem = (net.kvOf(bus) / shunt.positive("vn_kv", net.kvOf(bus))) ** 2 / net.grid.baseMva;
  const admittanceIn = (row: Element): Admittance =>
    scaled({ g: row.number("p_mw", 0), b: -row.number("q_mvar", 0) }, toSystem);
  const count = Math.ceil(Math.max(steps, Math.min(shunt.optional("max_step") || 1, MOST_STEPS)));
  if (steps < 0 || count > MOST_STEPS) throw shunt.fault(`has step = ${steps}, which is not from 0 to ${MOST_STEPS}`);

  let sections = Array<Admittance>(count).fill(NO_ADMITTANCE);
  if (shunt.flag("step_dependency_table", false)) {
    const table = "shunt_characteristic_table";
    const zero = net.findCharacteristic(table, shunt, 0);
    let total = zero && shunt.inService ? admittanceIn(zero) : NO_ADMITTANCE;
    net.grid.addAdmittance(shunt.line, bus, total);
    if (steps > 0) net.characteristic(table, shunt, steps);
    sections = sections.map((_, below) => {
      const [row, before] = [net.findCharacteristic(table, shunt, below + 1), total];
      if (row) total = admittanceIn(row);
      return sum(total, scaled(before, -1));
    });
  } else {
    sections.fill(admittanceIn(shunt));
  }
  net.grid.addShunt(shunt.line, { id: shunt.id, name: shunt.text("name"), bus, sections, steps });
}

/** Returns the bus. */
function readWard(ward: Element, net: Net): number {
  const bus = inject(ward, "LOAD", [-ward.number("ps_mw", 0), -ward.number("qs_mvar", 0)], net);
  const admittance = { g: ward.number("pz_mw", 0), b: -ward.number("qz_mvar", 0) };
  net.grid.addAdmittance(ward.line, bus, scaled(admittance, 1 / net.grid.baseMva));
  return bus;
}

/** A ward, and a source of reactive power behind an impedance. */
function readExtendedWard(ward: Element, net: Net): void {
  const { grid } = net;
  const from = readWard(ward, net);
  const name = ward.text("name");
  const to = net.addInnerBus(ward, "source", from, name);
  const [r, x] = ["r_ohm", "x_ohm"].map((column) => ward.number(column) / net.ohmsPerUnit(from));
  grid.addBranch(ward.line, { id: ward.id, name, kind: "LINE", from, to, r, x, closed: true });
  if (grid.isIsolated(from)) return;
  grid.addInjector(ward.line, {
    id: ward.id,
    kind: "GENERATOR",
    bus: to,
    p: 0,
    q: 0,
    voltageSetpoint: ward.positive("vm_pu"),
  });
}
