import { load } from "./load.js";

// The pipe closes when the parent is gone, however it went. A parent that ends in good order stops this process first.
process.stdin.resume().on("close", async () => {
  const { leaveCluster } = await load("store/embedded/leaveCluster");
  await leaveCluster(JSON.parse(process.argv[2]));
});
