import { DateTime } from "luxon";
import { GridtruthError } from "../../../grid/errors.ts";
import type { Member } from "../../archive/unpack.ts";
import type { LineFaults, Place } from "../../LineFaults.ts";
import { CimModel } from "./CimModel.ts";
import { CimObject } from "./CimObject.ts";
import { parseRdf } from "./parseRdf.ts";

/** By what their URIs hold, in the order in which files are read: what defines an object comes before what adds to it. */
const PROFILES = [
  ["EQ", /EquipmentCore|CoreEquipment/i],
  ["BOUNDARY", /Boundary/i],
  ["TP", /Topology/i],
  ["SSH", /SteadyStateHypothesis/i],
  ["SV", /StateVariables/i],
  ["OTHER", /^(?!.*Dynamics)/i],
  ["DY", /Dynamics/i],
] as const;

/** Objects and properties together: about what the largest archive holds, if it is a real model. */
const MOST_VALUES = 6_000_000;

export type Profile = (typeof PROFILES)[number][0];

/** What a file says of itself. */
export interface Header {
  readonly name: string;
  /** Null without a header. */
  readonly id: string | null;
  readonly profile: Profile;
  /** Milliseconds since 1970 UTC. */
  readonly scenarioTime: number | undefined;
  readonly dependsOn: readonly string[];
  readonly supersedes: readonly string[];
}

/** Merges all the files into one set of objects. A file that another replaces is left out, as are models of dynamics. */
export async function loadModel(
  members: readonly Member[],
  faults: LineFaults,
  warn: (place: Place, message: string) => void,
): Promise<CimModel> {
  const note = (error: unknown): void => faults.note(error);
  const headers = new Map<Header, Member>();
  for (const member of members) await readHeader(member).then((header) => header && headers.set(header, member), note);
  faults.throwIfAny();

  const replaced = new Set([...headers.keys()].flatMap(replacedBy));
  const rank = ({ profile }: Header): number => PROFILES.findIndex(([known]) => known === profile);
  const files = [...headers]
    .filter(([{ id, profile }]) => profile !== "DY" && !replaced.has(`${profile} ${id}`))
    .sort(([one], [other]) => rank(one) - rank(other) || compare(one.id ?? one.name, other.id ?? other.name));

  const objects = new Map<string, CimObject>();
  let values = 0;
  const count = (name: string): void => {
    if (++values <= MOST_VALUES) return;
    throw new GridtruthError("TOO_LARGE", `With ${name}, the model has more than ${MOST_VALUES} values.`);
  };
  for (const [{ name, profile }, member] of files) {
    // Some programs define objects with rdf:about too, but these two profiles do it with rdf:ID or not at all.
    const onlyAdds = (type: string): boolean =>
      profile === "SSH" || (profile === "TP" && !type.includes("Topological"));
    let current: CimObject;
    await parseRdf(member, {
      object(type, id, isNew, line) {
        count(name);
        current = objects.get(id) ?? new CimObject(id, type, name, line);
        if (id !== "" && type !== "FullModel") objects.set(id, current);
        if (isNew || (!current.isDefined && !onlyAdds(type)))
          Object.assign(current, { type, file: name, line, isDefined: true });
        return true;
      },
      property(property, value) {
        count(name);
        current.set(property, value, name);
      },
      misnamedEnd: (line) => warn({ file: name, line }, `the end tag of ${current.label} names another class.`),
    }).catch(note);
  }
  faults.throwIfAny();
  return new CimModel(
    files.map(([header]) => header),
    objects,
  );
}

/** A time without an offset is UTC, as the standard has it. */
export function timeIn(text: string | undefined): number | undefined {
  const time = DateTime.fromISO(text ?? "", { zone: "utc" });
  return time.isValid ? time.toMillis() : undefined;
}

/** Null for a file that holds no object. */
async function readHeader(member: Member): Promise<Header | null> {
  const firstObjects: (string | null)[] = [];
  const properties: [string, string][] = [];
  await parseRdf(member, {
    object: (type, id) =>
      firstObjects.push(type === "FullModel" && id !== "" ? id : null) === 1 && type === "FullModel",
    property: (name, value) => properties.length < 1000 && properties.push([name, value]),
  });
  if (firstObjects.length === 0) return null;
  const all = (wanted: string): string[] => properties.filter(([name]) => name === wanted).map(([, value]) => value);
  const [profile] = PROFILES.find(([, pattern]) => all("profile").some((uri) => pattern.test(uri))) ?? ["OTHER"];
  const scenarioTime = timeIn(all("scenarioTime").at(0));
  const [dependsOn, supersedes] = [all("DependentOn"), all("Supersedes")];
  return { name: member.name, id: firstObjects[0], profile, scenarioTime, dependsOn, supersedes };
}

function replacedBy({ id, profile, supersedes }: Header): string[] {
  return supersedes.filter((older) => older !== id).map((older) => `${profile} ${older}`);
}

function compare(one: string, other: string): number {
  return one < other ? -1 : Number(one > other);
}
