import { Buffer } from "node:buffer";
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

/** The compiled form is committed, so that a checkout runs with no build, even after `npm ci --ignore-scripts`. */
const KERNELS = [
  { name: "SLACK_PASSES", folder: "src/numeric", file: "slackPasses.ts" },
  { name: "CIRCUIT", folder: "src/estimation", file: "circuit.ts" },
];

// `--debug` keeps the functions' names for profiles. Warning 112 is about vectors as arguments, which only helpers take.
const FLAGS =
  "-O3 --runtime stub --enable simd --importMemory --noExportMemory --noAssert --debug --disableWarning 112";

/** In WebAssembly instructions, and above every helper's size: Node 20 inlines no call by itself. */
const LARGEST_INLINED = 1000;

async function compile(source) {
  let binary;
  const { error } = await asc.main([source, "--outFile", "kernel.wasm", ...FLAGS.split(" ")], {
    stderr: process.stderr,
    writeFile: (_, contents) => (binary = contents),
  });
  if (error) throw error;

  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | MutableGlobals);
  binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED);
  binaryen.setLowMemoryUnused(true);
  module.optimize();
  return module.emitBinary();
}

for (const { name, folder, file } of KERNELS) {
  const base64 = Buffer.from(await compile(`${folder}/assembly/${file}`)).toString("base64");
  writeFileSync(
    `${folder}/generated/${file}`,
    `// WebAssembly, compiled from ../assembly/${file} by \`npm run codegen\`.\nexport const ${name}: string = "${base64}";\n`,
  );
}
