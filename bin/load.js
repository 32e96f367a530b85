import { existsSync } from "node:fs";

/**
 * Imports one of the project's modules, such as "cli/main". A checkout runs its TypeScript as it stands; an installed
 * package holds only the compiled form. Every thread and process starts here, because loaders are not inherited.
 */
export async function load(name) {
  const source = new URL(`../src/${name}.ts`, import.meta.url);
  if (!existsSync(source)) return import(`../dist/${name}.js`);
  const { register } = await import("tsx/esm/api");
  register({ tsconfig: false });
  return import(source.href);
}
