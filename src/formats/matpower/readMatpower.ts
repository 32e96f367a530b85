import { quoted } from "../../grid/checkText.ts";
import type { Grid } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { evenRating } from "../branchModel.ts";
import { GridBuilder } from "../GridBuilder.ts";
import { LineFault, LineFaults } from "../LineFaults.ts";
import { MODEL_FIELDS, readStatements, type CaseFile } from "./readStatements.ts";
import { sizeOf, type Cell } from "./Table.ts";

const BUS_TYPE = { PQ: 1, PV: 2, REFERENCE: 3, ISOLATED: 4 };

/** Costs, labels and the results of a solved case: none changes how power flows. */
const HARMLESS_FIELDS =
  /^(version|name|areas?|zones?|\w*cost\w*|gen(type|fuel)|\w+_(names?|geo|coords?)|reserves|if|softlims|success|et|iterations|f|[ANHlu]|Cw|fparm|z[0lu])(\.|$)/;

/** One row of a table, whose columns count from 1 as in MATPOWER's manual. */
class Row {
  readonly number: number;
  readonly line: number;
  private readonly cells: readonly Cell[];

  constructor(cells: readonly Cell[], number: number, line: number) {
    this.cells = cells;
    this.number = number;
    this.line = line;
  }

  get(column: number, name: string, omitted?: number): number {
    const cell = this.cells.at(column - 1) ?? omitted;
    if (cell === undefined) throw new LineFault(this.line, `the row ends before column ${column}, ${name}.`);
    if (typeof cell === "number" && Number.isFinite(cell)) return cell;
    throw new LineFault(this.line, `column ${column}, ${name}, is ${quoted(String(cell))} and not a finite number.`);
  }

  /** NaN if the row has none. */
  limit(column: number): number {
    const cell = this.cells.at(column - 1);
    return typeof cell === "number" ? cell : NaN;
  }
}

type RowReader = (row: Row, grid: GridBuilder) => void;

/** Gives `gen-2` for the second row of `gen` at a bus. */
type NextId = (table: string, bus: number) => string;

/** Reads a MATPOWER case file of version 1 or 2, with the switch and storage tables of PowerModels. */
export function readMatpower(text: string): Grid {
  const faults = new LineFaults();
  const file = readStatements(text, faults);
  const grid = new GridBuilder(faults.attempt(() => readBaseMva(file)) ?? 1);
  const busTypes: number[] = [];
  const eachRow = (name: string, read: RowReader): void => {
    const table = file.fields.get(name);
    if (table === undefined || table instanceof LineFault) return;
    table.rows.forEach((cells, index) => {
      faults.attempt(() => read(new Row(cells, index + 1, table.lines[index]), grid));
    });
  };

  for (const name of ["bus", "branch"]) {
    if (!file.fields.has(name)) faults.add(file.lastLine, `the file ends without the table mpc.${name}.`);
  }
  const names = busNames(file, grid);
  eachRow("bus", (row) => readBus(row, grid, busTypes, names.at(row.number - 1)));
  // Without its buses, every other row would only repeat that they are missing.
  if (busTypes.length === 0) return grid.finish(file.lastLine, faults);
  const nextId = countingIds();
  eachRow("gen", (row) => readGenerator(row, grid, busTypes, nextId));
  eachRow("branch", readBranch);
  eachRow("switch", readSwitch);
  eachRow("dcline", (row) => readDcLine(row, grid, nextId));
  eachRow("storage", (row) => readStorage(row, grid, nextId));

  const slack = busTypes.indexOf(BUS_TYPE.REFERENCE);
  if (!grid.hasGenerator && slack >= 0) grid.supply(file.lastLine, slack);
  for (const [name, value] of file.fields) {
    if (MODEL_FIELDS.includes(name) || HARMLESS_FIELDS.test(name)) continue;
    const line = value instanceof LineFault ? value.line : value.lines.at(0);
    if (line !== undefined) grid.warn(line, `mpc.${name} is not modelled; any equipment in it is left out.`);
  }
  return { ...grid.finish(file.lastLine, faults), branchIdsAreRows: true };
}

/** Counting within a bus keeps an id the same when rows for other buses come and go. */
function countingIds(): NextId {
  const counts = new Map<string, number>();
  return (table, bus) => {
    const count = (counts.get(`${table} ${bus}`) ?? 0) + 1;
    counts.set(`${table} ${bus}`, count);
    return `${table}-${count}`;
  };
}

function readBaseMva({ fields, lastLine }: CaseFile): number | undefined {
  const table = fields.get("baseMVA");
  if (table === undefined) throw new LineFault(lastLine, "the file ends without mpc.baseMVA.");
  if (table instanceof LineFault) return undefined;
  const base = sizeOf(table) === 1 ? table.rows[0][0] : NaN;
  if (typeof base === "number" && base > 0 && Number.isFinite(base)) return base;
  throw new LineFault(table.lines.at(0) ?? lastLine, "mpc.baseMVA must be one number above zero.");
}

function busNames({ fields }: CaseFile, grid: GridBuilder): string[] {
  const [table, buses] = [fields.get("bus_name"), fields.get("bus")];
  if (table === undefined || buses === undefined || buses instanceof LineFault) return [];
  const names = table instanceof LineFault ? [] : table.rows.flat().map(String);
  if (names.length === buses.rows.length) return names;
  const line = table instanceof LineFault ? table.line : (table.lines.at(0) ?? 1);
  grid.warn(line, "mpc.bus_name does not give one name for each bus; the names are left out.");
  return [];
}

function readBus(row: Row, grid: GridBuilder, busTypes: number[], name: string | undefined): void {
  const { baseMva } = grid;
  const number = row.get(1, "BUS_I");
  const type = row.get(2, "BUS_TYPE") || BUS_TYPE.PQ;
  if (row.get(2, "BUS_TYPE") === 0)
    grid.warn(row.line, `bus ${number} is of type 0; it is taken as a load bus, type 1.`);
  if (!Number.isSafeInteger(number) || number < 0) {
    throw new LineFault(row.line, `the bus number ${number} is not a whole number of zero or more.`);
  }
  const bus = grid.addBus(row.line, {
    id: String(number),
    name,
    baseKv: row.get(10, "BASE_KV", 0),
    isReference: type === BUS_TYPE.REFERENCE,
    isolated: type === BUS_TYPE.ISOLATED,
    storedMagnitude: row.get(8, "VM", 1),
    storedAngle: row.get(9, "VA", 0) / DEGREES_PER_RADIAN,
    highestVoltage: row.limit(12),
    lowestVoltage: row.limit(13),
  });
  busTypes[bus] = type;
  if (!Object.values(BUS_TYPE).includes(type)) {
    throw new LineFault(row.line, `bus ${number} is of type ${type}; the types are 1, 2, 3 and 4.`);
  }
  const sections = [{ g: row.get(5, "GS") / baseMva, b: row.get(6, "BS") / baseMva }];
  grid.addShunt(row.line, { id: String(number), bus, sections, steps: 1 });
  const [p, q] = [-row.get(3, "PD") / baseMva, -row.get(4, "QD") / baseMva];
  if (p !== 0 || q !== 0) grid.addInjector(row.line, { id: "load", kind: "LOAD", bus, p, q, voltageSetpoint: null });
}

function readGenerator(row: Row, grid: GridBuilder, busTypes: number[], nextId: NextId): void {
  const bus = grid.findBus(row.line, row.get(1, "GEN_BUS"), `generator ${row.number}`);
  const id = nextId("gen", bus);
  if (row.get(8, "GEN_STATUS") <= 0) return;
  grid.addInjector(row.line, {
    id,
    kind: "GENERATOR",
    bus,
    p: row.get(2, "PG") / grid.baseMva,
    q: row.get(3, "QG") / grid.baseMva,
    voltageSetpoint: busTypes[bus] === BUS_TYPE.PQ ? null : row.get(6, "VG"),
  });
}

function endsOf(row: Row, grid: GridBuilder, user: string): { from: number; to: number } {
  return {
    from: grid.findBus(row.line, row.get(1, "F_BUS"), user),
    to: grid.findBus(row.line, row.get(2, "T_BUS"), user),
  };
}

function readBranch(row: Row, grid: GridBuilder): void {
  const ratio = row.get(9, "TAP");
  const shift = row.get(10, "SHIFT") / DEGREES_PER_RADIAN;
  const charging = { g: 0, b: row.get(5, "BR_B") / 2 };
  grid.addBranch(row.line, {
    id: String(row.number),
    kind: ratio === 0 && shift === 0 ? "LINE" : "TRANSFORMER",
    ...endsOf(row, grid, `branch ${row.number}`),
    r: row.get(3, "BR_R"),
    x: row.get(4, "BR_X"),
    fromShunt: charging,
    toShunt: charging,
    tap: ratio === 0 ? 1 : ratio,
    shift,
    closed: row.get(11, "BR_STATUS") > 0,
    rating: evenRating("POWER", row.limit(6) / grid.baseMva),
  });
}

function readSwitch(row: Row, grid: GridBuilder): void {
  grid.addBranch(row.line, {
    id: `switch-${row.number}`,
    kind: "SWITCH",
    ...endsOf(row, grid, `switch ${row.number}`),
    closed: row.get(5, "state") > 0 && row.get(7, "status", 1) > 0,
    rating: evenRating("POWER", row.limit(6) / grid.baseMva),
  });
}

/** As in MATPOWER, each terminal holds its bus's voltage, and the power received follows from the loss terms. */
function readDcLine(row: Row, grid: GridBuilder, nextId: NextId): void {
  const { from, to } = endsOf(row, grid, `DC line ${row.number}`);
  const [fromId, toId] = [nextId("dcline", from), nextId("dcline", to)];
  if (row.get(3, "BR_STATUS") <= 0 || grid.isIsolated(from) || grid.isIsolated(to)) return;
  const sent = row.get(4, "PF");
  const received = sent - row.get(16, "LOSS0", sent - row.get(5, "PT")) - row.get(17, "LOSS1", 0) * sent;
  const terminal = (id: string, bus: number, mw: number, mvar: number, voltageSetpoint: number): void => {
    const [p, q] = [mw / grid.baseMva, mvar / grid.baseMva];
    grid.addInjector(row.line, { id, kind: "CONVERTER", bus, p, q, voltageSetpoint });
  };
  terminal(fromId, from, -sent, row.get(6, "QF"), row.get(8, "VF"));
  terminal(toId, to, received, row.get(7, "QT"), row.get(9, "VT"));
}

function readStorage(row: Row, grid: GridBuilder, nextId: NextId): void {
  const bus = grid.findBus(row.line, row.get(1, "storage_bus"), `storage unit ${row.number}`);
  const id = nextId("storage", bus);
  if (row.get(17, "status", 1) <= 0) return;
  const [p, q] = [-row.get(2, "ps") / grid.baseMva, -row.get(3, "qs") / grid.baseMva];
  grid.addInjector(row.line, { id, kind: "CONVERTER", bus, p, q, voltageSetpoint: null });
}
