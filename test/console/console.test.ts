import { readFile } from "node:fs/promises";
import { parse } from "csv-parse/sync";
import type { Browser, Page } from "playwright-core";
import { beforeAll, describe, expect, it } from "vitest";
import { readingsHeader, readingsRow, sensorsCsv } from "../../src/formats/tables/writeTables.ts";
import { toSensorInput } from "../../src/grid/inputs.ts";
import { createKey } from "../../src/store/apiKeys.ts";
import { emptyDatabase } from "../support/database.ts";
import {
  cleanScans,
  flowMeters,
  model,
  network,
  registerWith,
  sensorInputs,
  sensors,
  withBadReading,
} from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";
import {
  buildConsole,
  button,
  launchBrowser,
  parameter,
  region,
  ringedBuses,
  rowsOf,
  runNode,
  soon,
  textOf,
  visit,
  withoutBrowser,
} from "./browser.ts";

// One file, so that only one browser runs at a time.
describe.skipIf(withoutBrowser)("the console, in Chromium", () => {
  let browser: Browser;
  let database: { url: string };
  let server: Awaited<ReturnType<typeof testServer>>;
  let demoReport: string;

  const open = (query: string, options = {}) => visit(browser, `${server.url}/${query}`, options);
  const shownTime = (page: Page) =>
    soon(() =>
      region(page, "Tick")
        .locator("h2 time")
        .getAttribute("datetime")
        .then((time) => Date.parse(time!)),
    );
  const scans = cleanScans(4);
  const timeOf = (scan: number) => Date.parse(scans[scan].time);

  async function find(page: Page, text: string) {
    await page.getByRole("combobox", { name: /Find/ }).waitFor();
    await page.keyboard.press("/");
    await page.keyboard.type(text);
    await page.getByRole("listbox").getByRole("option").first().waitFor();
    await page.keyboard.press("Enter");
  }

  beforeAll(async () => {
    database = { url: (await emptyDatabase()).url };
    const demo = runNode(["bin/gridtruth.js", "demo"], { DATABASE_URL: database.url });
    [demoReport, browser] = await Promise.all([demo, buildConsole().then(launchBrowser)]);
    server = await testServer({ database });
  }, 300_000);

  it("marks the buses of the demo's local attack, in a view that can be shared, and accepts it", async () => {
    const planted = /load at buses (\d+) and (\d+) is at buses (\d+) and (\d+)/.exec(demoReport)!.slice(1);
    const page = await open("");
    await page.getByRole("link", { name: "demo", exact: true }).click();
    await page.locator(".diagram-frame[aria-busy=false]").waitFor();
    expect(await ringedBuses(page)).toEqual([]);

    await page.getByRole("link", { name: /False data around bus/ }).click();
    await soon(() => ringedBuses(page)).toEqual(planted.map((id) => `Bus ${id}`).sort());

    await page.getByRole("link", { name: `bus ${planted[0]}`, exact: true }).click();
    await page.reload();
    await textOf(region(page, "Selection")).toContain(`Bus ${planted[0]}`);
    await textOf(region(page, "Tick").locator(".badge")).toBe("False data");
    // The attack took 30% off this load: the scan says so, and the trusted estimate stays with history.
    const figures = region(page, "History of the selection").locator("li .figure");
    await figures.first().waitFor();
    const [, snapshot, trusted, prior] = (await figures.allInnerTexts()).map((text) => Number(text.replace("−", "-")));
    expect(snapshot / prior).toBeCloseTo(0.7, 1);
    expect(trusted / prior).toBeCloseTo(1, 1);
    expect(await rowsOf(page, "Sources of the prior").count()).toBeGreaterThan(0);

    await button(page, "Accept as real…").click();
    await button(page.getByRole("dialog"), "Accept").click();
    await textOf(region(page, "Tick")).toContain("Accepted as real by local");
    const at = new URL(page.url()).searchParams.get("time");
    const stored = await server.client.ask(`{ grid(id: "demo") { tick(at: "${at}") { flagged accepted { by } } } }`);
    expect(stored.tick).toEqual({ flagged: true, accepted: { by: "local" } });
  });

  it("moves through time by keys, the scrubber, a click and a drag", async () => {
    const { tick, anomalies } = await server.client.ask(
      `{ grid(id: "demo") { tick { time } anomalies(newestFirst: true, first: 1) { nodes { time } } } }`,
    );
    const [latest, lastAnomaly, step] = [Date.parse(tick.time), Date.parse(anomalies.nodes[0].time), 300_000];
    const page = await open("?grid=demo");
    await shownTime(page).toBe(latest);
    await page.keyboard.press(",");
    await shownTime(page).toBe(latest - step);
    await page.keyboard.press("[");
    await shownTime(page).toBe(lastAnomaly);
    await page.getByRole("slider").press("Home");
    await shownTime(page).toBe(latest - 287 * step);
    await page.getByRole("slider").press("ArrowRight");
    await shownTime(page).toBe(latest - 286 * step);

    const chart = (await page.locator(".u-over").boundingBox())!;
    const xOf = (time: number) => chart.x + (chart.width * (287.5 - (latest - time) / step)) / 288;
    await page.mouse.click(xOf(lastAnomaly + step), chart.y + 20);
    await shownTime(page).toBe(lastAnomaly);

    await page.mouse.move(xOf(latest - 200.5 * step), chart.y + 20);
    await page.mouse.down();
    await page.mouse.move(xOf(latest - 100.5 * step), chart.y + 20, { steps: 4 });
    await page.mouse.up();
    await parameter(page, "from").not.toBeNull();
    await shownTime(page).toBe(latest - 101 * step);
    await page.goBack();
    await shownTime(page).toBe(lastAnomaly);
  });

  it("shows a new scan without a reload, holds still while paused, and catches up after losing the server", async () => {
    const first = await testServer({ database });
    await registerWith(first.gridtruth, "live");
    const page = await visit(browser, `${first.url}/?grid=live`, {
      expectedErrors: /ERR_CONNECTION|ERR_EMPTY|WebSocket/,
    });
    // Without its poll, which runs on the page's clock, the console can learn of a scan only from the socket.
    await page.addInitScript("window.setInterval = () => 0");
    await page.reload();
    await page.getByText("No scans yet").waitFor();
    await server.gridtruth.ingest("live", [scans[0]]);
    await shownTime(page).toBe(timeOf(0));
    await page.getByText("Data is stale.").waitFor();

    await button(page, "Pause").click();
    await server.gridtruth.ingest("live", [scans[1]]);
    await textOf(page.locator(".banner")).toContain("00:05:00");
    await shownTime(page).toBe(timeOf(0));
    await button(page, "Go live").click();
    await shownTime(page).toBe(timeOf(1));

    await first.close();
    await page.getByText("Connection lost").waitFor();
    await server.gridtruth.ingest("live", [scans[2]]);
    await testServer({ database, port: Number(new URL(first.url).port) });
    await shownTime(page).toBe(timeOf(2));
    await server.gridtruth.ingest("live", [{ ...scans[3], time: Date.now() }]);
    await soon(() => page.locator(".banner").count()).toBe(0);
  });

  it("keeps markup as text on the page, and a formula as text in an export", async () => {
    const markup = `<img src=x onerror="alert(1)">&amp;`;
    const [meter] = flowMeters;
    const { bus } = sensors[meter];
    const named = {
      ...network,
      buses: network.buses.with(bus, { ...network.buses[bus], id: "<b>7</b>", name: markup }),
    };
    await server.gridtruth.createGrid("markup", named);
    await server.gridtruth.addSensors(
      "markup",
      sensors.with(meter, { ...sensors[meter], id: markup }).map((one) => toSensorInput(named, one)),
    );
    await server.gridtruth.ingest("markup", [withBadReading(scans[0], meter)]);

    const page = await open("?grid=markup");
    await find(page, "onerror");
    await parameter(page, "bus").toBe("<b>7</b>");
    await textOf(region(page, "Selection")).toContain(`Bus <b>7</b> ${markup}`);
    await textOf(page.getByRole("article", { name: "Bad reading" })).toContain(markup);
    expect(await page.locator("main img, main b").count()).toBe(0);

    await page.getByRole("link", { name: "Anomalies", exact: true }).click();
    await button(page, "Acknowledge…").click();
    await page.getByLabel("Note").fill("=1+1 <i>Łódź</i>");
    await page.keyboard.press("Enter");
    await textOf(rowsOf(page, "Incidents")).toMatch(/Acknowledged by local, .*: =1\+1 <i>Łódź<\/i>/);
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Export CSV").click()]);
    expect(parse(await readFile(await download.path()), { bom: true, columns: true })).toMatchObject([
      { kind: "BAD_DATA", places: `sensor ${markup}`, state: "open", note: "'=1+1 <i>Łódź</i>" },
    ]);
  });

  it("filters anomalies and jumps to one's place, in the time zone chosen", async () => {
    const planted = [...demoReport.matchAll(/Wrong status: Branch (\d+)/g)].map(([, id]) => id);
    const page = await open("?grid=demo&view=anomalies");
    await button(page, "Every anomaly").click();
    await button(page, "Wrong status").click();
    await soon(() => rowsOf(page, "Anomalies").count()).toBe(planted.length);
    await find(page, `branch ${planted[0]}`);
    await soon(() => rowsOf(page, "Anomalies").count()).toBe(planted.filter((id) => id === planted[0]).length);

    await page.getByRole("link", { name: "Show" }).first().click();
    await textOf(region(page, "Selection")).toContain(`Branch ${planted[0]}`);
    await textOf(page.getByRole("list", { name: "Legend" })).toContain("Wrong status 2");
    await page.getByLabel("Times in").selectOption("Australia/Darwin");
    const inDarwin = new Date(Date.parse(new URL(page.url()).searchParams.get("time")!) + 9.5 * 3_600_000);
    await textOf(region(page, "Tick")).toMatch(new RegExp(`^${inDarwin.toISOString().slice(11, 19)} .*UTC\\+9:30`));
  });

  it("replays with other settings and lists the verdicts that changed", async () => {
    await registerWith(server.gridtruth, "replayed");
    // An error of 1.5 MW is 15 of the meter's standard deviations, and PAPER's alarm begins at 25.
    const meter = flowMeters[0];
    const values = scans[1].values.with(meter, scans[1].values[meter]! + 1.5);
    await server.gridtruth.ingest("replayed", scans.with(1, { ...scans[1], values }));

    const page = await open("?grid=replayed&view=replay");
    await button(page, "Paper").click();
    await button(page, "Start replay").click();
    await textOf(region(page, /^Replay \d+$/)).toMatch(/Done .*Paper method.* 4 scans .* 1 verdict changed/);
    await textOf(rowsOf(page, "Changed verdicts")).toBe(
      `3 Mar 2025 00:05:00 Bad reading: sensor ${sensors[meter].id} Nothing found`,
    );
    await button(page, "Delete…").click();
    await button(page.getByRole("dialog"), "Delete").click();
    await page.getByText("No replays yet").waitFor();
  });

  it("runs GraphiQL's examples under the content security policy", async () => {
    await registerWith(server.gridtruth, "explored");
    await server.gridtruth.ingest("explored", [withBadReading(scans[0], flowMeters[0])]);
    const page = await open("?grid=explored&view=api");
    const result = page.getByRole("region", { name: "Result Window" });
    const run = async (example: string) => {
      await page.getByRole("tab", { name: example }).click();
      await textOf(page.locator(".graphiql-query-editor")).toContain(example);
      await page.getByRole("button", { name: /Execute query/ }).click();
    };
    const answers = {
      LatestState: '"voltagePu"',
      Attacks: '"nodes": []',
      WorstSensors: sensors[flowMeters[0]].id,
      Grids: '"demo"',
    };
    for (const [example, answer] of Object.entries(answers)) {
      await run(example);
      await textOf(result).toContain(answer);
    }
    await run("LiveTicks");
    // Nothing says when a subscription has begun, so scans are sent until one shows.
    let time = timeOf(0);
    await soon(() =>
      server.gridtruth.ingest("explored", [{ ...scans[1], time: (time += 1000) }]).then(() => result.innerText()),
    ).toContain('"tickEstimated"');

    await page.getByRole("button", { name: "Open settings dialog" }).click();
    await page.getByRole("dialog").waitFor();
    const policy = (await fetch(server.url)).headers.get("content-security-policy");
    expect(policy).toContain("default-src 'self'");
    expect(policy).not.toMatch(/unsafe|\*|https?:/);
  });

  it("asks for a key, and offers an analyst no decisions", async () => {
    const guarded = await testServer({ database, requireKeys: true });
    const keyFor = async (role: "gateway" | "analyst") =>
      (await createKey(guarded.database, { role, gridId: null, name: "Desk 2" })).key;
    const page = await visit(browser, `${guarded.url}/?grid=demo&view=anomalies`, {
      expectedErrors: /status of 401/,
      colorScheme: "dark",
    });
    const offer = async (key: string) => {
      await page.getByLabel("Key", { exact: true }).fill(key);
      await page.keyboard.press("Enter");
    };
    await offer("gt_wrong");
    await textOf(page.getByRole("alert")).toContain("unknown or has been revoked");
    await offer(await keyFor("gateway"));
    await textOf(page.getByRole("alert")).toContain("may only send scans");
    await offer(await keyFor("analyst"));
    expect(await button(page, "Acknowledge…").first().isDisabled()).toBe(true);

    const theme = () => soon(() => page.locator("html").getAttribute("data-theme"));
    await theme().toBe("dark");
    await button(page, "Use the light theme").click();
    await page.reload();
    await rowsOf(page, "Incidents").first().waitFor();
    await theme().toBe("light");
    await button(page, "Sign out").click();
    await page.reload();
    await page.getByText("This server needs a key").waitFor();
  });

  it("shows how to begin, names a dropped file's fault, and imports the mended file", async () => {
    const page = await visit(browser, (await testServer()).url);
    await page.getByText("npm run demo").waitFor();
    const drop = async (files: Record<string, string>) => {
      const dataTransfer = await page.evaluateHandle((texts) => {
        const transfer = new (globalThis as any).DataTransfer();
        for (const [name, text] of Object.entries(texts)) transfer.items.add(new File([text], name));
        return transfer;
      }, files);
      await page.getByRole("form", { name: "Import" }).dispatchEvent("drop", { dataTransfer });
      await button(page, "Import").click();
    };
    const readings =
      readingsHeader(sensors) + scans.map((scan) => readingsRow(scan.time, scan.values, scan.openBranches)).join("");
    const faulty = sensorsCsv(sensorInputs.with(0, { ...sensorInputs[0], bus: "999" }));
    await drop({ "march.csv": readings, "north.m": model, "sensors.csv": faulty });
    await textOf(page.getByRole("alert")).toMatch(/sensors\.csv line 2.*999/);

    await drop({ "sensors.csv": sensorsCsv(sensorInputs) });
    await page.getByRole("link", { name: "Open north" }).click();
    await shownTime(page).toBe(timeOf(3));
  });
});
