import { expect, it } from "vitest";
import { createKey } from "../../../src/store/apiKeys.ts";
import {
  cleanScans,
  flowMeters,
  registerWith,
  sensors,
  storedTimes,
  withBadReading,
} from "../../support/sampleGrid.ts";
import { testServer } from "../../support/server.ts";
import { button, confirm, parameter, rowsOf, shownTime, soon, textOf, visit } from "../browser.ts";
import { browser, database, open, server } from "../desk.ts";
import { EVENTS, ticks } from "../north.ts";

const scans = cleanScans(4);
const timeOf = (scan: number) => Date.parse(scans[scan].time);

export function shell() {
  it("moves through time by keys, the scrubber, a click and a drag", async () => {
    const timeAt = (tick: number) => ticks[tick].scan.time;
    const page = await open("?grid=north");
    await shownTime(page).toBe(timeAt(ticks.length - 1));
    await page.keyboard.press(",");
    await shownTime(page).toBe(timeAt(ticks.length - 2));
    await page.keyboard.press("[");
    await shownTime(page).toBe(timeAt(EVENTS.attack + 2));
    await page.getByRole("slider").press("Home");
    await shownTime(page).toBe(timeAt(0));
    await page.getByRole("slider").press("ArrowRight");
    await shownTime(page).toBe(timeAt(1));

    const chart = (await page.locator(".u-over").boundingBox())!;
    const xOf = (tick: number) => chart.x + (chart.width * (tick + 0.5)) / ticks.length;
    await page.mouse.click(xOf(EVENTS.localAttack), chart.y + 20);
    await shownTime(page).toBe(timeAt(EVENTS.localAttack));

    await page.mouse.move(xOf(9.5), chart.y + 20);
    await page.mouse.down();
    await page.mouse.move(xOf(15.5), chart.y + 20, { steps: 4 });
    await page.mouse.up();
    await parameter(page, "from").not.toBeNull();
    await shownTime(page).toBe(timeAt(15));
    await page.goBack();
    await shownTime(page).toBe(timeAt(EVENTS.localAttack));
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

  it("keeps a scan that is dated ahead out of view, and deletes only that", async () => {
    await registerWith(server.gridtruth, "early");
    await server.gridtruth.ingest("early", [scans[0], { ...scans[1], time: Date.now() + 3 * 3_600_000 }]);
    const page = await open("?grid=early");
    await shownTime(page).toBe(timeOf(0));
    await confirm(button(page, "Delete…"), "Delete");
    await page.getByText("A scan is dated in the future").waitFor({ state: "detached" });
    expect(await storedTimes(server.client, "early")).toEqual([scans[0].time]);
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
      Grids: '"busCount"',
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
    const page = await visit(browser, `${guarded.url}/?grid=north&view=anomalies`, {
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
}
