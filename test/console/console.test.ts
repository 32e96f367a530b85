import { beforeAll, describe } from "vitest";
import { withoutBrowser } from "./browser.ts";
import { openDesk } from "./desk.ts";
import { findings } from "./views/findings.ts";
import { imports } from "./views/imports.ts";
import { overview } from "./views/overview.ts";
import { shell } from "./views/shell.ts";
import { upkeep } from "./views/upkeep.ts";

// One test file, so that the console is built once and only one browser runs.
describe.skipIf(withoutBrowser)("the console, in Chromium", () => {
  beforeAll(openDesk, 300_000);

  describe("the condition and the diagram", overview);
  describe("findings and tables", findings);
  describe("upkeep and replays", upkeep);
  describe("importing", imports);
  describe("time, keys and the API", shell);
});
