import { availableParallelism, cpus, totalmem } from "node:os";
import { fileURLToPath } from "node:url";
import { Argument, Command, InvalidArgumentError } from "commander";
import { GridtruthError } from "../src/grid/errors.ts";
import { accuracySuite } from "./accuracy.ts";
import { attacksSuite } from "./attacks.ts";
import { fieldAttacksSuite } from "./attacks/field.ts";
import { cgmesSuite } from "./cgmes.ts";
import { gatewaySuite } from "./gateway.ts";
import { learningSuite } from "./learning.ts";
import { offsetCreepSuite } from "./learning/creep.ts";
import { learningScaleSuite } from "./learning/scale.ts";
import { controlRoomSuite } from "./controlRoom.ts";
import { hardScansSuite } from "./hardScans.ts";
import { paperSuite } from "./paper.ts";
import { peerSuite } from "./peer.ts";
import { publicFolder } from "./publicData.ts";
import { publish } from "./publish.ts";
import { retentionSuite } from "./retention.ts";
import { serverSuite } from "./server.ts";
import { solverSuite } from "./solver.ts";
import { speedSuite } from "./speed.ts";
import { timed } from "./statistics.ts";
import { storageSuite } from "./storage.ts";
import type { Suite, SuiteOptions } from "./suite.ts";

const SUITES: readonly Suite[] = [
  paperSuite,
  solverSuite,
  accuracySuite,
  controlRoomSuite,
  hardScansSuite,
  attacksSuite,
  fieldAttacksSuite,
  learningSuite,
  offsetCreepSuite,
  learningScaleSuite,
  speedSuite,
  peerSuite,
  storageSuite,
  serverSuite,
  retentionSuite,
  gatewaySuite,
  cgmesSuite,
];

const program = new Command("npm run bench --")
  .description("Measures Gridtruth against its targets. Exits with 1 if one is missed, and with 2 if it could not run.")
  .addArgument(new Argument("[suite...]", "all, if none is named").choices(SUITES.map(({ name }) => name)))
  .option("--grids <names>", "MATPOWER cases in the public data, such as case30,case118", (list) => list.split(","))
  .option("--seed <number>", "of the meters, the load and the faults", wholeNumber, 1)
  .option("--ticks <number>", "the length of each run", wholeNumber)
  .option("--publish", "write each suite's tables into its page under docs/")
  .addHelpText(
    "after",
    `\nSuites:\n${SUITES.map(({ name, description }) => `  ${name.padEnd(10)}${description}`).join("\n")}`,
  )
  .action(runSuites);

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof GridtruthError ? error.message : error);
  process.exitCode = 2;
}

async function runSuites(names: readonly string[], options: SuiteOptions & { publish?: boolean }): Promise<void> {
  publicFolder();
  let missed = 0;
  for (const suite of SUITES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const { result: report, ms } = await timed(() => suite.run(options));
    const markdown = `${report.markdown.trim()}\n\n${provenance(suite, options, ms)}`;
    console.log(`## ${suite.name}\n\n${markdown}\n`);
    const page = fileURLToPath(new URL(`../${suite.page}`, import.meta.url));
    if (options.publish) await publish(page, suite.name, { markdown, missed: report.missed, files: report.files });
    missed += report.missed;
  }
  console.log(missed === 0 ? "Every target is met." : `Figures that miss their target: ${missed}.`);
  if (missed > 0) process.exitCode = 1;
}

function provenance({ name }: Suite, { grids, seed, ticks }: SuiteOptions, ms: number): string {
  const command = [
    `npm run bench -- ${name} --seed ${seed}`,
    grids && `--grids ${grids.join()}`,
    ticks && `--ticks ${ticks}`,
  ];
  const machine = `${availableParallelism()} cores (${cpus()[0].model.trim()}) with ${Math.round(totalmem() / 2 ** 30)} GB`;
  return `Measured by \`${command.filter(Boolean).join(" ")}\` in ${Math.round(ms / 1000)} s, on ${machine} and Node ${process.versions.node}.`;
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}
