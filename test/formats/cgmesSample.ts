import { buffer } from "node:stream/consumers";
import yazl from "yazl";
import { readSource } from "../../src/formats/openModel.ts";

/** A class, an id, and properties. A value that starts with # is a reference. */
export type Thing = [type: string, id: string, properties?: Record<string, unknown>];

const NAMESPACES = { "2.4.15": "http://iec.ch/TC57/2013/CIM-schema-cim16#", "3.0": "http://iec.ch/TC57/CIM100#" };
const PROFILES = {
  EQ: "EquipmentCore",
  BD: "EquipmentBoundary",
  SSH: "SteadyStateHypothesis",
  TP: "Topology",
  SV: "StateVariables",
  GL: "GeographicalLocation",
};
type Profile = keyof typeof PROFILES;

export function cimFile(
  profile: Profile,
  things: Thing[],
  { version = "3.0", id = profile as string, header = "" } = {},
) {
  const body = things.map(([type, own, properties = {}]) => {
    const adds = profile === "SSH" || (profile === "TP" && type !== "TopologicalNode");
    const lines = Object.entries(properties).map(([name, value]) =>
      String(value).startsWith("#")
        ? `  <cim:${type}.${name} rdf:resource="#_${String(value).slice(1)}"/>\n`
        : `  <cim:${type}.${name}>${value}</cim:${type}.${name}>\n`,
    );
    return `<cim:${type} ${adds ? 'rdf:about="#' : 'rdf:ID="'}_${own}">\n${lines.join("")}</cim:${type}>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="${NAMESPACES[version as "3.0"]}"
  xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#">
<md:FullModel rdf:about="urn:uuid:${id}">${header}
  <md:Model.scenarioTime>2025-03-03T14:05:00</md:Model.scenarioTime>
  <md:Model.profile>http://entsoe.eu/CIM/${PROFILES[profile]}/3/1</md:Model.profile>
</md:FullModel>
${body.join("")}</rdf:RDF>\n`;
}

export function zipOf(files: Record<string, string | Buffer>, compress = true) {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(files))
    zip.addBuffer(Buffer.from(content), name, { compress, mtime: new Date(2025, 0) });
  zip.end();
  return buffer(zip.outputStream as any);
}

export const readFiles = async (files: Record<string, string | Buffer>) =>
  readSource((await zipOf(files, false)).toString("base64"));

/** Equipment with its terminals, whose ids are `line.1` and so on. */
export function equipment(type: string, id: string, nodes: string[], properties = {}): Thing[] {
  const terminals = nodes.map((node, at): Thing => [
    "Terminal",
    `${id}.${at + 1}`,
    { ConductingEquipment: `#${id}`, ConnectivityNode: `#${node}`, sequenceNumber: at + 1 },
  ]);
  return [[type, id, properties], ...terminals];
}

export function transformer(id: string, ends: Record<string, object>): Thing[] {
  const windings = Object.values(ends).map((own, at): Thing => [
    "PowerTransformerEnd",
    `${id}-${at + 1}`,
    { PowerTransformer: `#${id}`, Terminal: `#${id}.${at + 1}`, endNumber: at + 1, r: 0, x: 0, ...own },
  ]);
  return [...equipment("PowerTransformer", id, Object.keys(ends)), ...windings];
}

export const BOUNDARY: Thing[] = [
  ...[400, 380, 100].map((kv): Thing => ["BaseVoltage", `kv${kv}`, { nominalVoltage: kv }]),
  ["ConnectivityNode", "border", { name: "Border" }],
  ["ConnectivityNode", "elsewhere"],
];

/** From the border by a line to `bay`, by a breaker to `bar`, and by a transformer to `low`. At 400 kV, 1 pu is 1,600 Ω. */
export const EQUIPMENT: Thing[] = [
  ["Substation", "quay", { name: "Quay" }],
  ["VoltageLevel", "high", { name: "400 kV", Substation: "#quay", BaseVoltage: "#kv400", highVoltageLimit: 420 }],
  ["VoltageLevel", "medium", { Substation: "#quay", BaseVoltage: "#kv100" }],
  ["Bay", "field", { VoltageLevel: "#high" }],
  ["ConnectivityNode", "bay", { ConnectivityNodeContainer: "#field" }],
  ["ConnectivityNode", "bar", { name: "Smith &amp; Søn", ConnectivityNodeContainer: "#high" }],
  ["ConnectivityNode", "low", { ConnectivityNodeContainer: "#medium" }],
  ...equipment("ACLineSegment", "line", ["border", "bay"], { name: "Tie", r: 16, x: 160, bch: 1e-4 }),
  ...equipment("Breaker", "breaker", ["bay", "bar"], { normalOpen: true }),
  ...transformer("trafo", { bar: { ratedU: 400, x: 80, ratedS: 300 }, low: { ratedU: 100, ratedS: 300 } }),
  ...equipment("EquivalentInjection", "import", ["border"]),
  ...equipment("ConformLoad", "town", ["low"], { name: "Town" }),
  ...equipment("SynchronousMachine", "hydro", ["low"]),
];

export const STEADY_STATE: Thing[] = [
  ["Breaker", "breaker", { open: false }],
  ["EquivalentInjection", "import", { p: -30, q: 0 }],
  ["EnergyConsumer", "town", { p: 50, q: 10 }],
  ["SynchronousMachine", "hydro", { p: -20, q: -5, referencePriority: 1 }],
  ["Terminal", "town.1", { connected: true }],
];

/** The sample's files, with more things in them. */
export function sampleFiles({ EQ = [], SSH = [], ...others }: Partial<Record<Profile, Thing[]>> = {}, version = "3.0") {
  const all = { BD: BOUNDARY, EQ: [...EQUIPMENT, ...EQ], SSH: [...STEADY_STATE, ...SSH], ...others };
  return Object.fromEntries(
    Object.entries(all).map(([profile, things]) => [
      `${profile}.xml`,
      cimFile(profile as Profile, things, { version }),
    ]),
  );
}
