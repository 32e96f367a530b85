import { existsSync, rmSync, writeFileSync } from "node:fs";
import { BUILT_FROM, sourceHash } from "../bin/sourceHash.js";
import { run } from "./run.js";

// npx runs this script when it links a checkout, which `npm ci` has built already.
if (process.env.npm_command === "exec" && existsSync(BUILT_FROM)) process.exit(0);

const hash = sourceHash();
rmSync("dist", { recursive: true, force: true });
run("typescript/bin/tsc", "-p", "tsconfig.build.json");
run("vite/bin/vite.js", "build", "--config", "src/console/vite.config.ts", "--logLevel", "warn");
writeFileSync(BUILT_FROM, hash);
