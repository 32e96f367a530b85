import { execFile } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { cleanUpLater } from "../support/database.ts";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** Generous, because the machine may be busy. Nothing waits this long unless it fails. */
const PATIENCE_MS = 60_000;

const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.GRIDTRUTH_CHROMIUM || [...onPath, MAC_CHROME].find((path) => existsSync(path));

/** For `describe.skipIf`. Where a browser is required, its absence fails the tests instead. */
export const withoutBrowser = !executablePath && !process.env.GRIDTRUTH_REQUIRE_BROWSER;

/** Runs Node on one of the project's scripts as a user would, not under the test runner's NODE_ENV. */
export async function runNode(args: string[], variables: Record<string, string> = {}) {
  const env = { ...process.env, NODE_ENV: "production", ...variables };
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
  return expect.poll(read, { timeout: PATIENCE_MS });
}

/** An element's text with its white space made plain, once it is as asserted. */
export function textOf(locator: Locator) {
  return soon(async () => (await locator.innerText()).replace(/\s+/g, " ").trim());
}

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole("button", { name, exact: true });
export const region = (page: Page, name: string | RegExp) => page.getByRole("region", { name, exact: true });
export const rowsOf = (page: Page, name: string) => page.getByRole("table", { name }).locator("tbody tr");
export const parameter = (page: Page, name: string) => soon(() => new URL(page.url()).searchParams.get(name));

/** The buses that have a red ring on the canvas, found in its pixels and named by pointing at each. */
export async function ringedBuses(page: Page) {
  const centres = await page.locator(".diagram canvas").evaluate((canvas: any) => {
    const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const isRed = (x: number, y: number) => {
      const at = 4 * (Math.round(y) * width + Math.round(x));
      return data[at + 3] > 128 && data[at] - data[at + 1] > 70;
    };
    const angles = Array.from({ length: 12 }, (_, index) => (index * Math.PI) / 6 + 0.2);
    const found: { x: number; y: number }[] = [];
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        for (let radius = 5; radius <= 11; radius++) {
          if (!isRed(x + radius, y)) continue;
          const onRing = angles.filter((angle) => isRed(x + radius * Math.cos(angle), y + radius * Math.sin(angle)));
          if (onRing.length >= 10 && !found.some((one) => Math.hypot(one.x - x, one.y - y) < 5)) found.push({ x, y });
        }
      }
    }
    return found;
  });
  const names: string[] = [];
  for (const position of centres) {
    await page.getByRole("application").hover({ position });
    names.push(await page.getByRole("tooltip").locator("strong").innerText());
  }
  return names.sort();
}
