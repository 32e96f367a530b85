import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { type LoadModel, substationLoad } from "../../src/simulation/load.ts";
import { readPublicFile } from "../publicData.ts";

export const HALF_HOUR_MS = 1_800_000;
export const SCANS_PER_DAY = 48;

/** 120 substations' half-hourly load in 2024, each as a share of its peak, from midnight of a day such as "05-01". */
export function newZealandLoad(firstDay: string): LoadModel {
  const [header, ...rows] = parse(gunzipSync(readPublicFile("load", "new-zealand-2024.csv.gz")));
  const sites = header.slice(1).map((_, site) => {
    const mw = Float64Array.from(rows, (row) => Number(row[site + 1]));
    const peak = Math.max(...mw);
    return mw.map((each) => each / peak);
  });
  const first = rows.findIndex(([time]) => time.startsWith(`2024-${firstDay}`));
  return substationLoad(sites, HALF_HOUR_MS, first);
}
