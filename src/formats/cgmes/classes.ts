import type { InjectorKind } from "../../grid/grid.ts";

export const LINES = ["ACLineSegment", "SeriesCompensator", "EquivalentBranch"];

export const SWITCHES = [
  ...["Breaker", "Disconnector", "LoadBreakSwitch", "Switch", "ProtectedSwitch", "DisconnectingCircuitBreaker"],
  ...["Fuse", "Jumper", "Recloser", "Sectionaliser", "GroundDisconnector"],
];

export const BRANCHES = [...LINES, "PowerTransformer", ...SWITCHES];

export const SHUNTS = ["LinearShuntCompensator", "NonlinearShuntCompensator", "EquivalentShunt"];

export const INJECTORS: Readonly<Record<string, InjectorKind>> = {
  EnergyConsumer: "LOAD",
  ConformLoad: "LOAD",
  NonConformLoad: "LOAD",
  StationSupply: "LOAD",
  AsynchronousMachine: "LOAD",
  SynchronousMachine: "GENERATOR",
  ExternalNetworkInjection: "GENERATOR",
  EnergySource: "GENERATOR",
  PowerElectronicsConnection: "GENERATOR",
  EquivalentInjection: "CONVERTER",
  StaticVarCompensator: "CONVERTER",
  CsConverter: "CONVERTER",
  VsConverter: "CONVERTER",
};

/** These have terminals, but carry no current while the three phases are balanced. */
export const PASSIVE = ["BusbarSection", "Junction", "Ground", "GroundingImpedance", "PetersenCoil"];

export const TAP_CHANGERS = [
  "RatioTapChanger",
  ...["Linear", "Symmetrical", "Asymmetrical", "Tabular"].map((kind) => `PhaseTapChanger${kind}`),
];
