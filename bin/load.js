import { existsSync, readFileSync } from "node:fs";
import { BUILT_FROM, SOURCE, sourceHash } from "./sourceHash.js";

/**
 * Imports one of the project's modules, such as "cli/main". The compiled form starts sooner, and is all that an
 * installed package holds; a checkout that has been edited since its build runs its TypeScript as it stands.
 * Every thread and process starts here, because loaders are not inherited.
 */
export async function load(name) {
  const isBuilt = !existsSync(SOURCE) || (existsSync(BUILT_FROM) && readFileSync(BUILT_FROM, "utf8") === sourceHash());
  if (isBuilt) return import(`../dist/${name}.js`);
  const { register } = await import("tsx/esm/api");
  register({ tsconfig: false });
  return import(new URL(`${name}.ts`, SOURCE).href);
}
