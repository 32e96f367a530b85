import { fileURLToPath } from "node:url";
import express, { Router } from "express";
import { PACKAGE_ROOT } from "../../store/packageRoot.ts";

const NOT_BUILT = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Gridtruth</title>
<h1>Gridtruth is running</h1>
<p>Its console has not been built. Run <code>npm run build</code> in the checkout, and load this page again.</p>
<p>The API is at <code>/graphql</code>.</p>
</html>`;

/** The console's files need no key: they hold no data, and the page asks for one itself. */
export function consoleRoute(): Router {
  const folder = (path: string): string => fileURLToPath(new URL(path, PACKAGE_ROOT));
  // An asset's name holds a hash of its content.
  return Router()
    .use("/assets", express.static(folder("dist/console/assets"), { immutable: true, maxAge: "1y" }))
    .use(express.static(folder("dist/console")))
    .get("/", (_, response) => void response.type("html").send(NOT_BUILT));
}
