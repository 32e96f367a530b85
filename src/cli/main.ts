import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { type ErrorCode, GridtruthError } from "../grid/errors.ts";
import { PACKAGE_ROOT } from "../store/packageRoot.ts";
import { checkCommand } from "./check.ts";
import { demoCommand } from "./demo.ts";
import { estimateCommand } from "./estimate.ts";
import { FAILED, WRONG_INPUT } from "./exitCodes.ts";
import { exportCommand } from "./export.ts";
import { gatewayCommand } from "./gateway.ts";
import { importCommand } from "./import.ts";
import { keyCommand } from "./key.ts";
import { restoreCommand } from "./restore.ts";
import { serveCommand } from "./serve.ts";
import { simulateCommand } from "./simulate.ts";

const INPUT_FAULTS: readonly ErrorCode[] = ["BAD_USER_INPUT", "NOT_FOUND", "CONFLICT", "TOO_LARGE"];

const { version, description } = JSON.parse(readFileSync(new URL("package.json", PACKAGE_ROOT), "utf8")) as {
  version: string;
  description: string;
};

const program = new Command("gridtruth").description(description).version(version);
for (const command of [
  demoCommand(),
  estimateCommand(),
  checkCommand(),
  simulateCommand(),
  importCommand(),
  exportCommand(),
  serveCommand(),
  gatewayCommand(),
  keyCommand(),
  restoreCommand(),
])
  program.addCommand(command);

throwOnMisuse(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}

function throwOnMisuse(command: Command): void {
  command.exitOverride().commands.forEach(throwOnMisuse);
}

function report(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_INPUT;
  // Anything else is a fault of the program's, and deserves its stack trace.
  if (!(error instanceof GridtruthError)) throw error;
  console.error(error.message);
  return INPUT_FAULTS.includes(error.code) ? WRONG_INPUT : FAILED;
}
