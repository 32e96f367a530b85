import { expect } from "vitest";
import { GridtruthError } from "../../src/grid/errors.ts";
import type { Grid } from "../../src/grid/grid.ts";

export const MATPOWER_CASE = `function mpc = three
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  10 3  0  0 0  0 1 1.02  0 110 1 1.1 0.9;
  7  1 50 20 1 -5 1 1    -3 110 1 1.1 0.9;
  30 2 10  0 0  0 1 1     0  20 1 1.1 0.9;
];
mpc.gen = [
  10  0 0 99 -99 1.02 100 1 99 0;
  30 25 5 99 -99 1.01 100 1 99 0;
];
mpc.branch = [
  10  7 0.01 0.1 0.04 0 0 0 0     0 1 -360 360;
  7  30 0    0.2 0    0 0 0 0.95 30 1 -360 360;
  10  7 0.02 0.2 0    0 0 0 0     0 0 -360 360;
];
`;

const SECTIONS =
  `bus load shunt generator branch switch:34 transformer area dc vsc correction multiTerminal multiSection
  zone transfer owner facts switchedShunt gne machine:33 substation:34`.split(/\s+/);

/** A RAW file with these lines in its sections. Unless others are given, its buses are of 220, 110 and 10 kV. */
export function rawFile(sections: Record<string, string>, revision = 33) {
  const given: Record<string, string> = { bus: "1,'A',220\n2,'B',110\n3,'C',10", ...sections };
  const body = SECTIONS.map((section) => section.split(":"))
    .filter(([, since = "0"]) => revision >= Number(since))
    .map(([name]) => `${given[name] ? `${given[name]}\n` : ""}0 / END OF ${name}\n`);
  const systemWide = revision >= 34 ? "GENERAL, THRSHZ=0.0001, PQBRAK=0.7\n0 / END OF SYSTEM-WIDE DATA\n" : "";
  return `0, 100.0, ${revision}, 0, 1, 50.0 / a comment\nA title, with 'a quote\n\n${systemWide}${body.join("")}Q\n`;
}

type Rows = Record<string, unknown>[];

/** A pandapower file with these tables. A row's index is its `index`, or else its position. */
export function pandapowerFile(fields: Record<string, unknown>) {
  const frame = (rows: Rows) => {
    const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) => column !== "index");
    const data = rows.map((row) => columns.map((column) => row[column] ?? null));
    const table = { columns, index: rows.map((row, position) => row.index ?? position), data };
    return { _module: "pandas.core.frame", _class: "DataFrame", _object: JSON.stringify(table), orient: "split" };
  };
  const entries = Object.entries({ version: "3.1.2", sn_mva: 100, f_hz: 50, ...fields });
  const net = Object.fromEntries(entries.map(([name, value]) => [name, Array.isArray(value) ? frame(value) : value]));
  return JSON.stringify({ _module: "pandapower.auxiliary", _class: "pandapowerNet", _object: net }, null, 2);
}

/** The lines of the message with which an input is refused. */
export async function faultsOf(read: () => unknown) {
  const error = await Promise.resolve()
    .then(read)
    .then(
      () => null,
      (thrown) => thrown,
    );
  expect(error).toBeInstanceOf(GridtruthError);
  expect(error.code).toBe("BAD_USER_INPUT");
  return (error as Error).message.split("\n");
}

/** The same value, with every number in it replaced by a match to nine decimals. */
export function about(expected: any): any {
  if (typeof expected === "number") return expect.closeTo(expected, 9);
  if (Array.isArray(expected)) return expected.map(about);
  if (typeof expected !== "object" || expected === null) return expected;
  return Object.fromEntries(Object.entries(expected).map(([name, value]) => [name, about(value)]));
}

export const idsOf = (items: readonly { id: string }[]) => items.map(({ id }) => id);

/** Each branch as "id: from to", with "open" after it if it is. */
export const wiringOf = ({ buses, branches }: Grid) =>
  branches.map(({ id, from, to, closed }) => `${id}: ${buses[from].id} ${buses[to].id}${closed ? "" : " open"}`);
