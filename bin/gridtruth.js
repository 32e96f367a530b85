#!/usr/bin/env node
import { existsSync } from "node:fs";

// A checkout runs its TypeScript as it stands; an installed package holds only the compiled form.
if (existsSync(new URL("../src/cli/main.ts", import.meta.url))) {
  const { register } = await import("tsx/esm/api");
  register();
  await import("../src/cli/main.ts");
} else {
  await import("../dist/cli/main.js");
}
