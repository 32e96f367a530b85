import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { unlessSilent } from "../../src/store/unlessSilent.ts";

it("does not blame the database for a spell in which this process was too busy to listen", async () => {
  const reply = sleep(1).then(() => sleep(50, "heard"));
  const answer = unlessSilent(reply, 1000);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
  expect(await answer).toBe("heard");
});
