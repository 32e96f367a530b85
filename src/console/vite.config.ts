import { join } from "node:path";
import { defineConfig } from "vite";

/** Where `vite` sends API calls while it serves the console for development. */
const SERVER = `http://127.0.0.1:${process.env.PORT ?? 4000}`;

export default defineConfig({
  root: import.meta.dirname,
  // Relative addresses, so that a proxy may serve Gridtruth under a path.
  base: "./",
  resolve: {
    alias: {
      "csv-stringify/sync": "csv-stringify/browser/esm/sync",
      "react-style-singleton": join(import.meta.dirname, "explorer/noStyleTags.ts"),
    },
  },
  worker: { format: "es" },
  build: {
    outDir: "../../dist/console",
    emptyOutDir: true,
    license: { fileName: "licenses.md" },
    reportCompressedSize: false,
    // GraphiQL is large, and is loaded only when it is opened.
    chunkSizeWarningLimit: 1500,
    // GraphiQL's parts say "use client", which means nothing outside a React server.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
  server: { proxy: { "/health": { target: SERVER }, "/graphql": { target: SERVER, ws: true } } },
});
