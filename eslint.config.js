import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** AssemblyScript, whose types its own compiler checks. */
const ASSEMBLY = "src/*/assembly/*.ts";

const MATHEMATICS = ["estimation", "dynwatch", "detection", "learning"];

/** What each folder of src/ may import. The estimator never sees the simulated truth. */
const LAYERS = {
  numeric: [],
  grid: [],
  formats: ["grid"],
  simulation: ["grid", "numeric"],
  estimation: ["grid", "numeric"],
  dynwatch: ["grid", "numeric", "estimation"],
  detection: ["grid", "numeric", "estimation", "dynwatch"],
  learning: ["grid", "numeric", "estimation"],
  client: ["grid"],
  gateway: ["grid", "client"],
  library: ["grid", "formats", ...MATHEMATICS],
  store: ["grid", ...MATHEMATICS],
  pipeline: ["grid", "numeric", "formats", "store", ...MATHEMATICS],
  api: ["grid", "formats", "store", "pipeline", ...MATHEMATICS],
  cli: ["grid", "formats", "store", "pipeline", "api", "simulation", "client", "gateway", "library", ...MATHEMATICS],
  console: [],
};

const WITHOUT_IO = ["numeric", "grid", ...MATHEMATICS];

function layerRules([layer, allowed]) {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: "Imports point one way: see docs/architecture.md." },
  ];
  // The console's export shares the one CSV writer that keeps text from becoming a formula.
  if (layer === "console") patterns[0].regex += "(?!tables/csvText\\.ts$)";
  if (WITHOUT_IO.includes(layer)) patterns.push({ regex: "^(node:|pg$)", message: "The mathematics does no I/O." });
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["dist", "**/generated", ".gridtruth"] },
  js.configs.recommended,
  { languageOptions: { globals: { process: "readonly", URL: "readonly", console: "readonly" } } },
  {
    files: ["src/**/*.{ts,tsx}", "bench/**/*.ts"],
    ignores: [ASSEMBLY],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": [
        "error",
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
    },
  },
  {
    files: ["*.ts", "test/**/*.ts", "migrations/**/*.ts"],
    extends: [tseslint.configs.recommended],
    rules: { "@typescript-eslint/no-explicit-any": "off" },
  },
  // The host sets a kernel's exported variables.
  { files: [ASSEMBLY], extends: [tseslint.configs.strict], rules: { "prefer-const": "off" } },
  Object.entries(LAYERS).map(layerRules),
);
