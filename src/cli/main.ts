import { readFileSync } from "node:fs";
import { Command } from "commander";
import { GridtruthError } from "../grid/errors.ts";
import { PACKAGE_ROOT } from "../store/packageRoot.ts";
import { keyCommand } from "./key.ts";
import { serveCommand } from "./serve.ts";

const { version, description } = JSON.parse(readFileSync(new URL("package.json", PACKAGE_ROOT), "utf8")) as {
  version: string;
  description: string;
};

const program = new Command("gridtruth").description(description).version(version);
for (const command of [serveCommand(), keyCommand()]) program.addCommand(command);

try {
  await program.parseAsync();
} catch (error) {
  // Anything else is a fault of the program's, and deserves its stack trace.
  if (!(error instanceof GridtruthError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
