import { defineConfig } from "vitest/config";

export default defineConfig({
  // Without the alias Vite loads graphql's ES build beside the CommonJS one that Apollo requires.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/globalDatabase.ts"],
    setupFiles: ["test/support/eachFile.ts"],
    // Importing the server anew for each file would take a quarter of the run.
    isolate: false,
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
