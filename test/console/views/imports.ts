import { createHash } from "node:crypto";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { importCommand } from "../../../src/cli/import.ts";
import { readingsHeader, readingsRow, sensorsCsv } from "../../../src/formats/tables/writeTables.ts";
import { toSensorInput } from "../../../src/grid/inputs.ts";
import { controlRoomMeters } from "../../../src/simulation/meters/controlRoomMeters.ts";
import { scenario } from "../../../src/simulation/scenario.ts";
import { equipment, readFiles, sampleFiles, type Thing, zipOf } from "../../formats/cgmesSample.ts";
import { cleanScans, model, sensorInputs, sensors } from "../../support/sampleGrid.ts";
import { testServer } from "../../support/server.ts";
import { button, find, link, region, rowsOf, shownTime, soon, textOf, visit } from "../browser.ts";
import { browser, open, stored } from "../desk.ts";
import { labelsOn, marksOn, pictureOn, pointAt } from "../picture.ts";

const MRID = /[\da-f]{8}-[\da-f]{4}-/;

const mridOf = (id: string) =>
  createHash("sha1")
    .update(id)
    .digest("hex")
    .replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");

/** The sample's Quay, and a line to Hilltop in its north-east. Every id is an mRID, as in a real model. */
function cgmesFiles(lineOhms: number, more: Thing[] = []) {
  const EQ: Thing[] = [
    ["Substation", "hill", { name: "Hilltop" }],
    ["VoltageLevel", "upper", { Substation: "#hill", BaseVoltage: "#kv100" }],
    ["ConnectivityNode", "gantry", { name: "Gantry", ConnectivityNodeContainer: "#upper" }],
    ["ConnectivityNode", "main", { name: "Main bar", ConnectivityNodeContainer: "#upper" }],
    ["ConnectivityNode", "spare", { name: "Spare bar", ConnectivityNodeContainer: "#upper" }],
    ...equipment("ACLineSegment", "climb", ["low", "gantry"], { name: "Hill line", r: 1, x: lineOhms }),
    ...equipment("Breaker", "incomer", ["gantry", "main"], { name: "Incomer" }),
    ...equipment("Breaker", "coupler", ["main", "spare"], { name: "Coupler" }),
    ...equipment("ConformLoad", "mill", ["main"], { name: "Sawmill" }),
    ...more,
  ];
  const SSH: Thing[] = [
    ["Breaker", "incomer", { open: false }],
    ["Breaker", "coupler", { open: true }],
    ["EnergyConsumer", "mill", { p: 20, q: 4 }],
  ];
  const GL = Object.entries({ quay: [4.3, 50.8], hill: [4.5, 51.1] }).flatMap(
    ([site, [xPosition, yPosition]]): Thing[] => [
      ["Location", `at-${site}`, { PowerSystemResources: `#${site}` }],
      ["PositionPoint", `spot-${site}`, { Location: `#at-${site}`, xPosition, yPosition }],
    ],
  );
  return Object.fromEntries(
    Object.entries(sampleFiles({ EQ, SSH, GL })).map(([name, text]) => [
      `coast_${name}`,
      text.replace(/(?<=["#]_)[\w.-]+(?=")/g, mridOf),
    ]),
  );
}

function choose(page: Page, slot: string, files: Record<string, string | Buffer>) {
  const chosen = Object.entries(files).map(([name, content]) => ({ name, mimeType: "", buffer: Buffer.from(content) }));
  return page
    .getByRole("group", { name: slot })
    .getByLabel(/^Choose (files|a file)/)
    .setInputFiles(chosen);
}

export function imports() {
  it("shows how to begin, names a dropped file's fault, and imports the mended file", async () => {
    const scans = cleanScans(4);
    const page = await visit(browser, (await testServer()).url);
    await page.getByText("npm run demo").waitFor();
    const drop = async (files: Record<string, string>) => {
      const dataTransfer = await page.evaluateHandle((texts) => {
        const transfer = new (globalThis as any).DataTransfer();
        for (const [name, text] of Object.entries(texts)) transfer.items.add(new File([text], name));
        return transfer;
      }, files);
      await page.getByRole("form", { name: "Import" }).dispatchEvent("drop", { dataTransfer });
      await page.getByRole("group", { name: "Sensors" }).getByText(Object.keys(files).at(-1)!).waitFor();
      await button(page, "Import").click();
    };
    const readings =
      readingsHeader(sensors) + scans.map((scan) => readingsRow(scan.time, scan.values, scan.openBranches)).join("");
    const faulty = sensorsCsv(sensorInputs.with(0, { ...sensorInputs[0], bus: "999" }));
    await drop({ "march.csv": readings, "south.m": model, "sensors.csv": faulty });
    await textOf(page.getByRole("alert")).toMatch(/sensors\.csv line 2.*999/);

    await drop({ "sensors-mended.csv": sensorsCsv(sensorInputs) });
    await link(page, "Open south").click();
    await shownTime(page).toBe(Date.parse(scans[3].time));
  });

  it("offers the command line's options, and reads a historian's file by them", async () => {
    const page = await open("");
    await button(page, "Add a grid").click();
    const flags = importCommand().options.flatMap(({ long, helpGroupHeading }) => (helpGroupHeading ? long : []));
    expect(flags).toContain("--hold-for");
    const offered = page.getByRole("form", { name: "Import" }).locator("label code");
    await soon(async () => (await offered.allTextContents()).sort()).toEqual(flags.sort());

    const [{ values }] = cleanScans(1, { switching: false });
    const rows = [
      ["time", ...sensors.map(({ id }) => id)],
      ["03/04/2025 12:00", ...values],
      ["03/04/2025 12:05", "n/c", ...values.slice(1)],
    ];
    await choose(page, "Model", { "east.m": model });
    await choose(page, "Sensors", { "tags.csv": sensorsCsv(sensorInputs) });
    await choose(page, "Readings", { "april.csv": rows.join("\n") });
    await button(page, "Import").click();
    await textOf(page.getByRole("alert")).toContain("--");
    await page.getByLabel("--time-zone").fill("Europe/Warsaw");
    await page.getByLabel("--date-order").selectOption("dmy");
    await page.getByLabel("--missing").fill("Out, n/c");
    await page.getByText("Settings of the grid").click();
    await page.getByLabel("--method").selectOption("PAPER");
    await page.getByLabel("--no-learning").check();
    await button(page, "Import").click();
    await link(page, "Open east").waitFor();
    const { settings, tick } = await stored("east", "settings { method learning } tick { time sensors { reading } }");
    expect(settings).toEqual({ method: "PAPER", learning: false });
    expect([tick.time, tick.sensors[0].reading]).toEqual(["2025-04-03T10:05:00.000Z", null]);
  });

  it("imports CGMES as several files, maps it, opens a substation, speaks in names, and revises from a zip", async () => {
    const files = cgmesFiles(10);
    const { grid } = await readFiles(files);
    const meters = controlRoomMeters(grid);
    const [{ scan }] = scenario(grid, meters, { ticks: 1, switching: false });
    const spoilt = meters.findIndex(
      ({ kind, branch }) => kind === "ACTIVE_POWER" && branch !== null && grid.branches[branch].name === "Hill line",
    );
    const values = Array.from(scan.values, (value, at) => value + (at === spoilt ? 50 : 0));
    const openIds = scan.openBranches.map((branch) => grid.branches[branch].id);

    const page = await open("");
    await button(page, "Add a grid").click();
    await choose(page, "Model", files);
    await choose(page, "Sensors", { "tags.csv": sensorsCsv(meters.map((meter) => toSensorInput(grid, meter))) });
    await choose(page, "Readings", {
      "scan.csv": readingsHeader(meters) + readingsRow(new Date(scan.time).toISOString(), values, openIds),
    });
    await button(page, "Import").click();
    await link(page, "Open coast").click();

    await soon(() => labelsOn(page)).toEqual(expect.arrayContaining(["Quay", "Hilltop"]));
    const { labels } = await pictureOn(page);
    const [quay, hill] = ["Quay", "Hilltop"].map((name) => labels.find(({ text }) => text === name)!);
    expect([hill.x > quay.x, hill.y < quay.y]).toEqual([true, true]);
    expect(await button(page, "Map").getAttribute("aria-pressed")).toBe("true");
    expect(await marksOn(page, "CLOSED")).toEqual([]);
    await textOf(page.getByRole("article", { name: "Bad reading" })).toMatch(/Sensor "\w+ Hill line P"/);
    expect(await page.locator("main").innerText()).not.toMatch(MRID);

    await find(page, "hillt");
    await soon(() => marksOn(page, "CLOSED")).toHaveLength(1);
    const [[closed], [opened]] = [await marksOn(page, "CLOSED"), await marksOn(page, "OPEN")];
    expect((await pointAt(page, closed))[0]).toBe("Branch Incomer");
    expect((await pointAt(page, opened))[0]).toBe("Branch Coupler");
    await button(page, "Whole grid").click();
    await find(page, "sawmill");
    await textOf(region(page, "Selection")).toMatch(/^Bus Main bar .*Hilltop/);

    await link(page, "Tables").click();
    await textOf(rowsOf(page, "Branches").filter({ hasText: "Hill line" })).toMatch(/^Hill line Quay Hilltop Line/);
    expect(await page.locator("main").innerText()).not.toMatch(MRID);

    await link(page, "Upkeep").click();
    await button(page, "Revisions").click();
    const second = equipment("ACLineSegment", "second", ["low", "main"], { name: "Valley line", r: 1, x: 9 });
    await choose(page, "Model", { "coast.zip": await zipOf(cgmesFiles(12, second)) });
    await button(page, "Show what changes").click();
    await textOf(region(page, "What changes")).toContain("Branches added Valley line Branches changed Hill line");
    expect(await stored("coast", "revision { number }")).toEqual({ revision: { number: 1 } });
    await button(page, "Store this revision").click();
    await textOf(page.getByRole("article", { name: "Revision 2" })).toContain("Branches changed Hill line");
  });
}
