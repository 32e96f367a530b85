import { resolve } from "node:path";
import { Command } from "commander";

const HELP = `
The grid and its day stay in the database that \`gridtruth serve\` uses, which may be running meanwhile.
A second run replaces the first. With --live, the demo is that server itself, on PORT.

Examples:
  gridtruth demo
  gridtruth demo --live
  gridtruth demo case118.m`;

export function demoCommand(): Command {
  return new Command("demo")
    .description("send a simulated day with planted faults through the API, and show what is found")
    .argument("[model]", "a model in any format; without one, a synthetic grid")
    .option("--live", "then keep sending scans, and serve the console, until Ctrl-C")
    .addHelpText("after", HELP)
    .action(demo);
}

async function demo(path: string | undefined, { live = false }: { live?: boolean }): Promise<void> {
  // Loaded only now, so that the other commands start quickly.
  const { runDemo } = await import("./demo/runDemo.ts");
  // `npm run demo` moves to the package's folder, and the path was written for the one that it left.
  const { npm_lifecycle_event: script, INIT_CWD: typedIn } = process.env;
  await runDemo(path && typedIn && script === "demo" && path !== "-" ? resolve(typedIn, path) : path, live);
}
