import { execFile } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { parse } from "csv-parse/sync";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { cleanUpLater } from "../support/database.ts";
import { RECORDER } from "./picture.ts";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** Generous, because the machine may be busy. Nothing waits this long unless it fails. */
const PATIENCE_MS = 60_000;

const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.GRIDTRUTH_CHROMIUM || [...onPath, MAC_CHROME].find((path) => existsSync(path));

/** For `describe.skipIf`. Where a browser is required, its absence fails the tests instead. */
export const withoutBrowser = !executablePath && !process.env.GRIDTRUTH_REQUIRE_BROWSER;

/** Runs Node on one of the project's scripts as a user would, not under the test runner's NODE_ENV. */
async function runNode(args: string[]) {
  const env = { ...process.env, NODE_ENV: "production" };
  return (await promisify(execFile)(process.execPath, args, { env })).stdout;
}

/** Builds the console unless the build is newer than all that goes into it. */
export async function buildConsole() {
  const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = readdirSync("src/console", { recursive: true }).map((name) => join("src/console", String(name)));
  const inputs = [...sources, "src/formats/tables/csvText.ts", "package-lock.json"];
  if (inputs.every((path) => changedAt(path) < changedAt("dist/console/index.html"))) return;
  await runNode(["node_modules/vite/bin/vite.js", "build", "--config", "src/console/vite.config.ts"]);
}

export async function launchBrowser() {
  if (!executablePath) throw new Error("No Chromium was found. Put it on the PATH, or name it in GRIDTRUTH_CHROMIUM.");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
  cleanUpLater(() => browser.close());
  return browser;
}

interface VisitOptions extends BrowserContextOptions {
  /** The errors that the test brings about on purpose. */
  expectedErrors?: RegExp;
}

/** Opens a page with empty storage. The test fails if it logs an error or asks anything of another origin. */
export async function visit(browser: Browser, address: string, { expectedErrors, ...options }: VisitOptions = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, timezoneId: "UTC", ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const [errors, requests]: string[][] = [[], []];
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  context.on("weberror", (error) => errors.push(String(error.error())));
  context.on("request", (request) => requests.push(request.url()));
  await context.addInitScript(RECORDER);
  const page = await context.newPage();
  page.on("websocket", (socket) => requests.push(socket.url().replace(/^ws/, "http")));
  onTestFinished(async () => {
    const logged = errors.filter((error) => !expectedErrors?.test(error));
    await context.close();
    expect(logged).toEqual([]);
    const elsewhere = requests.filter(
      (url) => !url.startsWith("data:") && new URL(url).origin !== new URL(address).origin,
    );
    expect(elsewhere).toEqual([]);
  });
  await page.goto(address);
  return page;
}

export function soon<Value>(read: () => Value | Promise<Value>) {
  return expect.poll(read, { timeout: PATIENCE_MS, interval: 100 });
}

/** An element's text with its white space made plain, once it is as asserted. */
export function textOf(locator: Locator) {
  return soon(async () => (await locator.allInnerTexts()).join(" ").replace(/\s+/g, " ").trim());
}

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole("button", { name, exact: true });
export const region = (page: Page, name: string | RegExp) => page.getByRole("region", { name, exact: true });
export const rowsOf = (page: Page, name: string) => page.getByRole("table", { name, exact: true }).locator("tbody tr");
export const parameter = (page: Page, name: string) => soon(() => new URL(page.url()).searchParams.get(name));
export const link = (within: Page | Locator, name: string | RegExp) => within.getByRole("link", { name, exact: true });
export const tile = (page: Page, name: string) => region(page, "Condition").getByRole("group", { name, exact: true });

/** A figure as the console writes it, with its commas and its minus sign. */
export const numberIn = (text: string) => Number(/−?[\d,.]+/.exec(text)?.[0].replace("−", "-").replaceAll(",", ""));

export const shownTime = (page: Page) =>
  soon(async () => Date.parse((await region(page, "Tick").locator("h2 time").getAttribute("datetime"))!));

/** Clicks a button that asks first, and answers yes. */
export async function confirm(asking: Locator, answer: string | RegExp) {
  const dialog = asking.page().getByRole("dialog");
  await asking.click();
  await button(dialog, answer).click();
  await dialog.waitFor({ state: "detached" });
}

/** Searches, and picks the best match. */
export async function find(page: Page, text: string) {
  await page.getByRole("combobox", { name: /Find/ }).fill(text);
  await page.getByRole("listbox").getByRole("option").first().waitFor();
  await page.keyboard.press("Enter");
}

/** Clicks Export CSV, and reads the file. */
export async function exported(page: Page) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Export CSV").click()]);
  return parse<Record<string, string>>(await readFile(await download.path()), { bom: true, columns: true });
}
