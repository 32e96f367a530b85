import { fileURLToPath } from "node:url";
import express, { Router } from "express";
import { PACKAGE_ROOT } from "../store/packageRoot.ts";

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
  return Router()
    .use(express.static(fileURLToPath(new URL("dist/console", PACKAGE_ROOT))))
    .get("/", (_, response) => void response.type("html").send(NOT_BUILT));
}
