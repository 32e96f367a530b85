import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/**
 * Lays the package out in `folder` as an install would: only the files that it ships, compiled, beside only the
 * dependencies that it declares. Gives the path of its command, which also starts faster than a checkout's.
 */
export function installPackage(folder: string) {
  const { files, dependencies, optionalDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const entry of ["package.json", ...files.filter((name: string) => name !== "dist")]) {
    cpSync(entry, join(folder, entry), { recursive: true });
  }
  execFileSync(process.execPath, [
    "node_modules/typescript/bin/tsc",
    "-p",
    "tsconfig.build.json",
    ...["--declaration", "false"],
    "--outDir",
    join(folder, "dist"),
  ]);
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link, "junction");
  }
  return join(folder, "bin", "gridtruth.js");
}
