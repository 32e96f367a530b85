import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

export const SOURCE = new URL("../src/", import.meta.url);

/** Where the build records the `sourceHash` of what it compiled. */
export const BUILT_FROM = new URL("../dist/source.sha256", import.meta.url);

/** Of all the source that Node runs, which leaves out the console. */
export function sourceHash() {
  const hash = createHash("sha256");
  for (const name of readdirSync(SOURCE, { recursive: true }).sort()) {
    if (name.endsWith(".ts") && !name.startsWith("console"))
      hash.update(name).update(readFileSync(new URL(name, SOURCE)));
  }
  return hash.digest("hex");
}
