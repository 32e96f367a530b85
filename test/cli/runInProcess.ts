import type { Command } from "commander";
import { parse } from "csv-parse/sync";
import { vi } from "vitest";

/** Runs a command without the second or two that a process of its own takes to start. */
export async function runInProcess(command: Command, ...args: string[]) {
  const result = { code: 0, stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(console, "error").mockImplementation((line) => (result.stderr += `${line}\n`)),
    vi.spyOn(process.stderr, "write").mockReturnValue(true),
    vi.spyOn(process.stdout, "write").mockImplementation((text, done: any) => {
      result.stdout += text;
      done?.();
      return true;
    }),
  ];
  try {
    await command.exitOverride().parseAsync(args, { from: "user" });
    return { ...result, code: Number(process.exitCode ?? 0) };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

export const rowsOf = (csv: string | Buffer) => parse<Record<string, string>>(csv, { columns: true });
