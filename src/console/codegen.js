// Checks the console's operations against the schema, and gives each the types of its variables and its answer.
export default {
  schema: "schema.graphql",
  documents: "src/console/*/*.graphql",
  generates: {
    "src/console/generated/operations.ts": {
      plugins: ["typescript", "typescript-operations", "typed-document-node"],
      config: {
        documentMode: "string",
        scalars: { DateTime: "string" },
        avoidOptionals: { field: true },
        onlyOperationTypes: true,
        skipTypename: true,
        useTypeImports: true,
        enumsAsTypes: true,
        immutableTypes: true,
        disableDescriptions: true,
      },
    },
  },
};
