import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import { openReadings } from "../../src/formats/tables/openReadings.ts";
import { readSensors } from "../../src/formats/tables/readSensors.ts";
import { readSources } from "../../src/formats/tables/readSources.ts";
import type { TableOptions } from "../../src/formats/tables/tableOptions.ts";
import { readingsHeader, readingsRow, sensorsCsv } from "../../src/formats/tables/writeTables.ts";
import { toSensorInput } from "../../src/grid/inputs.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import { faultsOf } from "./samples.ts";
import { workbook } from "./workbook.ts";

const folder = mkdtempSync(join(tmpdir(), "gridtruth-historians-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(content: string | Buffer) {
  writeFileSync(join(folder, "t"), content);
  return join(folder, "t");
}

const grid = readModel(`mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 200 1 1.1 0.9; 2 1 50 30 0 10 1 1 0 200 1 1.1 0.9];
mpc.gen = [1 0 0 300 -300 1 100 1 300 0];
mpc.branch = [1 2 0.01 0.03 0 100 0 0 0 0 1; 1 2 0.02 0.05 0 100 0 0 0.98 0 1];`);

const sensorsIn = async (table: string | Buffer, options = {}) =>
  (await readSensors(saved(table), grid, options)).sensors;
const METERS = await sensorsIn("id,kind,bus\nP,P,2\nQ,Q,2\nV,V,1");

/** Each scan as its time of day and its values, of which a suspect one has a question mark. */
async function read(content: string | Buffer, options: TableOptions = {}, sensors: readonly Sensor[] = METERS) {
  const text = typeof content === "string" ? content.replace(/@(\d\d:\d\d)/g, "14-Mar-25 $1:00") : content;
  const source = await openReadings(saved(text), grid, sensors, { timeZone: "UTC", ...options });
  const scans: string[] = [];
  for await (const { time, values, suspect } of source.scans()) {
    const cells = Array.from(
      values,
      (value, at) => `${Number.isNaN(value) ? "-" : value}${suspect?.includes(at) ? "?" : ""}`,
    );
    scans.push([new Date(time).toISOString().slice(11, 16), ...cells].join(" "));
  }
  await source.close();
  return { scans, warnings: source.warnings.join("\n") };
}

describe("a value keeps its own time", () => {
  it.each([
    ["under repeated headings", "Timestamp,P,Timestamp,Q,Timestamp,V\n@14:05,1,@14:05,2,@18:00,3"],
    ["under headings that a data frame numbered", "Time,P,Time.1,Q,Time.2,V\n@14:05,1,@14:05,2,@18:00,3"],
    ["under blank headings", ",P,,Q,,V\n@14:05,1,@14:05,2,@18:00,3"],
    ["under headings in another language", "Zeit,P,Zeit,Q,Zeit,V\n@14:05,1,@14:05,2,@18:00,3"],
    ["as a spreadsheet's serial day", ",P,,Q,,V\n45730.58680556,1,45730.58680556,2,45730.75,3"],
    ["in a column named after it", "time,V time,P,Q,V\n@14:05,@18:00,1,2,3"],
    ["in a column to its right", "P,time,Q,time,V,time\n1,@14:05,2,@14:05,3,@18:00"],
    ["where a few sensors share each time", "time,P,Q,time,V\n@14:05,1,2,@18:00,3"],
    ["with its date apart", "date,time,P,Q,date,time,V\n2025-03-14,14:05,1,2,2025-03-14,18:00,3"],
    ["in columns of different lengths", ",P,,Q,,V\n@14:05,1,@14:05,2,@14:05,Bad\n,,,,@18:00,3\n@14:05,1"],
  ])("%s", async (_, table) => {
    expect((await read(table)).scans).toEqual(["14:05 1 2 -", "18:00 - - 3"]);
  });

  it("and not the time at which the file was made", async () => {
    expect((await read("time,P,Q,V,exported\n@14:05,1,2,3,@18:00")).scans).toEqual(["14:05 1 2 3"]);
  });

  it("where the corner of the table is blank", async () => {
    expect((await read(",P,Q,V\n@14:05,1,2,3")).scans).toEqual(["14:05 1 2 3"]);
    expect((await read("P,Q,V,\n1,2,3,@14:05")).scans).toEqual(["14:05 1 2 3"]);
    expect((await read(",tag,value\n@14:05,Q,2")).scans).toEqual(["14:05 - 2 -"]);
  });
});

describe("a quality flag", () => {
  it.each([
    ["named after its sensor", "time,P,P quality,Q,V,Q.Status\n@14:05,0,Bad,2,3,uncertain", "- 2? 3"],
    ["beside each value", "time,P,Quality,Q,Quality,V,Quality\n@14:05,1,192,2,64,3,192", "1 2? 3"],
    ["beside one value", "time,P,Q,quality,V\n@14:05,1,2,bad,3", "1 - 3"],
    ["for the whole row", "time,P,Q,V,quality\n@14:05,1,2,3,suspect", "1? 2? 3?"],
    ["that says yes for a doubt", "time,P,P Questionable,Q,Q Questionable,V\n@14:05,1,True,2,False,3", "1? 2 3"],
    ["in a long table", "time,tag,value,quality\n@14:05,P,1,bad\n@14:05,Q,2,Suspect\n@14:05,V,3,", "- 2? 3"],
    ["unless it is a remark", "time,P,Q,V,status\n@14:05,1,2,3,checked", "1 2 3"],
  ])("counts %s", async (_, table, values) => {
    expect((await read(table)).scans).toEqual([`14:05 ${values}`]);
  });

  it("stays with its reading when rows are sorted, and when a table is written", async () => {
    const rows = readingsRow("@14:10", [-1, 2, NaN], [], [0, 2]) + readingsRow("@14:05", [1, 2, 3], [], [1]);
    expect((await read((readingsHeader(METERS) + rows).replaceAll("'@", "@"))).scans).toEqual([
      "14:05 1 2? 3",
      "14:10 -1? 2 -",
    ]);
  });
});

it.each(["Out of Serv", "Arc Off-line", "Unit Down", "[-11059] No Good Data For Calculation", "Comm Fail"])(
  "takes %s for no reading",
  async (word) => {
    expect((await read(`time,P,Q,V\n@14:05,${word},2,3`)).scans).toEqual(["14:05 - 2 3"]);
  },
);

describe("units", () => {
  it.each([
    ["a row", "time,P,Q,V\n,kW,Mvar,kV\n@14:05,1000,2,600"],
    ["the headings", "time,P (kW),Q [MVAr],V (kV)\n@14:05,1000,2,600"],
    ["a column", "time,tag,value,unit\n@14:05,P,1000,kW\n@14:05,Q,2,\n@14:05,V,600,kV"],
  ])("in %s are applied", async (_, table) => {
    const { scans, warnings } = await read(table);
    expect(scans).toEqual(["14:05 1 2 3"]);
    expect(warnings).toMatch(/converted.*"P", "V"/);
  });

  it("may all be a dash", async () => {
    expect((await read("time,P,Q,V\n,-,-,-\n@14:05,1,2,3")).scans).toEqual(["14:05 1 2 3"]);
  });

  it("are not applied twice where the sensor has them too", async () => {
    const sensors = await sensorsIn("id,kind,bus,scale,unit\nP,P,2,-1,kW\nQ,Q,2,,kvar\nV,V,1,1.02,kV");
    const { scans, warnings } = await read("time,P,Q,V\n,kW,Mvar,kV\n@14:05,1000,2,200", {}, sensors);
    expect(scans).toEqual(["14:05 1000 2000 200"]);
    expect(warnings).toMatch(/cannot be checked.*"V"/);
  });

  it("of another quantity are refused", async () => {
    expect(await faultsOf(() => read("time,P,Q,V\n,kV,Mvar,pu\n@14:05,1,2,3\n@14:10,1,2,3"))).toEqual([
      expect.stringMatching(/sensor "P" is given in "kV", which is no unit of ACTIVE_POWER/),
    ]);
  });
});

describe("a table of changes", () => {
  const CHANGES = "time,tag,value\n@14:05,P,1\n@14:05,Q,2?\n@14:05,V,3\n@14:10,P,4\n@14:15,V,Bad\n@14:20,V,5";

  it("names the flag that makes its values hold", async () => {
    const { scans, warnings } = await read(CHANGES);
    expect(scans[1]).toBe("14:10 4 - -");
    expect(warnings).toMatch(/3 of the 4 times lack most.*--hold/);
  });

  it("keeps a value until the next, or until the table says that there is none", async () => {
    expect(await read(CHANGES, { hold: true })).toEqual({
      scans: ["14:05 1 2? 3", "14:10 4 2? 3", "14:15 4 2? -", "14:20 4 2? 5"],
      warnings: "",
    });
    expect((await read("time,P,Q,V\n@14:05,1,2,3\n@14:10,,NaN,4", { hold: true })).scans[1]).toBe("14:10 1 - 4");
  });

  it("lets a value grow too old", async () => {
    expect((await read(CHANGES, { holdFor: 600 })).scans.slice(2)).toEqual(["14:15 4 2? -", "14:20 4 - 5"]);
  });
});

describe("positions and statuses", async () => {
  const TABLE = `id,kind,bus,branch,secured,source
CB,breaker status,,1,,iec104://rtu:2404/1/7
T,tap,2,2,no,
C,SHUNT_STEPS,2,,,
P,P,2,,yes,`;
  const sensors = await sensorsIn(TABLE);

  it("are sensors like any other, and are written as they were read", async () => {
    expect(sensors).toMatchObject([
      { kind: "BREAKER_STATUS", bus: 0, branch: 0 },
      { kind: "TAP_POSITION", branch: 1 },
      { kind: "SHUNT_STEPS", shunt: 0 },
      { secured: true },
    ]);
    expect(await sensorsIn(sensorsCsv(sensors.map((sensor) => toSensorInput(grid, sensor))))).toEqual(sensors);
    expect((await readSources(saved(TABLE))).sources).toMatchObject([
      { id: "CB", kind: "BREAKER_STATUS", source: "iec104://rtu:2404/1/7", line: 2 },
    ]);
  });

  it("may be words", async () => {
    const table = "time,CB,T,C,P\n@14:05,CLOSED,-2,On,1\n@14:10,Open,3,OFF,1\n@14:15,Intermediate,,1,1";
    expect((await read(table, {}, sensors)).scans).toEqual(["14:05 1 -2 1 1", "14:10 0 3 0 1", "14:15 - - 1 1"]);
  });

  it("stand until they change where each reading has its own row", async () => {
    const table = "time,tag,value\n@14:05,CB,OPEN\n@14:05,P,1\n@14:10,T,2";
    expect((await read(table, {}, sensors)).scans).toEqual(["14:05 0 - - 1", "14:10 0 2 - -"]);
  });

  it("are not guessed from a double point, nor dropped for want of a sensor", async () => {
    expect((await faultsOf(() => read("time,CB\n@14:05,2", {}, sensors)))[0]).toMatch(/a status is 1 or CLOSED/);
    expect((await faultsOf(() => read("time,P,CB\n@14:05,1,OPEN")))[0]).toMatch(/no sensor "CB"/);
  });
});

describe("a workbook", () => {
  const day = (serial: number) => ({ date: serial });
  const MARCH = [["March"], [], ["time", "P", "Q", "V"], [day(45730.58680555555), 1.234, "2,5", 3]];

  it("gives its dates and numbers, from the sheet that has the table", async () => {
    const book = workbook({
      notes: [["nothing"]],
      meters: [
        ["id", "kind", "bus"],
        ["P", "P", 2],
      ],
      march: MARCH,
    });
    expect((await read(book)).scans).toEqual(["14:05 1.234 2.5 3"]);
  });

  it("is not read in part where several sheets have readings", async () => {
    const book = workbook({
      march: MARCH,
      april: [
        ["date", "time", "P"],
        [day(45750), day(0.75), 7],
      ],
    });
    await expect(read(book)).rejects.toThrow(/"march", "april". Name one with --sheets/);
    expect((await read(book, { sheets: ["April"] })).scans).toEqual(["18:00 7 - -"]);
  });

  it("that is cut short is refused", async () => {
    await expect(read(workbook({ march: MARCH }).subarray(0, 300))).rejects.toThrow(/no sound .xlsx workbook/);
  });
});

it.each([",", ";", '"\n",'])("refuses a row of millions of cells like %j without building it", async (cell) => {
  for (const above of ["", "time,P\n"]) {
    await expect(read(above + cell.repeat(2_000_000))).rejects.toMatchObject({ code: "TOO_LARGE" });
  }
});

it("gives back any id that it has written", async () => {
  const piece = fc.constantFrom(
    "'",
    " ",
    "\t",
    "\r",
    "\n",
    '"',
    "=",
    "-",
    "#",
    ",",
    ";",
    "7",
    "a",
    "A",
    "time",
    "open_branches",
    " quality",
  );
  const id = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(""));
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(
        id.filter((text) => text.trim() !== ""),
        { minLength: 1, maxLength: 12 },
      ),
      async (ids) => {
        const sensors = await sensorsIn(sensorsCsv(ids.map((id) => ({ id, kind: "ACTIVE_POWER", bus: "2" }))));
        expect(sensors.map(({ id }) => id)).toEqual(ids);
        const table = readingsHeader(sensors) + readingsRow("2025-03-14T14:05:00Z", ids.keys(), []);
        expect((await read(table, {}, sensors)).scans).toEqual([["14:05", ...ids.keys()].join(" ")]);
      },
    ),
    { numRuns: 40 },
  );
});
