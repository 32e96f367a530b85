import { quoted } from "../../../grid/checkText.ts";
import { SharedFault } from "../../LineFaults.ts";
import type { CimObject } from "./CimObject.ts";
import type { Header } from "./loadModel.ts";

const NONE: readonly CimObject[] = [];

/** What a missing object of each kind points to. Anything else belongs in an EQ file. */
const BOUNDARY_SET = "the boundary set (EQ_BD and TP_BD)";
const HOMES: Readonly<Record<string, string | undefined>> = {
  BaseVoltage: BOUNDARY_SET,
  ConnectivityNode: BOUNDARY_SET,
  TopologicalNode: `the TP file, or ${BOUNDARY_SET},`,
};

/** The objects of all a model's files, and the ways between them. */
export class CimModel {
  readonly headers: readonly Header[];
  private readonly objects: ReadonlyMap<string, CimObject>;
  private readonly byType = new Map<string, CimObject[]>();
  private readonly inverses = new Map<string, Map<string, CimObject[]>>();

  constructor(headers: readonly Header[], objects: ReadonlyMap<string, CimObject>) {
    this.headers = headers;
    this.objects = objects;
    for (const object of objects.values()) if (object.isDefined) append(this.byType, object.type, object);
  }

  /** In the order of the files. */
  all(...types: readonly string[]): readonly CimObject[] {
    return types.flatMap((type) => this.byType.get(type) ?? NONE);
  }

  /** Those that files add to, but that none defines. */
  get undefinedObjects(): CimObject[] {
    return [...this.objects.values()].filter(({ isDefined }) => !isDefined);
  }

  /** What a property names, or undefined if it names nothing that the model has. */
  find(object: CimObject | undefined, property: string): CimObject | undefined {
    const target = this.objects.get(object?.text(property) ?? "");
    return target?.isDefined ? target : undefined;
  }

  /** As `find`, but a name that leads nowhere is a fault, which says what file is missing. */
  follow(object: CimObject, property: string): CimObject | undefined {
    const [id, target] = [object.agreed(property), this.find(object, property)];
    if (id === undefined || target) return target;
    const home = HOMES[property] ?? "the EQ file";
    const fault = `${object.label} names the ${property} ${quoted(id)}, which no file defines.`;
    throw new SharedFault(object, home, `${fault} Add ${home} that defines it.${this.missingModels(object.file)}`);
  }

  require(object: CimObject, property: string): CimObject {
    const target = this.follow(object, property);
    if (!target) throw object.fault(`has no ${property}`);
    return target;
  }

  /** The objects of a class whose `property` names `target`. */
  naming(target: CimObject | undefined, type: string, property: string): readonly CimObject[] {
    const key = `${type}.${property}`;
    let inverse = this.inverses.get(key);
    if (!inverse) {
      inverse = new Map();
      for (const object of this.all(type)) append(inverse, object.text(property) ?? "", object);
      this.inverses.set(key, inverse);
    }
    return (target && inverse.get(target.id)) ?? NONE;
  }

  /** A number from the solved state, such as the `position` of a tap changer's `SvTapStep`. */
  solved(target: CimObject, type: string, link: string, property: string): number | undefined {
    const states = this.naming(target, type, link);
    const value = states.at(0)?.number(property);
    const rival = states.find((state) => state.number(property) !== value);
    if (rival)
      throw target.fault(`has different values of ${property} in ${states[0].file} and ${rival.file}. Give one SV`);
    return value;
  }

  private missingModels(file: string): string {
    const present = new Set(this.headers.map(({ id }) => id));
    const missing = this.headers.find(({ name }) => name === file)?.dependsOn.filter((id) => !present.has(id)) ?? [];
    return missing.length === 0
      ? ""
      : ` The header asks for the model ${missing.slice(0, 3).map(quoted).join(" and ")}.`;
  }
}

export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}
