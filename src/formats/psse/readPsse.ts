import type { Grid } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { isZero } from "../admittance.ts";
import { LineFaults } from "../LineFaults.ts";
import { readCorrectionTables } from "./impedanceCorrection.ts";
import { BUS_TYPE, type Equipment, RawCase } from "./RawCase.ts";
import type { RawLine } from "./RawLine.ts";
import { readConverters } from "./readConverters.ts";
import { readSections, type RawRecord } from "./readSections.ts";
import { admittanceAt, readFixedShunt, readSwitchedShunt } from "./readShunts.ts";
import { readSubstation } from "./readSubstation.ts";
import { readTransformer } from "./readTransformer.ts";

/** Reads a PSS/E RAW file of revision 30 to 35. */
export function readPsse(text: string): Grid {
  const faults = new LineFaults();
  const file = faults.require(() => readSections(text));
  const raw = new RawCase(file, faults);
  const addSubstationSwitches: (() => void)[] = [];

  if (file.revisionIsGuessed) raw.grid.warn(1, "the file states no revision; its buses are those of revision 30.");
  raw.each("bus", readBus);
  raw.each("substation", (record) => addSubstationSwitches.push(readSubstation(record, raw)));
  raw.each("load", readLoad);
  raw.each("fixed shunt", readFixedShunt);
  raw.each("generator", readGenerator);
  raw.each("bus", supplySwingBus);
  raw.each("branch", readBranch);
  raw.each("switching device", readSwitchingDevice);
  const tables = readCorrectionTables(raw);
  raw.each("transformer", (record) => readTransformer(record, raw, tables));
  for (const add of addSubstationSwitches) add();
  readConverters(raw);
  raw.each("switched shunt", readSwitchedShunt);
  raw.each("induction machine", readInductionMachine);
  return raw.grid.finish(4, faults);
}

function readBus([record]: RawRecord, raw: RawCase): void {
  const { grid, busTypes, file } = raw;
  const number = record.code(0, "I", [1, Infinity]);
  const type = raw.code(record, 3, "IDE", BUS_TYPE.ISOLATED);
  busTypes.set(number, type);
  const voltage = file.revision === 30 ? 8 : 7;
  const bus = grid.addBus(record.line, {
    id: String(number),
    name: record.text(1),
    baseKv: record.number(2, "BASKV", 0),
    isReference: type === BUS_TYPE.SWING,
    isolated: type === BUS_TYPE.ISOLATED,
    storedMagnitude: record.number(voltage, "VM", 1),
    storedAngle: record.number(voltage + 1, "VA", 0) / DEGREES_PER_RADIAN,
    ...(file.revision >= 33 && { highestVoltage: record.optional(9), lowestVoltage: record.optional(10) }),
  });
  if (file.revision > 30) return;
  grid.addShunt(record.line, { id: `${number}_1`, bus, sections: [admittanceAt(record, 4, raw)], steps: 1 });
}

/** The constant-current and constant-admittance parts are taken at the stored voltage. YQ is negative if inductive. */
function readLoad([record]: RawRecord, raw: RawCase): void {
  const load: Equipment = { type: "L", id: record.identifier(1) };
  const bus = raw.place(record, record.busNumber(0, "I"), load);
  if (!record.inService(2, "STATUS")) return;
  const v = raw.grid.bus(bus).storedMagnitude;
  const [pl, ql, ip, iq, yp, yq] = ["PL", "QL", "IP", "IQ", "YP", "YQ"].map((name, at) =>
    record.number(5 + at, name, 0),
  );
  const generates = raw.file.revision >= 34 && record.number(16, "DGENF", 0) === 1;
  const [ownMw, ownMvar] = generates ? [record.number(14, "DGENP", 0), record.number(15, "DGENQ", 0)] : [0, 0];
  raw.inject(record, load, bus, {
    mw: ownMw - (pl + ip * v + yp * v ** 2),
    mvar: ownMvar - (ql + iq * v - yq * v ** 2),
  });
}

function readGenerator([record]: RawRecord, raw: RawCase): void {
  const number = record.busNumber(0, "I");
  const machine: Equipment = { type: "M", id: record.identifier(1) };
  const bus = raw.place(record, number, machine);
  if (!record.inService(raw.file.revision >= 35 ? 15 : 14, "STAT")) return;
  raw.generatingBuses.add(number);
  raw.inject(record, machine, bus, {
    mw: record.number(2, "PG", 0),
    mvar: record.number(3, "QG", 0),
    voltageSetpoint: heldVoltage(record, number, raw.busTypes.get(number), raw.grid.bus(bus).storedMagnitude),
  });
}

/** A swing bus covers its island's balance, whether or not the file gives it a machine. */
function supplySwingBus([record]: RawRecord, raw: RawCase): void {
  const number = Number(record.fields[0]);
  if (raw.busTypes.get(number) !== BUS_TYPE.SWING || raw.generatingBuses.has(number)) return;
  raw.grid.supply(record.line, raw.grid.findBus(record.line, number, "the record"));
}

/**
 * A generator at a reactive limit holds no voltage. One that regulates another bus, or that is the swing
 * machine, holds its own bus where the case has it.
 */
function heldVoltage(record: RawLine, number: number, type: number | undefined, stored: number): number | null {
  if (type === BUS_TYPE.LOAD) return null;
  const scheduled = record.number(6, "VS", 1);
  const isRemote = ![0, number].includes(record.busNumber(7, "IREG", 0));
  if (type === BUS_TYPE.SWING || isRemote) return stored > 0 ? stored : scheduled;
  const [mvar, most, least] = [record.number(3, "QG", 0), record.number(4, "QT", 9999), record.number(5, "QB", -9999)];
  return (mvar >= most && stored < scheduled) || (mvar <= least && stored > scheduled) ? null : scheduled;
}

/** Only its active power is stated; the reactive power would need the machine's circuit to be solved. */
function readInductionMachine([record]: RawRecord, raw: RawCase): void {
  const machine: Equipment = { type: "I", id: record.identifier(1) };
  const bus = raw.place(record, record.busNumber(0, "I"), machine);
  if (record.inService(2, "STAT")) raw.inject(record, machine, bus, { mw: -record.number(13, "PSET", 0), mvar: 0 });
}

function endsOf(record: RawLine, raw: RawCase): { id: string; from: number; to: number } {
  const [i, j, circuit] = [record.busNumber(0, "I"), record.busNumber(1, "J"), record.identifier(2)];
  return {
    id: raw.uniqueId(record, i, j, circuit),
    from: raw.place(record, i, { type: "B", id: circuit, others: [j] }),
    to: raw.place(record, j, { type: "B", id: circuit, others: [i] }),
  };
}

function readBranch([record]: RawRecord, raw: RawCase): void {
  const isNamed = raw.file.revision >= 34;
  const shunts = isNamed ? 19 : 9;
  const [r, x, charging] = [record.number(3, "R", 0), record.number(4, "X"), record.number(5, "B", 0) / 2];
  const fromShunt = { g: record.number(shunts, "GI", 0), b: record.number(shunts + 1, "BI", 0) + charging };
  const toShunt = { g: record.number(shunts + 2, "GJ", 0), b: record.number(shunts + 3, "BJ", 0) + charging };
  const isJumper = r === 0 && Math.abs(x) <= raw.file.zeroImpedance && isZero(fromShunt) && isZero(toShunt);
  const ends = endsOf(record, raw);
  raw.grid.addBranch(record.line, {
    ...ends,
    name: isNamed ? record.text(6) : null,
    kind: "LINE",
    r,
    x: isJumper ? 0 : x,
    fromShunt,
    toShunt,
    rating: raw.rating(record, isNamed ? 7 : 6),
    // Unlike in MATPOWER, a branch from a bus to itself is not valid and takes no part in a solution.
    closed: record.inService(shunts + 4, "ST") && ends.from !== ends.to,
  });
}

/** A status of 2 is a breaker that is stuck closed. */
function readSwitchingDevice([record]: RawRecord, raw: RawCase): void {
  raw.addSwitchingDevice(record, {
    ...endsOf(record, raw),
    name: record.text(20),
    x: record.number(3, "X", 0),
    rating: raw.rating(record, 4),
    closed: record.code(16, "STAT", [0, 2], 1) !== 0,
  });
}
