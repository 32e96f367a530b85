import { expect, it } from "vitest";
import { toSensorInput } from "../../../src/grid/inputs.ts";
import { cleanScans, flowMeters, network, registerWith, sensors, withBadReading } from "../../support/sampleGrid.ts";
import {
  button,
  confirm,
  exported,
  find,
  link,
  numberIn,
  parameter,
  region,
  rowsOf,
  soon,
  textOf,
} from "../browser.ts";
import { open, server, stored } from "../desk.ts";
import { EVENTS, flowAt, northAt, ratingMva, ticks, weakLine } from "../north.ts";

const weak = network.branches[weakLine];

export function findings() {
  it("says what an attack hides and what to check, shows the line's trend, and records each decision", async () => {
    const { time } = ticks[EVENTS.attack].input;
    const page = await open(northAt(EVENTS.attack));
    const attack = page.getByRole("article", { name: "False data" });
    await textOf(attack).toMatch(
      new RegExp(
        `What it hides Branch ${weak.id} .* 1\\d\\d% .*Acknowledge… Accept as real… What to check next Compare`,
      ),
    );

    await attack.getByRole("link", { name: `Branch ${weak.id}` }).click();
    const trend = region(page, "History of the selection").locator("li .figure");
    await soon(() => trend.count()).toBe(2);
    const [asSent, trusted] = (await trend.allInnerTexts()).map(numberIn);
    const truth = (100 * flowAt(EVENTS.attack, weakLine).mva) / ratingMva;
    expect(asSent).toBeLessThan(100);
    expect(trusted / truth).toBeCloseTo(1, 1);

    await confirm(button(attack, "Acknowledge…"), "Acknowledge");
    await textOf(attack).toContain("Acknowledged by local");
    const fields = `tick(at: "${time}") { flagged accepted { by } }`;
    expect((await stored("north", fields)).tick).toEqual({ flagged: true, accepted: null });
    await confirm(button(attack, "Accept as real…"), "Accept");
    await textOf(attack).toContain("Accepted as real by local");
    expect((await stored("north", fields)).tick).toEqual({ flagged: true, accepted: { by: "local" } });
  });

  it("acknowledges all the findings of a tick, and all that a list holds, but none that came later", async () => {
    const scans = cleanScans(5, { switching: false });
    const spoilt = (scan: number, ...meters: number[]) =>
      meters.reduce((input, meter) => withBadReading(input, flowMeters[meter]), scans[scan]);
    await registerWith(server.gridtruth, "noisy");
    await server.gridtruth.ingest("noisy", [spoilt(0, 4), spoilt(1, 12), spoilt(2, 0, 20)]);
    const waiting = () =>
      stored("noisy", "incidents(acknowledged: false) { totalCount }").then(({ incidents }) => incidents.totalCount);

    const page = await open("?grid=noisy");
    await confirm(button(page, "Acknowledge all 2…"), "Acknowledge");
    expect(await waiting()).toBe(2);

    await link(page, "2 unacknowledged").click();
    await button(page, "Select all unacknowledged").click();
    await button(page, "Acknowledge 2 selected…").waitFor();
    await server.gridtruth.ingest("noisy", [spoilt(3, 8)]);
    await confirm(button(page, "Acknowledge 2 selected…"), "Acknowledge");
    await textOf(rowsOf(page, "Incidents")).toContain(sensors[flowMeters[8]].id);
    expect(await waiting()).toBe(1);
  });

  it("sorts branches, buses and sensors, filters them, and exports what is listed", async () => {
    const page = await open(`${northAt(EVENTS.badReading)}&view=tables`);
    const firstOf = (table: string) => textOf(rowsOf(page, table).first().locator("td").first());
    await firstOf("Branches").toBe(weak.id);
    await button(page, "Branch").click();
    await button(page, "Branch").click();
    await firstOf("Branches").toBe(String(network.branches.length));

    await button(page, "Buses").click();
    await button(page, "Injection, MW").click();
    const injections = Array.from(ticks[EVENTS.badReading].truth.activeInjection);
    await firstOf("Buses").toBe(network.buses[injections.indexOf(Math.max(...injections))].id);
    const listed = (await exported(page)).map((row) => Number(row.injection_mw));
    expect(listed).toEqual(injections.sort((a, b) => b - a).map((pu) => expect.closeTo(pu * network.baseMva, -0.5)));

    await button(page, "Sensors").click();
    const { id } = sensors[ticks[EVENTS.badReading].planted.badSensors[0]];
    await textOf(rowsOf(page, "Sensors").first()).toMatch(new RegExp(`^${id} .*Bad reading`));
    await page.getByRole("searchbox").fill("bad reading");
    await soon(() => rowsOf(page, "Sensors").count()).toBe(1);
  });

  it("filters anomalies and jumps to one's place, in the time zone chosen", async () => {
    const { planted, input } = ticks[EVENTS.wrongStatuses];
    const { id } = network.branches[planted.wrongStatuses[0]];
    const page = await open("?grid=north&view=anomalies");
    await button(page, "Every anomaly").click();
    await button(page, "Wrong status").click();
    await soon(() => rowsOf(page, "Anomalies").count()).toBe(planted.wrongStatuses.length);
    await find(page, `branch ${id}`);
    await parameter(page, "branch").toBe(id);
    await textOf(rowsOf(page, "Anomalies").first()).toContain(`Branch ${id} `);

    await link(page, "Show").first().click();
    await textOf(region(page, "Selection")).toContain(`Branch ${id}`);
    await textOf(page.getByRole("group", { name: "Legend" })).toContain(`Wrong status ${planted.wrongStatuses.length}`);
    await page.getByLabel("Times in").selectOption("Australia/Darwin");
    const inDarwin = new Date(Date.parse(input.time) + 9.5 * 3_600_000);
    await textOf(region(page, "Tick")).toMatch(new RegExp(`^${inDarwin.toISOString().slice(11, 19)} .*UTC\\+9:30`));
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
    await server.gridtruth.ingest("markup", [withBadReading(cleanScans(1)[0], meter)]);

    const page = await open("?grid=markup");
    await find(page, "onerror");
    await parameter(page, "bus").toBe("<b>7</b>");
    await textOf(region(page, "Selection")).toContain(`Bus ${markup}`);
    await textOf(region(page, "Selection")).toContain("<b>7</b>");
    await textOf(page.getByRole("article", { name: "Bad reading" })).toContain(markup);
    expect(await page.locator("main img, main b").count()).toBe(0);

    await link(page, "Anomalies").click();
    await button(page, "Acknowledge…").click();
    await page.getByLabel("Note").fill("=1+1 <i>Łódź</i>");
    await page.keyboard.press("Enter");
    await textOf(rowsOf(page, "Incidents")).toMatch(/Acknowledged by local, .*: =1\+1 <i>Łódź<\/i>/);
    expect(await exported(page)).toMatchObject([
      { kind: "BAD_DATA", places: `sensor ${markup}`, state: "open", note: "'=1+1 <i>Łódź</i>" },
    ]);
  });
}
