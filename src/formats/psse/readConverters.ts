import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { LineFault } from "../LineFaults.ts";
import type { Equipment, RawCase } from "./RawCase.ts";
import type { RawLine } from "./RawLine.ts";
import type { RawRecord } from "./readSections.ts";

/** The control mode MDC of a line-commutated DC line. */
const MODE = { BLOCKED: 0, POWER: 1, CURRENT: 2 };

/** A six-pulse bridge's no-load DC voltage over its AC line voltage. */
const BRIDGE_GAIN = (3 * Math.SQRT2) / Math.PI;

/**
 * DC and FACTS terminals become injections. The estimator needs only their buses; their scheduled powers are
 * worked out for the power flow.
 */
export function readConverters(raw: RawCase): void {
  raw.each("two-terminal DC", readTwoTerminalLine);
  raw.each("VSC DC", readVscLine);
  raw.each("multi-terminal DC", readMultiTerminalLine);
  raw.each("FACTS", readFactsDevice);
  raw.each("GNE", readGenericElement);
}

/** VSCHD is the inverter's voltage plus RCOMP times the current; a negative SETVL is power at the inverter. */
function readTwoTerminalLine([head, rectifier, inverter]: RawRecord, raw: RawCase): void {
  const mode = head.code(1, "MDC", [0, 2], 0);
  if (mode === MODE.BLOCKED) return;
  const [ohms, demand, kv] = [head.number(2, "RDC"), head.number(3, "SETVL"), head.number(4, "VSCHD")];
  if (kv <= 0) throw new LineFault(head.line, "VSCHD must be above zero.");
  const compounding = head.number(6, "RCOMP", 0);
  // |SETVL| = (VSCHD + slope · I) · I, in the form that holds for a slope of zero.
  const slope = (demand > 0 ? ohms : 0) - compounding;
  const root = Math.sqrt(Math.max(0, kv ** 2 + 4 * slope * Math.abs(demand)));
  const ka = mode === MODE.CURRENT ? Math.abs(demand) / 1000 : (2 * Math.abs(demand)) / (kv + root);
  const inverterKv = kv - compounding * ka;
  const equipment: Equipment = { type: "D", id: head.identifier(0) };
  addBridges(rectifier, equipment, inverterKv + ohms * ka, ka, raw);
  addBridges(inverter, equipment, inverterKv, -ka, raw);
}

/** The converter that sets a pole's voltage takes what the others leave. Losses in the DC network are neglected. */
function readMultiTerminalLine([head, ...rest]: RawRecord, raw: RawCase): void {
  const mode = head.code(4, "MDC", [0, 2], 0);
  if (mode === MODE.BLOCKED) return;
  const converters = rest.slice(0, head.number(1, "NCONV", 0));
  const regulated = [head.number(5, "VCONV"), head.number(7, "VCONVN", 0)];
  for (const negative of [false, true]) {
    const pole = converters.filter((converter) => converter.number(15, "CNVCOD", 1) < 0 === negative);
    const regulator = pole.find((converter) => regulated.includes(converter.busNumber(0, "IB")));
    const kv = Math.abs(regulator?.number(12, "SETVL") ?? 0);
    const currentOf = (converter: RawLine): number =>
      kv === 0 || converter === regulator ? 0 : converter.number(12, "SETVL") / (mode === MODE.CURRENT ? 1000 : kv);
    const surplus = pole.reduce((total, converter) => total + currentOf(converter), 0);
    for (const converter of pole) {
      const ka = converter === regulator ? -surplus : currentOf(converter);
      addBridges(converter, { type: "N", id: head.identifier(0) }, kv, ka, raw);
    }
  }
}

/** A line-commutated converter at DC voltage `kv`. The current `ka` is positive in a rectifier. */
function addBridges(record: RawLine, equipment: Equipment, kv: number, ka: number, raw: RawCase): void {
  const bus = raw.place(record, record.busNumber(0, "IP"), equipment);
  const bridges = record.number(1, "NB");
  const [ohms, reactance] = [record.number(4, "RC", 0), record.number(5, "XC", 0)];
  const turns = record.number(7, "TR", 1) / record.number(8, "TAP", 1);
  const acKv = raw.grid.bus(bus).storedMagnitude * record.number(6, "EBAS") * turns;
  const mw = (kv + 2 * bridges * ohms * ka) * ka;

  // The firing or extinction angle a, and the angle b at which commutation ends, give the power factor.
  const commutationDrop = ((3 * reactance) / Math.PI) * Math.abs(ka);
  const needed = (kv / bridges + commutationDrop + 2 * ohms * ka) / (BRIDGE_GAIN * acKv);
  const a = Math.max(Math.acos(Math.min(1, needed)), record.number(3, "ANMN", 0) / DEGREES_PER_RADIAN);
  const b = Math.acos(Math.cos(a) - (2 * commutationDrop) / (BRIDGE_GAIN * acKv));
  const overlapping = (2 * (b - a) + Math.sin(2 * a) - Math.sin(2 * b)) / (Math.cos(2 * a) - Math.cos(2 * b));
  const tangent = commutationDrop > 0 ? overlapping : Math.tan(a);
  raw.inject(record, equipment, bus, { mw: -mw, mvar: Number.isFinite(tangent) ? -Math.abs(mw * tangent) : 0 });
}

/** One converter (TYPE 2) feeds DCSET MW into its bus; the other (TYPE 1) holds DCSET kV and covers the losses. */
function readVscLine([head, ...ends]: RawRecord, raw: RawCase): void {
  if (!head.inService(1, "MDC")) return;
  const typeOf = (end: RawLine): number => end.code(1, "TYPE", [0, 2]);
  const [holder, feeder] = [1, 2].map((type) => ends.find((end) => typeOf(end) === type));
  const kv = holder?.number(3, "DCSET") ?? 0;
  const fed = holder && feeder ? feeder.number(3, "DCSET") : 0;
  const ka = kv > 0 ? Math.abs(fed) / kv : 0;
  const lossKw = (end: RawLine): number =>
    Math.max(end.number(5, "ALOSS", 0) + end.number(6, "BLOSS", 0) * 1000 * ka, end.number(7, "MINLOSS", 0));
  const inService = ends.filter((end) => typeOf(end) !== 0);
  const losses = inService.reduce((total, end) => total + lossKw(end) / 1000, head.number(2, "RDC", 0) * ka ** 2);

  for (const end of inService) {
    const equipment: Equipment = { type: "V", id: head.identifier(0) };
    const bus = raw.place(end, end.busNumber(0, "IBUS"), equipment);
    const mw = end === feeder ? fed : -fed - losses;
    const setting = end.number(4, "ACSET", 1);
    const holdsVoltage = end.code(2, "MODE", [1, 2], 1) === 1;
    const tangent = holdsVoltage || setting === 0 ? 0 : Math.sqrt(Math.max(0, 1 - setting ** 2)) / setting;
    raw.inject(end, equipment, bus, { mw, mvar: mw * tangent, voltageSetpoint: holdsVoltage ? setting : null });
  }
}

function readFactsDevice([record]: RawRecord, raw: RawCase): void {
  if (record.code(3, "MODE", [0, 8], 1) === 0) return;
  const equipment: Equipment = { type: "A", id: record.identifier(0) };
  const sending = raw.place(record, record.busNumber(1, "I"), equipment);
  const terminal = record.busNumber(2, "J", 0);
  const [mw, mvar] = terminal === 0 ? [0, 0] : [record.number(4, "PDES", 0), record.number(5, "QDES", 0)];
  const voltageSetpoint = record.number(7, "SHMX", 9999) > 0 ? record.number(6, "VSET", 1) : null;
  raw.inject(record, equipment, sending, { mw: -mw, mvar: -mvar, voltageSetpoint });
  if (terminal === 0) return;
  raw.inject(record, equipment, raw.place(record, terminal, equipment), { mw, mvar });
  raw.grid.warn(record.line, `the series element of FACTS device ${equipment.id} is two injections, not a branch.`);
}

function readGenericElement([head]: RawRecord, raw: RawCase): void {
  for (let terminal = 0; terminal < head.number(2, "NTERM", 1); terminal++) {
    const bus = raw.grid.findBus(head.line, head.busNumber(3 + terminal, "BUS"), "the GNE device");
    raw.inject(head, { type: "G", id: head.identifier(0) }, bus, { mw: 0, mvar: 0 });
  }
  raw.grid.warn(head.line, `GNE device ${head.identifier(0)} is not modelled; its buses may inject any power.`);
}
