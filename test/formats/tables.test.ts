import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { afterAll, describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import { csvText } from "../../src/formats/tables/csvText.ts";
import { openReadings } from "../../src/formats/tables/openReadings.ts";
import { readSensors } from "../../src/formats/tables/readSensors.ts";
import type { TableOptions } from "../../src/formats/tables/tableOptions.ts";
import { readingsHeader, readingsRow, sensorsCsv } from "../../src/formats/tables/writeTables.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import { damaged, expectClearFault } from "./damage.ts";
import { about, faultsOf, MATPOWER_CASE } from "./samples.ts";

const folder = mkdtempSync(join(tmpdir(), "gridtruth-tables-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(content: string | Buffer) {
  writeFileSync(join(folder, "t.csv"), content);
  return join(folder, "t.csv");
}

const grid = readModel(MATPOWER_CASE);
const meter = (id: string): Sensor => ({ id, kind: "ACTIVE_POWER", bus: 1, branch: null, stdDev: 1, scale: 1 });
const SENSORS = [meter("Süd"), meter("P")];

/** Each scan as one line: its time, its values and its open branches. */
async function scansOf(content: string | Buffer, options: TableOptions = {}, sensors = SENSORS) {
  const source = await openReadings(saved(content), grid, sensors, options);
  const scans: string[] = [];
  for await (const { time, values, openBranches } of source.scans()) {
    scans.push(`${new Date(time).toISOString()} ${values.join()} [${openBranches.map((at) => grid.branches[at].id)}]`);
  }
  await source.close();
  expect(scans).toHaveLength(source.count);
  return scans;
}

const timesOf = async (times: string[], options: TableOptions = {}) =>
  (await scansOf(csvText([["time", "P"], ...times.map((time, at) => [time, at])]), options)).map((scan) =>
    scan.slice(0, 24),
  );

const SENSOR_TABLE = `id,kind,bus,branch,std_dev,scale,unit
V,VOLTAGE_MAGNITUDE,10,,0.55,,kV
I,current magnitude,7,2,1,,A
P,p,7.0,,500,-1,kw
Ä,VOLTAGE_ANGLE,30,,,,rad
`;

describe("a table of sensors", () => {
  it("turns units into scales, for readings and standard deviations alike", async () => {
    const perAmp = (Math.sqrt(3) * 110e3) / 100e6;
    expect((await readSensors(saved(SENSOR_TABLE), grid)).sensors).toEqual(
      about([
        { id: "V", kind: "VOLTAGE_MAGNITUDE", bus: 0, branch: null, stdDev: 0.005, scale: 1 / 110 },
        { id: "I", kind: "CURRENT_MAGNITUDE", bus: 1, branch: 1, stdDev: perAmp, scale: perAmp },
        { id: "P", kind: "ACTIVE_POWER", bus: 1, branch: null, stdDev: 0.5, scale: -0.001 },
        { id: "Ä", kind: "VOLTAGE_ANGLE", bus: 2, branch: null, stdDev: 0.18 / Math.PI, scale: 180 / Math.PI },
      ]),
    );
  });

  it("is the same with a title, another header, semicolons and decimal commas", async () => {
    const messy = `Meters; north\n\n${SENSOR_TABLE.replaceAll(",", " ; ").replaceAll(".", ",").replace("std_dev", "Std Dev")}`;
    const clean = await readSensors(saved(SENSOR_TABLE), grid);
    expect(await readSensors(saved(iconv.encode(messy, "utf16")), grid)).toEqual(clean);
  });

  it("reports all faults with their lines, and warns of a column that it does not use", async () => {
    const path = saved("id,kind,bus,branch,std_dev,unit\n\na,P,7,,,kV\nb,P,7,,inf\nc,P,30,1\nd,P,7,,0\nd,X,8");
    const faults = await faultsOf(() => readSensors(path, grid));
    expect(faults.map((fault) => /line (\d)/.exec(fault)?.[1]).join("")).toBe("3456777");
    expect(faults[2]).toBe(`${path} line 5: sensor "c" is on branch 1, which joins buses 10 and 7, not bus 30.`);
    expect((await readSensors(saved("id,kind,bus,std_dv\na,P,7,1"), grid)).warnings[0]).toMatch(/not used: "std_dv"/);
  });
});

const WIDE = `time,Süd,P,open_branches
2025-03-03T14:05:00Z,1.006,-1234.5,
2025-03-14T14:10:00Z,,0.25,1 3
`;
const LONG = `time,sensor,value,quality,open_branches
2025-03-03T14:05:00Z,Süd,1.006,good,
2025-03-03T14:05:00Z,P,-1234.5,192,none
2025-03-14T14:10:00Z,Süd,99,Bad,
2025-03-14T14:10:00Z,P,0.25,,1 3
`;
const EXPECTED = ["2025-03-03T14:05:00.000Z 1.006,-1234.5 []", "2025-03-14T14:10:00.000Z NaN,0.25 [1,3]"];

describe.each([
  ["wide", WIDE],
  ["long", LONG],
])("a %s table of readings", (_, clean) => {
  const [header, ...rows] = clean.trim().split("\n");
  it.each([
    ["as it is", clean],
    ["with a byte-order mark and Windows line ends", `\uFEFF${clean.replaceAll("\n", "\r\n")}`],
    ["with returns for line ends", clean.replaceAll("\n", "\r")],
    ["in UTF-16 with tabs", iconv.encode(clean.replaceAll(",", "\t"), "utf16")],
    ["in big-endian UTF-16 without a mark", iconv.encode(clean, "utf16be")],
    ["in Windows-1252", iconv.encode(clean, "windows-1252")],
    ["compressed", gzipSync(clean)],
    ["with semicolons and decimal commas", clean.replaceAll(",", ";").replaceAll(".", ",").replace("1234", "1.234")],
    ["in capitals, with padding", clean.toUpperCase().replaceAll(",", " , ")],
    ["with quotes, thousands and a typographic minus", clean.replace(/[^,\n]+/g, '"$&"').replace("-1234", "−1,234")],
    ["under a title, with empty rows", `Time,"14:05\nsharp"\nsep=,\n\n${clean.replaceAll("\n", "\n,,,\n")}`],
    ["with a column of remarks", [`${header},remarks`, ...rows.map((row) => `${row},checked`)].join("\n")],
    ["with row numbers", [`,${header}`, ...rows.map((row, at) => `${at},${row}`)].join("\n")],
    ["with date and time apart", clean.replace("time", "Date,Time (UTC)").replace(/T(\S{8})Z/g, ",$1")],
    ["newest first", [header, ...rows.toReversed()].join("\n")],
    ["joined to a copy of itself", clean + clean],
  ])("reads the same %s", async (_, content) => {
    expect(await scansOf(content)).toEqual(EXPECTED);
  });
});

describe("readings", () => {
  const one = (cell: string, options: TableOptions = {}, delimiter = ",") =>
    scansOf(`time,Süd,P\n2025-03-03T14:05:00Z,1,`.replaceAll(",", delimiter) + cell, options);

  it("leave the model's statuses standing where no column gives them", async () => {
    expect(await one("2")).toEqual(["2025-03-03T14:05:00.000Z 1,2 [3]"]);
  });

  it("may be missing in many words, but not in any word", async () => {
    for (const word of ["NaN", "Bad", "#N/A", "null", "I/O Timeout", "-"])
      expect((await one(word))[0]).toContain("1,NaN");
    expect((await faultsOf(() => one("12 MW")))[0]).toMatch(/line 2: the reading of sensor "P" is "12 MW".*--missing/);
    expect((await one("-9999", { missing: ["-9999"] }))[0]).toContain("1,NaN");
  });

  it("are not guessed at where a point may mark thousands", async () => {
    expect((await faultsOf(() => one("1.234", {}, ";")))[0]).toMatch(/line 2: .*--decimal/);
    expect((await one("1.234", { decimal: "comma" }, ";"))[0]).toContain("1,1234 ");
    expect((await faultsOf(() => one("1,5")))[0]).toMatch(/line 2: .*decimal comma needs quotation marks/);
  });

  it("are refused for a short row, an unknown sensor or branch, a contradiction and an open quote", async () => {
    const faults = await faultsOf(() =>
      scansOf(`${WIDE}2025-03-15T00:00Z,1\n2025-03-16T00:00Z,1,1,44\n2025-03-03T14:05:00Z,2,,\n"2025`),
    );
    expect(faults.map((fault) => fault.replace(/^.* line /, ""))).toEqual([
      "4: the header has 4 cells and this row 2.",
      '5: branch "44" is reported open, but the model does not have it.',
      expect.stringMatching(/^6: an earlier row has another value for sensor "Süd"/),
      expect.stringMatching(/^7: a quotation mark is not closed/),
    ]);
    const unknown = WIDE.replace(",P,", ",Q,");
    expect(await faultsOf(() => scansOf(unknown))).toEqual([expect.stringMatching(/line 1: .*"Q".*--ignore-unknown/)]);
    expect((await scansOf(unknown, { ignoreUnknown: true }))[0]).toContain("1.006,NaN");
  });

  it("are not thrown away where 0 may be the flag for good", async () => {
    const zeros =
      "time,sensor,value,quality\n2025-03-03T14:05Z,P,1,0\n2025-03-03T14:05Z,Süd,2,1\n2025-03-03T14:10Z,P,3,0";
    expect((await faultsOf(() => scansOf(zeros)))[0]).toMatch(/--good-quality/);
    expect((await scansOf(zeros, { goodQuality: ["0"] }))[0]).toContain("NaN,1");
  });

  it("that are stamped at different moments can be gathered into scans", async () => {
    const ragged = "time,sensor,value\n2025-03-03T14:04:59.8Z,P,1\n2025-03-03T14:05:01Z,Süd,2";
    expect(await scansOf(ragged, { roundTime: 60 })).toEqual(["2025-03-03T14:05:00.000Z 2,1 [3]"]);
  });

  it("give the same scans in any order of rows", async () => {
    const rows = [0, 1, 2, 3].flatMap((hour) =>
      SENSORS.map(({ id }, at) => `2025-03-03T0${hour}:00Z,${id},${hour + at / 2}`),
    );
    const expected = [0, 1, 2, 3].map((hour) => `2025-03-03T0${hour}:00:00.000Z ${hour},${hour + 0.5} [3]`);
    await fc.assert(
      fc.asyncProperty(fc.shuffledSubarray(rows, { minLength: rows.length }), async (shuffled) => {
        expect(await scansOf(["time,sensor,value", ...shuffled].join("\n"))).toEqual(expected);
      }),
      { numRuns: 20 },
    );
  });
});

describe("times", () => {
  it.each([
    "2025-03-14 15:05:00+01:00",
    "2025-03-14T09:05:00.000-0500",
    "2025-03-14 14:05 UTC",
    "2025/03/14 15:05:00 CET",
    "20250314T140500Z",
    "20250314150500",
    "14.03.2025 15:05",
    "14.3.25 15.05.00",
    "14/03/2025 15:05:00",
    "3/14/2025 3:05:00 PM",
    "14-Mar-25 15:05:00",
    "Fri, 14 Mar 2025 14:05:00 GMT",
    "March 14th, 2025 at 3:05 pm",
    "1741961100",
    "1741961100000",
    "45730.62847222",
  ])("are read from %s", async (time) => {
    expect(await timesOf([time], { timeZone: "Europe/Berlin" })).toEqual(["2025-03-14T14:05:00.000Z"]);
  });

  it.each(["2025-02-30 00:00Z", "2025-03-14 25:00Z", "2025-03-14 14:05 late", "14:05", "17", "2025-03-30 02:30"])(
    "are not read from %s",
    async (time) => {
      expect((await faultsOf(() => timesOf([time], { timeZone: "Europe/Berlin" })))[0]).toMatch(/line 2: the time /);
    },
  );

  it("need a zone, which is asked for once", async () => {
    const local = ["2025-03-14 15:05", "2025-03-14 15:10"];
    expect(await faultsOf(() => timesOf(local))).toEqual([
      expect.stringMatching(/line 2: .*no time zone.*--time-zone/),
    ]);
    expect((await faultsOf(() => timesOf(local, { timeZone: "CET" })))[0]).toMatch(/a place or an offset/);
    expect((await timesOf(local, { timeZone: "+05:30" }))[0]).toBe("2025-03-14T09:35:00.000Z");
  });

  it("take the order of day and month from a later row, or else ask for it", async () => {
    expect((await timesOf(["01/02/2025 00:00Z", "13/02/2025 00:00Z"]))[0]).toMatch(/^2025-02-01/);
    expect((await faultsOf(() => timesOf(["01/02/2025 00:00Z"])))[0]).toMatch(/line 2: .*--date-order dmy or mdy/);
    expect((await timesOf(["01/02/2025 00:00Z"], { dateOrder: "mdy" }))[0]).toMatch(/^2025-01-02/);
    expect((await faultsOf(() => timesOf(["13/02/2025 00:00Z", "02/14/2025 00:00Z"])))[0]).toMatch(/line 3: /);
  });

  it("follow the clock through the repeated hour, when told to", async () => {
    const night = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"].map((clock) => `2025-10-26 ${clock}`);
    const timeZone = "Europe/Berlin";
    expect((await faultsOf(() => timesOf(night, { timeZone })))[0]).toMatch(/line 3: .*--repeated-hour/);
    const times = await timesOf(night, { timeZone, repeatedHour: "in-order" });
    expect(times.map((time) => time.slice(11, 16))).toEqual(["23:30", "00:00", "00:30", "01:00", "01:30", "02:00"]);
    expect(await timesOf([night[1]], { timeZone, repeatedHour: "second" })).toEqual(["2025-10-26T01:00:00.000Z"]);
  });
});

describe("tables that are written", () => {
  it("hold no formula, and are read back as they were", async () => {
    const ids = ["=cmd|'/c calc'!A1", "+1", "-P", "@x", 'a,"b";c', "time"];
    const table = sensorsCsv(ids.map((id) => ({ id, kind: "ACTIVE_POWER", bus: "7", stdDev: 1, scale: -1 })));
    expect(table).not.toMatch(/^"?[=+\-@]/m);
    const { sensors } = await readSensors(saved(table), grid);
    expect(sensors).toEqual(ids.map((id) => ({ ...meter(id), scale: -1 })));
    const readings =
      readingsHeader(sensors) + readingsRow("2025-03-03T14:05:00Z", [-1, 1e-7, NaN, null, 1e21, 0.1], ["2"]);
    expect(await scansOf(readings, {}, [...sensors])).toEqual([
      "2025-03-03T14:05:00.000Z -1,1e-7,NaN,NaN,1e+21,0.1 [2]",
    ]);
  });
});

describe("a damaged table", () => {
  it.each([
    ["sensors", SENSOR_TABLE, (text: string) => readSensors(saved(text), grid)],
    ["wide readings", WIDE, scansOf],
    ["long readings", LONG, scansOf],
  ])("of %s is read, or refused with a line number", async (_, clean, read) => {
    await fc.assert(
      fc.asyncProperty(damaged(clean), async (text) => void (await read(text).catch(expectClearFault))),
      { numRuns: 100 },
    );
  });
});
