import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { DateTime } from "luxon";
import { STEP_MS } from "../src/simulation/load.ts";
import { readPublicFile } from "./publicData.ts";

interface Row {
  readonly "Time Stamp": string;
  readonly "Time Zone": string;
  readonly Name: string;
  readonly Load: string;
}

interface Sample {
  readonly time: number;
  readonly mw: number;
}

/**
 * NYISO's real-time load in a month such as "2019-01": for each zone, its share of that month's peak every five
 * minutes from the first stamp. The file has extra stamps and a few holes, so each step takes the latest reading.
 */
export function nyisoLoad(month: string): Float64Array[] {
  const rows = parse<Row>(gunzipSync(readPublicFile("load", `nyiso-${month}.csv.gz`)), { columns: true });
  const stamps = DateTime.buildFormatParser("MM/dd/yyyy HH:mm:ss");
  const zones = new Map<string, Sample[]>();
  for (const row of rows) {
    const mw = Number(row.Load);
    if (!(mw > 0)) continue;
    const zone = row["Time Zone"] === "EDT" ? "UTC-4" : "UTC-5";
    const time = DateTime.fromFormatParser(row["Time Stamp"], stamps, { zone }).toMillis();
    if (!zones.has(row.Name)) zones.set(row.Name, []);
    zones.get(row.Name)?.push({ time, mw });
  }
  return [...zones.values()].map(sharesOfPeak);
}

function sharesOfPeak(samples: Sample[]): Float64Array {
  samples.sort((a, b) => a.time - b.time);
  const first = samples[0].time;
  const length = Math.floor((samples[samples.length - 1].time - first) / STEP_MS) + 1;
  let latest = 0;
  const series = Float64Array.from({ length }, (_, step) => {
    while (latest + 1 < samples.length && samples[latest + 1].time <= first + step * STEP_MS) latest++;
    return samples[latest].mw;
  });
  const peak = series.reduce((most, mw) => Math.max(most, mw));
  return series.map((mw) => mw / peak);
}
