// Preloaded into a server under test: SIGUSR2 ends its worker threads, as running out of memory would.
const workers = new Set();

// Node's own thread for tsx's loader is announced too, under another class.
process.on("worker", (worker) => worker.constructor.name === "Worker" && workers.add(worker));
process.on("SIGUSR2", () => {
  for (const worker of workers) worker.terminate();
  workers.clear();
});
