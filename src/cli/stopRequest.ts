const PARENT_POLL_MS = 250;

/** What npm says that it runs, under `npx gridtruth` or a script that ends in this command. */
const RUN_BY_NPM = /\bgridtruth(\.js)?['"]?( serve| demo)?$/;

/** Resolves to the reason once this process is asked to stop. */
export function stopRequest(): Promise<string> {
  return new Promise((resolve) => {
    // npm passes on a Ctrl-C that the terminal has sent already, so a second signal must not cut the stop short.
    process.on("SIGTERM", resolve).on("SIGINT", resolve);

    // npm hands a signal to the shell that it runs a command in, and some shells die of it without passing it on.
    if (!RUN_BY_NPM.test(process.env.npm_lifecycle_script ?? "")) return;
    const parent = process.ppid;
    setInterval(() => {
      if (process.ppid !== parent) resolve("npm has ended");
    }, PARENT_POLL_MS).unref();
  });
}
