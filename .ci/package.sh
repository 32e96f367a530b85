#!/usr/bin/env bash
# Installs the project outside the checkout, from "tarball" or from "git", and runs its demo, its server, its library
# and its examples there.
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
echo '{ "private": true, "type": "module" }' >package.json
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

cp -r node_modules/gridtruth/examples .
export GRIDTRUTH_URL=$url
node examples/estimate.js | grep CEDAR.LOAD.MW
node_modules/.bin/gridtruth import examples/north/{north.m,sensors.csv,history.csv} --time-zone Europe/Berlin
node examples/gateway.js north <examples/north/changes.txt | grep SOUND
node examples/week.js north 2025-03-10 | grep 2025-03-14

# Both entry points have types that a strict project can check, and that refuse what is wrong.
cat >types.ts <<'TS'
import { Estimator, readModel } from "gridtruth";
import { Client } from "gridtruth/client";

const estimator = new Estimator(await readModel("north.m"), [{ id: "V", kind: "VOLTAGE_MAGNITUDE", bus: "1" }]);
const { estimate } = await estimator.estimate({ time: "2025-03-03T14:05:00Z", values: [1] });
// @ts-expect-error A voltage may be null.
export const kv: number | undefined = estimate?.buses[0].voltageKv;

const tick = await new Client({ url: "http://127.0.0.1:4000" }).closeScan("north", "2025-03-03T14:05:00Z");
// @ts-expect-error A status is no number.
export const status: number = tick.status;
TS
"$checkout/node_modules/.bin/tsc" --noEmit --strict --module nodenext --target es2022 types.ts

kill "$server"
wait "$server"
server=
