import { existsSync, rmSync } from "node:fs";
import { run } from "./run.js";

const CONSOLE = "src/console/vite.config.ts";

// What an installed package runs, and the console, which a checkout serves from here too.
rmSync("dist", { recursive: true, force: true });
run("typescript/bin/tsc", "-p", "tsconfig.build.json");
if (existsSync(CONSOLE)) run("vite/bin/vite.js", "build", "--config", CONSOLE, "--logLevel", "warn");
