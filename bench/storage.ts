import { STEPS_PER_DAY } from "../src/simulation/load.ts";
import { atMost, count, type Figure, milliseconds, noTarget, ReportBuilder, significant, times } from "./report.ts";
import { measureBytes, type StoredSize } from "./speed/measureBytes.ts";
import { measureSeries, SERIES_GRID, SERIES_TICKS } from "./speed/measureSeries.ts";
import { progress, type Suite } from "./suite.ts";

const GRIDS = ["case1354pegase", "case2383wp"];

/** A tenth of what release 0.1.0 touched. */
const MOST_BUFFERS = 11_800;

/** What the sums on capacity assume of a database's disk. Each stored byte is written twice, once to the log. */
const STORED_BYTES_PER_SECOND = 100e6 / 2;

const SIZES: readonly Figure<StoredSize>[] = [
  ["Readings in a scan", noTarget(count), ({ sensors }) => sensors],
  ["Kilobytes stored for a tick", noTarget(significant), ({ bytesPerTick }) => bytesPerTick / 1e3],
  ["Against 8 bytes for each reading", atMost(4.5, times), ({ sensors, bytesPerTick }) => bytesPerTick / (8 * sensors)],
  [
    "GB for a year at a scan every 5 minutes",
    noTarget(significant),
    ({ bytesPerTick }) => (365 * STEPS_PER_DAY * bytesPerTick) / 1e9,
  ],
  [
    "Scans a second that 100 MB/s of writing allows",
    noTarget(significant),
    ({ bytesPerTick }) => STORED_BYTES_PER_SECOND / bytesPerTick,
  ],
];

export const storageSuite: Suite = {
  name: "storage",
  description: "the size of a stored tick, and the cost of reading one bus's series",
  page: "docs/performance.md",
  async run({ grids = GRIDS, seed, ticks }) {
    const sizes: StoredSize[] = [];
    for (const name of grids) {
      progress(`storage: ${name}`);
      sizes.push(await measureBytes(name, seed, ticks));
    }
    progress(`storage: a series on ${SERIES_GRID}`);
    const { buffers, seriesMs, timelineMs } = await measureSeries(seed);
    return new ReportBuilder().figures(grids, sizes, SIZES).targets(
      [SERIES_GRID],
      [
        {
          name: `Buffers that \`busSeries\` touches over ${count(SERIES_TICKS.stored)} ticks`,
          target: atMost(MOST_BUFFERS, count),
          values: [buffers],
        },
        { name: `Its time over ${SERIES_TICKS.timed} ticks`, target: noTarget(milliseconds), values: [seriesMs] },
        { name: "Against `timeline`'s", target: atMost(3, times), values: [seriesMs / timelineMs] },
      ],
    );
  },
};
