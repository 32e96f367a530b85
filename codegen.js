const from = (file, names) => Object.entries(names).map(([type, name]) => [type, `../../${file}.ts#${name}`]);

/** What each type's resolvers are given. The types not named here are plain objects of their fields. */
const mappers = Object.fromEntries([
  ...from("api/answers/views", {
    Bus: "Placed",
    Branch: "Placed",
    Sensor: "Placed",
    Shunt: "Placed",
    Substation: "Placed",
    Appliance: "Placed",
    Settings: "SettingsView",
    Estimate: "EstimateView",
    BusEstimate: "PlacedEstimate",
    BranchEstimate: "PlacedFlow",
    TapEstimate: "PlacedEstimate",
    ShuntEstimate: "PlacedEstimate",
    Violation: "ViolationView",
    Scan: "ScanView",
    Revision: "RevisionView",
    Lesson: "LessonView",
    SensorFault: "SensorFaultView",
    ModelError: "ModelErrorView",
    BadData: "BadDataView",
    TopologyError: "TopologyErrorView",
    FalseDataInjection: "InjectionView",
    Incident: "IncidentView",
    IncidentPage: "IncidentPageView",
    Prior: "PriorView",
    Replay: "ReplayView",
    VerdictChangePage: "ChangePageView",
  }),
  ...from("store/storedGrid", { Grid: "StoredGrid" }),
  ...from("store/tick", { Tick: "TickSummary" }),
]);

export default {
  schema: "schema.graphql",
  generates: {
    "src/api/generated/schemaTypes.ts": {
      plugins: ["typescript", "typescript-resolvers"],
      config: {
        mappers,
        contextType: "../context.ts#Context",
        scalars: {
          ID: { input: "string", output: "string | number" },
          DateTime: { input: "string", output: "number" },
        },
        useTypeImports: true,
        enumsAsTypes: true,
        immutableTypes: true,
        disableDescriptions: true,
      },
    },
  },
};
