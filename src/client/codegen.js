const config = {
  scalars: { DateTime: "string" },
  avoidOptionals: { field: true },
  skipTypename: true,
  useTypeImports: true,
  enumsAsTypes: true,
  immutableTypes: true,
};

// The schema's types, which the client exports, and those of the operations behind its methods.
export default {
  schema: "schema.graphql",
  generates: {
    "src/client/generated/schema.ts": { plugins: ["typescript"], config },
    "src/client/generated/operations.ts": {
      documents: "src/client/operations.graphql",
      plugins: [
        { add: { content: 'import type * as Schema from "./schema.ts";' } },
        "typescript-operations",
        "typed-document-node",
      ],
      config: { ...config, documentMode: "string", namespacedImportName: "Schema" },
    },
  },
};
