import { run } from "./run.js";

// The console is a project of its own, because it has a browser's globals in place of Node's.
for (const project of ["tsconfig.json", "src/console/tsconfig.json"]) {
  run("typescript/bin/tsc", "--noEmit", "-p", project);
}
