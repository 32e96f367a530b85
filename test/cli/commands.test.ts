import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { GRIDTRUTH_BIN, serverEnvironment } from "../../bench/serverProcess.ts";
import { checkCommand } from "../../src/cli/check.ts";
import { estimateCommand } from "../../src/cli/estimate.ts";
import { exportCommand } from "../../src/cli/export.ts";
import { importCommand } from "../../src/cli/import.ts";
import { simulateCommand } from "../../src/cli/simulate.ts";
import { openModel } from "../../src/formats/openModel.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { createKey } from "../../src/store/apiKeys.ts";
import { sampleFiles, zipOf } from "../formats/cgmesSample.ts";
import { MATPOWER_CASE, pandapowerFile } from "../formats/samples.ts";
import { runCommand, scratchFolder } from "../support/processes.ts";
import { testServer } from "../support/server.ts";
import { rowsOf, runInProcess } from "./runInProcess.ts";

const folder = await scratchFolder();
const at = (name: string) => join(folder, name);
const textOf = (name: string) => readFileSync(at(name), "utf8");

function saved(name: string, text: string) {
  writeFileSync(at(name), text);
  return at(name);
}

const model = saved("north.m", writeMatpower(syntheticGrid(30)));
const files = [model, at("day/sensors.csv"), at("day/readings.csv")];
const SCANS = 63;

/** Abur and Gómez Expósito's three-bus example. At 1 kV and 1 MVA, ohms and MW are per unit. */
const TEXTBOOK = pandapowerFile({
  sn_mva: 1,
  bus: [1, 2, 3].map((index) => ({ index, vn_kv: 1 })),
  ext_grid: [{ bus: 1 }],
  line: [
    [1, 2, 0.01, 0.03],
    [1, 3, 0.02, 0.05],
    [2, 3, 0.03, 0.08],
  ].map(([from_bus, to_bus, r_ohm_per_km, x_ohm_per_km]) => ({
    from_bus,
    to_bus,
    r_ohm_per_km,
    x_ohm_per_km,
    length_km: 1,
  })),
  measurement: [
    ["v", "bus", 1, 1.006, 0.004],
    ["v", "bus", 2, 0.968, 0.004],
    ["p", "bus", 2, 0.501, 0.01],
    ["q", "bus", 2, 0.286, 0.01],
    ["p", "line", 0, 0.888, 0.008],
    ["q", "line", 0, 0.568, 0.008],
    ["p", "line", 1, 1.173, 0.008],
    ["q", "line", 1, 0.663, 0.008],
  ].map(([measurement_type, element_type, element, value, std_dev]) => ({
    measurement_type,
    element_type,
    element,
    value,
    std_dev,
    side: "from",
  })),
});

let estimated: Awaited<ReturnType<typeof runCommand>>;
let temporaryFolder: string;

beforeAll(async () => {
  await runInProcess(simulateCommand(), model, "--out", at("day"), "--ticks", `${SCANS}`);
  temporaryFolder = await scratchFolder();
  const outputs = ["--anomalies", at("found.csv"), "--branches", at("flows.csv")];
  estimated = await runCommand(["estimate", ...files, ...outputs], { TMPDIR: temporaryFolder });
});

describe("estimate", () => {
  it("gives back the simulated truth, with only CSV on standard output", () => {
    expect(estimated.code).toBe(0);
    expect(estimated.stdout).toMatch(/^time,bus,voltage_pu,angle_deg,/);
    const [rows, truth] = [rowsOf(estimated.stdout), rowsOf(textOf("day/truth.csv"))];
    expect(rows.map(({ time, bus }) => time + bus)).toEqual(truth.map(({ time, bus }) => time + bus));
    const beforeFaults = rows.slice(0, 60 * 30);
    const worst = (column: string) =>
      Math.max(...beforeFaults.map((row, index) => Math.abs(+row[column] - +truth[index][column])));
    expect(worst("voltage_pu")).toBeLessThan(0.005);
    expect(worst("angle_deg")).toBeLessThan(0.5);
  });

  it("finds each kind of planted fault at its time, and sums them up on standard error", () => {
    const kinds = (name: string) => [...new Set(rowsOf(textOf(name)).map(({ time, kind }) => `${time} ${kind}`))];
    expect(kinds("day/planted.csv")).toHaveLength(3);
    expect(kinds("found.csv")).toEqual(expect.arrayContaining(kinds("day/planted.csv")));
    const named = rowsOf(textOf("found.csv")).flatMap(({ sensors }) => sensors.split(" "));
    expect(named).toContain(rowsOf(textOf("day/planted.csv"))[0].sensors);
    expect(estimated.stderr).toMatch(/Estimated 63 scans: .*1 scan with injected false data/);
  });

  it("says which rows are reconstructed", () => {
    const attackTime = rowsOf(textOf("day/planted.csv")).find(({ kind }) => kind === "FALSE_DATA_INJECTION")!.time;
    for (const table of [estimated.stdout, textOf("flows.csv")]) {
      const marks = new Set(rowsOf(table).map(({ time, reconstructed }) => `${time === attackTime} ${reconstructed}`));
      expect(marks).toEqual(new Set(["false false", "true true"]));
    }
  });

  const leftBehind = () => readdirSync(temporaryFolder).filter((name) => !name.startsWith("tsx-"));

  it("leaves nothing behind", () => {
    expect(leftBehind()).toEqual([]);
  });

  const start = (...args: string[]) =>
    spawn(process.execPath, [GRIDTRUTH_BIN, "estimate", ...args], {
      env: serverEnvironment({ TMPDIR: temporaryFolder }),
    });

  it("leaves nothing behind when it is interrupted", async () => {
    const child = start(model, files[1], "-");
    child.stdin.end(textOf("day/readings.csv"));
    child.stderr.on("data", (text) => String(text).includes("Estimating") && child.kill("SIGINT"));
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expect(leftBehind()).toEqual([]);
  });

  it("needs only a model that holds its readings, and ends quietly if nobody reads its output", async () => {
    const child = start(saved("book.json", TEXTBOOK));
    child.stdout.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(leftBehind()).toEqual([]);
  });

  it("completes its files if nobody reads its output", async () => {
    const child = start(at("book.json"), "--json", "--anomalies", at("unread.json"));
    child.stdout.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(JSON.parse(textOf("unread.json"))).toEqual([]);
  });

  it("writes nothing, and exits with 2, if the last line of the readings is wrong", async () => {
    const broken = saved("broken.csv", `${textOf("day/readings.csv")}yesterday\n`);
    const { code, stdout, stderr } = await runCommand(["estimate", model, files[1], broken], {});
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(new RegExp(`^\\S*broken.csv line ${SCANS + 2}: [^\\n]*\\n$`));
  });

  it("says what is missing, and does not write over its input", async () => {
    await expect(runInProcess(estimateCommand(), model)).rejects.toThrow(/holds no readings/);
    await expect(runInProcess(estimateCommand(), at("nowhere.m"))).rejects.toThrow(/nowhere.m: there is no such file/);
    await expect(runInProcess(estimateCommand(), ...files, "--anomalies", `${folder}/day/../north.m`)).rejects.toThrow(
      /already uses/,
    );
    expect(textOf("north.m")).toMatch(/^function/);
  });
});

describe("simulate", () => {
  it("repeats itself for a seed, and replaces files only when told to", async () => {
    const simulate = (...more: string[]) =>
      runInProcess(simulateCommand(), model, "-o", at("short"), "--ticks", "3", "--faults", "none", ...more);
    await simulate();
    expect(textOf("day/readings.csv").startsWith(textOf("short/readings.csv"))).toBe(true);
    expect(rowsOf(textOf("short/planted.csv"))).toEqual([]);
    await expect(simulate("--seed", "2")).rejects.toThrow(/--force/);
    await simulate("--seed", "2", "--force");
    expect(textOf("day/readings.csv").startsWith(textOf("short/readings.csv"))).toBe(false);
  });

  it("gives meters on a load and a generator of one bus their own powers", async () => {
    const table = saved("both.csv", "id,kind,bus,appliance\nL,P,30,load\nG,P,30,gen-1\nBus,P,30");
    const flags = ["--sensors", table, "--ticks", "1", "--faults", "none", "-o", at("both")];
    await runInProcess(simulateCommand(), saved("both.m", MATPOWER_CASE), ...flags);
    const [{ L, G, Bus }] = rowsOf(textOf("both/readings.csv"));
    expect([Math.sign(+L), Math.sign(+G), +L + +G]).toEqual([-1, 1, expect.closeTo(+Bus, -0.2)]);
  });

  it("leaves no files for a model whose power flow has no solution", async () => {
    const overloaded = saved("overloaded.m", MATPOWER_CASE.replace("50 20", "50000 20"));
    await expect(runInProcess(simulateCommand(), overloaded, "-o", at("none"))).rejects.toThrow(/does not converge/);
    expect(existsSync(at("none/readings.csv"))).toBe(false);
  });
});

describe("check", () => {
  const small = saved("small.m", MATPOWER_CASE);
  const nearEnd = "id,kind,bus,branch\nV,V,10\nV7,V,7\nP,P,10,1\nQ,Q,10,1\n";

  it("names the buses that the sensors cannot see, and exits with 3", async () => {
    const { code, stdout } = await runInProcess(checkCommand(), small, saved("few.csv", nearEnd));
    expect(code).toBe(3);
    expect(stdout).toContain("3 branches: 2 lines, 1 transformer, 0 switches.");
    expect(stdout).toContain("Unobservable buses: 30.");
  });

  it("warns of a meter on one appliance of a bus whose other has none", async () => {
    const table = saved("lone.csv", "id,kind,bus,appliance\nV,V,10\nP30,P,30,gen-1");
    expect((await runInProcess(checkCommand(), small, table)).stderr).toMatch(
      /not used: "P30".*bus 30, "load" has none/,
    );
  });

  it("takes CGMES as several files, a folder or a zip, before a table that goes by names", async () => {
    mkdirSync(at("cgmes"));
    const parts = Object.entries(sampleFiles()).map(([name, xml]) => saved(`cgmes/${name}`, xml));
    writeFileSync(at("cgmes.zip"), await zipOf(sampleFiles()));
    const { injectors } = (await openModel(parts)).grid;
    const load = injectors.find(({ kind }) => kind === "LOAD")!;
    const table = saved("named.csv", `id,kind,bus,appliance\nP,P,low,${load.name}\nV,V,Smith & Søn`);
    const reports = [];
    for (const paths of [parts, [at("cgmes")], [at("cgmes.zip")]]) {
      reports.push((await runInProcess(checkCommand(), ...paths, table)).stdout);
    }
    expect(reports).toEqual(new Array(3).fill(reports[0]));
    expect(reports[0]).toContain("border (Border)");
    await expect(runInProcess(checkCommand(), parts[0], table, parts[1])).rejects.toThrow(/too many arguments/);
  });

  it("advises which sensors to secure, and asks for no more once they are", async () => {
    const [north, table] = ["examples/north/north.m", "examples/north/sensors.csv"];
    const { securing } = JSON.parse((await runInProcess(checkCommand(), north, table, "--json")).stdout);
    expect(securing.sensors.length).toBeGreaterThan(1);
    const rows = readFileSync(table, "utf8").trim().split("\n");
    const marked = rows.map((row, at) => `${row},${at ? securing.sensors.includes(row.split(",")[0]) : "secured"}`);
    const { stdout } = await runInProcess(checkCommand(), north, saved("secured.csv", marked.join("\n")));
    expect(stdout).toMatch(/Attacks: The secured sensors reveal an attack that hides or invents about [\d.]+%/);
  });

  it("warns of a power flow at a voltage that no grid has", async () => {
    const absurd = saved(
      "absurd.m",
      readFileSync("examples/north/north.m", "utf8").replaceAll("120 0 0 1 0", "120 0 0 0.6 0"),
    );
    const { code, stdout } = await runInProcess(checkCommand(), absurd, "--strict");
    expect([code, stdout]).toEqual([
      3,
      expect.stringMatching(/Warning: The power flow has bus 4 at 1\.\d+ pu, and 2 more/),
    ]);
  });

  it("names the sensors that alone determine the end of a feeder as critical", async () => {
    const sensors = saved("enough.csv", `${nearEnd}P7,P,7,1\nP30,P,30\nQ30,Q,30`);
    const { code, stdout } = await runInProcess(checkCommand(), small, sensors, "--json");
    expect(code).toBe(0);
    expect(JSON.parse(stdout).observability).toMatchObject({
      unobservableBuses: [],
      criticalSensors: ["P30", "Q30"],
      degreesOfFreedom: 2,
    });
    expect((await runInProcess(checkCommand(), small, sensors, "--strict")).code).toBe(3);
  });
});

describe("import and export", () => {
  let server: Awaited<ReturnType<typeof testServer>>;
  let access: string[];
  beforeAll(async () => {
    server = await testServer({ requireKeys: true });
    const { key } = await createKey(server.database, { role: "admin", gridId: null, name: null });
    access = ["--url", server.url, "--key", key];
  });
  const send = (...args: string[]) => runInProcess(importCommand(), ...args, ...access);

  it("resumes where an earlier import stopped, and exports what estimate gives", async () => {
    const firstPart = saved("part.csv", textOf("day/readings.csv").split("\n").slice(0, 21).join("\n"));
    expect((await send(model, files[1], firstPart)).stderr).toMatch(/Created grid "north".*Imported 20 scans/s);
    expect((await send(...files, "--resume")).stderr).toMatch(/^Skipped 20 scans.*\nImported 43 scans/);
    expect((await send(...files)).stderr).toMatch(/^Imported 63 scans/);

    const outputs = ["anomalies", "branches", "sensors", "readings"].flatMap((name) => [
      `--${name}`,
      at(`${name}.out`),
    ]);
    const exported = await runInProcess(exportCommand(), "north", ...access, ...outputs, "--strict");
    expect(exported.code).toBe(3);
    expect(exported.stdout).toBe(estimated.stdout);
    expect(textOf("anomalies.out")).toBe(textOf("found.csv"));
    expect(textOf("branches.out")).toBe(textOf("flows.csv"));
    expect(textOf("sensors.out")).toBe(textOf("day/sensors.csv"));
    expect(textOf("readings.out")).toBe(textOf("day/readings.csv"));

    const period = ["--from", "2025-03-03T05:00:00Z", "--to", "2025-03-03T05:05:00Z"];
    const { stdout } = await runInProcess(
      exportCommand(),
      "north",
      ...access,
      ...period,
      "--anomalies",
      at("found.json"),
    );
    expect(rowsOf(stdout)).toHaveLength(30);
    expect(JSON.parse(textOf("found.json"))[0]).toMatchObject({ time: "2025-03-03T05:00:00.000Z", kind: "BAD_DATA" });
  });

  it("gives the textbook's answer from a pandapower file's own measurements, as JSON", async () => {
    await send(saved("book.json", TEXTBOOK));
    const { stdout, code } = await runInProcess(exportCommand(), "book", ...access, "--json", "--strict");
    const { buses, ticks, summary } = JSON.parse(stdout);
    expect([code, buses, summary.scans, ticks[0].anomalies]).toEqual([0, ["1", "2", "3"], 1, []]);
    expect(ticks[0].estimate.voltageMagnitudes).toEqual([0.99963, 0.97416, 0.94389].map((pu) => expect.closeTo(pu, 5)));
    expect(ticks[0].estimate.voltageAngles).toEqual([0, -1.2475, -2.7457].map((degrees) => expect.closeTo(degrees, 4)));
  });

  it("exports taps, banks, loading and violations, with names, and gives suspect readings back", async () => {
    const north = (name: string) => readFileSync(`examples/north/${name}`, "utf8");
    const [header, first] = north("history.csv").split("\n");
    const weak = saved("weak.m", north("north.m").replace("0.045 0.070 200", "0.045 0.070 80"));
    const readings = saved("first.csv", `${header}\n${first.replace(",228.3,", ",228.3?,")}`);
    await send(weak, "examples/north/sensors.csv", readings, "--time-zone", "UTC");
    const tables = ["branches", "taps", "shunts", "violations", "readings"];
    const flags = tables.flatMap((name) => [`--${name}`, at(`weak-${name}.csv`)]);
    const { stdout, stderr } = await runInProcess(exportCommand(), "weak", ...access, ...flags);
    const [branches, taps, shunts, violations, sent] = tables.map((name) => rowsOf(textOf(`weak-${name}.csv`)));

    // The meters at that end of line 2 read 228.3 kV, 86.6 MW and 20.4 Mvar.
    const mva = Math.hypot(86.6, 20.4);
    expect(rowsOf(stdout)[0]).toMatchObject({ name: "Alder 220", reconstructed: "false" });
    expect(+rowsOf(stdout)[0].voltage_kv).toBeCloseTo(228.3, -0.5);
    expect(+branches[1].loading_percent).toBeCloseTo((100 * mva) / 80, -0.8);
    expect(+branches[1].from_amperes).toBeCloseTo((1000 * mva) / (Math.sqrt(3) * 228.3), -1.2);
    expect(taps.map(({ branch }) => branch)).toEqual(["4", "5"]);
    expect([taps[0].position, taps[0].ratio, shunts[0].shunt, shunts[0].steps]).toEqual(["0", "1", "5", "1"]);
    expect(violations).toMatchObject([{ kind: "OVERLOAD", branch: "2", bus: "" }]);
    expect(stderr).toMatch(/Limits are passed in 1 scan.*Branch 2 /);
    expect(sent[0]).toMatchObject({ "ALDER.220.KV": "228.3?", "BIRCH.L3.CB": "1" });
  });

  it("stops where the server holds another model, sensor, setting or reading", async () => {
    const small = [saved("south.m", MATPOWER_CASE), saved("v.csv", "id,kind,bus\nV,V,10")];
    const reading = (value: number) => saved("r.csv", `time,V\n2025-03-03T00:00:00Z,${value}`);
    await send(...small, reading(1));
    const conflict = (message: RegExp) => ({ code: "CONFLICT", message: expect.stringMatching(message) });
    await expect(send(...small, reading(1.01))).rejects.toMatchObject(conflict(/2025-03-03/));
    await expect(send(model, "--grid", "south")).rejects.toMatchObject(conflict(/other buses/));
    await expect(send(...small, "--method", "paper")).rejects.toMatchObject(conflict(/method/));
    await expect(send(small[0], saved("v.csv", "id,kind,bus\nV,V,7"))).rejects.toMatchObject(conflict(/sensor "V"/));
  });

  it("says so when a key, a grid or the server is missing", async () => {
    await expect(runInProcess(importCommand(), model, "--url", server.url)).rejects.toThrow(/--key/);
    await expect(runInProcess(exportCommand(), "west", ...access)).rejects.toThrow(/no grid "west"/);
    const other = createServer((request, response) =>
      request.url === "/graphql" ? response.end("hello") : response.destroy(),
    );
    await new Promise<void>((resolve) => other.listen(0, "127.0.0.1", resolve));
    const url = `http://127.0.0.1:${(other.address() as any).port}`;
    await expect(runInProcess(exportCommand(), "north", "--url", url)).rejects.toThrow(/no GraphQL answer/);
    await expect(runInProcess(exportCommand(), "north", "--url", `${url}/gone`)).rejects.toThrow(/does not answer/);
    other.close().closeAllConnections();
  });
});

it.each([estimateCommand, checkCommand, simulateCommand, importCommand, exportCommand])(
  "%o has help with an example",
  (make) => {
    let help = "";
    const command = make().configureOutput({ writeOut: (text) => (help += text) });
    command.outputHelp();
    expect(help).toMatch(new RegExp(`Exit code.*Examples?:\\n  gridtruth ${command.name()} `, "s"));
  },
);
