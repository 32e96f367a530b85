#!/usr/bin/env bash
# Installs the project outside the checkout, from "tarball" or from "git", and runs its demo and its server there.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$folder"' EXIT
cd "$folder"

case $1 in
  tarball) (cd "$checkout" && npm pack --loglevel=error --pack-destination "$folder"); source=$(echo "$folder"/*.tgz) ;;
  git) source="git+file://$checkout" ;;
esac
echo '{ "private": true }' >package.json
npm install --no-audit --no-fund --loglevel=error "$source"

unset DATABASE_URL GRIDTRUTH_DATA_DIR GRIDTRUTH_AUTH HOST
node_modules/.bin/gridtruth demo

PORT=0 node_modules/.bin/gridtruth serve >server.log &
server=$!
for _ in $(seq 120); do
  url=$(sed -n 's/.*"url":"\([^"]*\)".*/\1/p' server.log)
  [ -z "$url" ] || break
  sleep 0.5
done

node --input-type=module - "$url" <<'JS'
import assert from "node:assert/strict";

const url = process.argv[2];
const body = JSON.stringify({ query: "{ grids { tick { estimate { objective } } } }" });
const answer = await fetch(`${url}/graphql`, { method: "POST", headers: { "content-type": "application/json" }, body });
assert.ok((await answer.json()).data.grids[0].tick.estimate.objective > 0, "the demo's grid is served");
assert.match(await (await fetch(url)).text(), /<script/, "the console is in the package");
JS

kill "$server"
wait "$server"
server=
