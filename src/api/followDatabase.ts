import type { Services } from "../pipeline/services.ts";
import { TickFeed } from "../store/tickFeed.ts";

/** Opens the feed of ticks, and keeps the caches and connections true to what it learns of the database. */
export function followDatabase({ database, grids, memories }: Services): TickFeed {
  return new TickFeed(database.link)
    .on("deleted", (key) => {
      grids.forget(key);
      memories.forget(key);
    })
    .on("lost", (inSilence) => {
      // Any other failure is one that each connection finds out for itself.
      if (inSilence) database.link.cut();
      else database.link.mend();
    })
    .on("connected", () => {
      database.link.mend();
      // It may have come back from a backup, without ticks that are remembered here.
      grids.clear();
      memories.clear();
    });
}
