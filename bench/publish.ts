import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { GridtruthError } from "../src/grid/errors.ts";
import type { Report } from "./report.ts";

/** Replaces what stands between a suite's markers in a page, and writes its pictures beside the page. */
export async function publish(path: string, suiteName: string, { markdown, files = {} }: Report): Promise<void> {
  const [opening, closing] = [`<!-- bench:${suiteName} -->`, `<!-- /bench:${suiteName} -->`];
  const page = await readFile(path, "utf8");
  const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
  if (start < 0 || end < start) {
    throw new GridtruthError(
      "NOT_FOUND",
      `${path} has no place for these figures. Add ${opening} and then ${closing}.`,
    );
  }
  await writeFile(path, `${page.slice(0, start)}${opening}\n\n${markdown.trim()}\n\n${page.slice(end)}`);
  for (const [name, content] of Object.entries(files)) {
    const file = join(dirname(path), name);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, content);
  }
}
