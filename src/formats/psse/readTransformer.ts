import type { Admittance, BranchParameters, Rating } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { NO_ADMITTANCE, scaled, starOf, type Impedance } from "../admittance.ts";
import { MOST_STEPS, type TapEntry } from "../branchModel.ts";
import { LineFault } from "../LineFaults.ts";
import { corrected, type CorrectionTable } from "./impedanceCorrection.ts";
import type { RawCase } from "./RawCase.ts";
import type { RawLine } from "./RawLine.ts";
import type { RawRecord } from "./readSections.ts";

const WATTS_PER_MW = 1e6;

/** The winding that each STAT above 1 takes out of service, counted from 0. */
const WINDING_OUT: Readonly<Record<number, number>> = { 2: 1, 3: 2, 4: 0 };

/** The format's default for NTP. */
const USUAL_POSITIONS = 33;

/** In steps. A ratio is printed to four or five decimals, so it misses its step by less than this. */
const ROUNDING = 0.02;

interface Winding {
  readonly record: RawLine;
  readonly bus: number;
  /** Per unit of the bus's base voltage, as is `nominal`. */
  readonly ratio: number;
  readonly nominal: number;
  readonly degrees: number;
  readonly controlsAngle: boolean;
  readonly table: CorrectionTable | null;
  /** RMI and RMA, as ratios or in degrees, and NTP. Null where COD says that they are not in use. */
  readonly range: { readonly least: number; readonly most: number; readonly count: number } | null;
}

/**
 * PSS/E puts an ideal transformer at each winding's bus, the impedance between them, and the magnetising
 * admittance at the first bus. Three windings meet at a star point, which becomes a bus.
 */
export function readTransformer(record: RawRecord, raw: RawCase, tables: ReadonlyMap<number, CorrectionTable>): void {
  const { grid } = raw;
  const [head, impedances, ...windingLines] = record;
  const numbers = windingLines.map((_, index) => head.busNumber(index, "IJK"[index]));
  const circuit = head.identifier(3);
  const id = raw.uniqueId(head, ...numbers, circuit);
  const name = head.text(10);
  const status = head.code(11, "STAT", [0, numbers.length === 2 ? 1 : 4], 1);
  const windings = windingLines.map((line, index) => {
    const bus = raw.place(head, numbers[index], { type: "B", id: circuit, others: numbers.toSpliced(index, 1) });
    return readWinding(line, index + 1, raw.code(head, 4, "CW", 3), bus, raw, tables);
  });
  const magnetising = readMagnetising(head, impedances, windings[0], raw);
  const between = (pair: number): Impedance => readImpedance(head, impedances, pair, raw);
  const ratingOf = ({ record: line }: Winding): Rating => raw.rating(line, 3, "transformer");

  if (windings.length === 2) {
    const [first, second] = windings;
    const circuit = (moved: Winding): Partial<BranchParameters> => {
      const { r, x } = correct(between(0), moved);
      const tap = moved.ratio / second.ratio;
      const [fromShunt, shift] = [scaled(magnetising, tap ** 2), moved.degrees / DEGREES_PER_RADIAN];
      return { r: r * second.ratio ** 2, x: x * second.ratio ** 2, fromShunt, tap, shift };
    };
    grid.addBranch(head.line, {
      ...{ id, name, kind: "TRANSFORMER", from: first.bus, to: second.bus, closed: status === 1 },
      ...circuit(first),
      taps: tapsOf(first, circuit, raw),
      rating: ratingOf(first),
    });
    return;
  }

  const correctsPairs = raw.file.revision >= 34 && head.code(21, "ZCOD", [0, 1], 0) === 1;
  const star = grid.addBus(head.line, {
    id: `${id}_star`,
    name,
    storedMagnitude: impedances.number(9, "VMSTAR", 1),
    storedAngle: impedances.number(10, "ANSTAR", 0) / DEGREES_PER_RADIAN,
    substation: grid.bus(windings[0].bus).substation,
  });
  windings.forEach((winding, index) => {
    const circuit = (moved: Winding): Partial<BranchParameters> => {
      const [z12, z23, z31] = windings
        .with(index, moved)
        .map((each, pair) => (correctsPairs ? correct(between(pair), each) : between(pair)));
      const arm = starOf(z12, z23, z31)[index];
      return {
        ...(correctsPairs ? arm : correct(arm, moved)),
        fromShunt: index === 0 ? scaled(magnetising, moved.ratio ** 2) : NO_ADMITTANCE,
        tap: moved.ratio,
        shift: moved.degrees / DEGREES_PER_RADIAN,
      };
    };
    grid.addBranch(head.line, {
      ...{ id: `${id}_w${index + 1}`, name, kind: "TRANSFORMER", from: winding.bus, to: star },
      ...circuit(winding),
      closed: status !== 0 && WINDING_OUT[status] !== index,
      taps: tapsOf(winding, circuit, raw),
      rating: { ...ratingOf(winding), to: undefined },
    });
  });
}

function correct(impedance: Impedance, winding: Winding): Impedance {
  return winding.table ? corrected(impedance, winding.table, winding) : impedance;
}

/** NTP positions, evenly spaced from 1 at RMI to NTP at RMA. */
function tapsOf(
  winding: Winding,
  circuit: (moved: Winding) => Partial<BranchParameters>,
  { grid }: RawCase,
): TapEntry | undefined {
  if (!winding.range) return undefined;
  const { least, most, count } = winding.range;
  const setting = winding.controlsAngle ? "degrees" : "ratio";
  const step = (most - least) / (count - 1);
  const exact = 1 + (winding[setting] - least) / step;
  const position = Math.abs(exact - Math.round(exact)) < ROUNDING ? Math.round(exact) : exact;
  if (position < 1 || position > count) {
    grid.warn(winding.record.line, "the winding stands outside its range, RMI to RMA; it is given the usual steps.");
    return undefined;
  }
  const at = (moved: number): Partial<BranchParameters> =>
    circuit(moved === position ? winding : { ...winding, [setting]: least + (moved - 1) * step });
  return { lowest: 1, highest: count, position, at };
}

/** CW says whether WINDV is per unit of the bus's base (1), in kV (2), or per unit of NOMV (3). */
function readWinding(
  record: RawLine,
  winding: number,
  unitCode: number,
  bus: number,
  { grid, file }: RawCase,
  tables: ReadonlyMap<number, CorrectionTable>,
): Winding {
  const { id, baseKv } = grid.bus(bus);
  const nominalKv = record.number(1, `NOMV${winding}`, 0);
  if (baseKv === null && (unitCode === 2 || (unitCode === 3 && nominalKv !== 0))) {
    throw new LineFault(record.line, `the winding's voltage is in kV, but bus ${id} has no base voltage.`);
  }
  const nominal = nominalKv === 0 || baseKv === null ? 1 : nominalKv / baseKv;
  const unit = [1, 1 / (baseKv ?? 1), nominal][unitCode - 1];
  // MATPOWER writes its own mark for a nominal ratio, a zero, into the RAW files that it saves.
  const ratio = (record.number(0, `WINDV${winding}`, 0) || (unitCode === 2 ? 1 / unit : 1)) * unit;
  if (ratio <= 0) throw new LineFault(record.line, `WINDV${winding} and NOMV${winding} must be above zero.`);

  const controlField = file.revision >= 34 ? 15 : 6;
  const control = Math.abs(record.number(controlField, `COD${winding}`, 0));
  const rangeField = controlField + (file.revision >= 35 ? 3 : 2);
  const tableNumber = record.number(rangeField + 5, `TAB${winding}`, 0);
  const table = tables.get(tableNumber) ?? null;
  if (tableNumber !== 0 && !table) {
    grid.warn(record.line, `there is no impedance correction table ${tableNumber}; the impedance is taken as stated.`);
  }
  const degrees = record.number(2, `ANG${winding}`, 0);
  const controlsAngle = control === 3 || control === 5;
  const [most, least] = [0, 1].map((at) => record.optional(rangeField + at) * (controlsAngle ? 1 : unit));
  const count = Math.min(Math.floor(record.optional(rangeField + 4) || USUAL_POSITIONS), MOST_STEPS);
  const hasRange = (controlsAngle || control === 1 || control === 2) && most > least && count >= 2;
  return {
    record,
    bus,
    ratio,
    nominal,
    degrees,
    controlsAngle,
    table,
    range: hasRange ? { least, most, count } : null,
  };
}

/** CZ says whether it is on the system's base (1), on the pair's own (2), or as load loss in watts and |Z| (3). */
function readImpedance(head: RawLine, record: RawLine, pair: number, raw: RawCase): Impedance {
  const { baseMva } = raw.file;
  const code = raw.code(head, 5, "CZ", 3);
  const label = ["1-2", "2-3", "3-1"][pair];
  const [first, second] = [record.number(3 * pair, `R${label}`, 0), record.number(3 * pair + 1, `X${label}`)];
  if (code === 1) return { r: first, x: second };
  const ownMva = ownBase(record, pair, raw);
  const r = code === 2 ? first : first / WATTS_PER_MW / ownMva;
  if (code === 3 && Math.abs(second) < r) {
    throw new LineFault(record.line, `the load loss R${label} needs more than the whole impedance X${label}.`);
  }
  const x = code === 2 ? second : Math.sign(second) * Math.sqrt(second ** 2 - r ** 2);
  return { r: (r * baseMva) / ownMva, x: (x * baseMva) / ownMva };
}

/** CM says whether it is on the system's base (1), or as no-load loss in watts and exciting current at NOMV1 (2). */
function readMagnetising(head: RawLine, impedances: RawLine, { nominal }: Winding, raw: RawCase): Admittance {
  const { baseMva } = raw.file;
  const [first, second] = [head.number(7, "MAG1", 0), head.number(8, "MAG2", 0)];
  if (raw.code(head, 6, "CM", 2) === 1) return { g: first, b: second };
  const g = first / WATTS_PER_MW / baseMva;
  const magnitude = (second * ownBase(impedances, 0, raw)) / baseMva;
  return scaled({ g, b: -Math.sqrt(Math.max(0, magnitude ** 2 - g ** 2)) }, 1 / nominal ** 2);
}

function ownBase(impedances: RawLine, pair: number, { file, grid }: RawCase): number {
  const mva = impedances.number(3 * pair + 2, "SBASE", file.baseMva);
  if (mva < 0) throw new LineFault(impedances.line, "a winding pair's SBASE must be above zero.");
  if (mva === 0) grid.warn(impedances.line, "a winding pair's SBASE is 0; the system's is taken.");
  return mva || file.baseMva;
}
