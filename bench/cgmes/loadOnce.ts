/** Run in a process of its own, whose peak memory is then that of loading one model. Prints a `Load` as JSON. */
import { openModel } from "../../src/formats/openModel.ts";
import { timed } from "../statistics.ts";

export interface Load {
  readonly buses: number;
  readonly ms: number;
  readonly peakBytes: number;
}

const { result, ms } = await timed(() => openModel(process.argv.slice(2)));
const load: Load = { buses: result.grid.buses.length, ms, peakBytes: 1024 * process.resourceUsage().maxRSS };
console.log(JSON.stringify(load));
