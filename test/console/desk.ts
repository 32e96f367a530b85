import type { Browser } from "playwright-core";
import { emptyDatabase } from "../support/database.ts";
import { testServer } from "../support/server.ts";
import { buildConsole, launchBrowser, visit } from "./browser.ts";
import { createNorth } from "./north.ts";

// What the browser tests share, from when `openDesk` has run.
export let browser: Browser;
export let database: { url: string };
export let server: Awaited<ReturnType<typeof testServer>>;

export async function openDesk() {
  database = { url: (await emptyDatabase()).url };
  await buildConsole();
  [browser, server] = await Promise.all([launchBrowser(), testServer({ database })]);
  await createNorth(server.gridtruth);
}

export const open = (query: string, options = {}) => visit(browser, `${server.url}/${query}`, options);

/** What the server holds of a grid. */
export const stored = (grid: string, fields: string) => server.client.ask(`{ grid(id: "${grid}") { ${fields} } }`);
