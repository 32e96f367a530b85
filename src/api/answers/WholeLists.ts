import type { ApolloServerPlugin, GraphQLRequestListener } from "@apollo/server";
import {
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  responsePathAsArray,
  type TypeNode,
} from "graphql";
import type { Context } from "../context.ts";
import { JsonText } from "./JsonText.ts";

type Variables = Readonly<Record<string, unknown>>;
type Path = readonly (string | number)[];

/** An array with an iterator of its own would make V8 give up its fast loops over all arrays, for good. */
const SEEMS_EMPTY = Object.create(Array.prototype, { [Symbol.iterator]: { value: () => [].values() } }) as object;

/**
 * Carries one request's long lists of numbers past graphql, which would take each number through several calls and
 * an allocation. A list that passes is one that graphql would have left as it is, so answers and errors are the same.
 */
export class WholeLists {
  private readonly arriving: { variable: string; scan: number; values: readonly unknown[] }[] = [];
  private readonly leaving: { path: Path; list: unknown }[] = [];
  private readonly prepared = new Map<object, Readonly<Record<string, JsonText>>>();
  /** Over a WebSocket no plugin runs, so nothing would put a list back. */
  private isOn = false;

  /** Makes the valid `values` of the scans among the variables look empty to coercion. Messages still show them. */
  hideValues({ variableDefinitions = [] }: OperationDefinitionNode, variables: Variables): void {
    this.isOn = true;
    for (const { variable, type } of variableDefinitions) {
      if (nameOf(type) !== "SnapshotInput") continue;
      scansIn(variables[variable.name.value]).forEach((given, scan) => {
        const values = given?.values;
        if (!Array.isArray(values) || !areFloats(values)) return;
        this.arriving.push({ variable: variable.name.value, scan, values: values.slice() });
        Object.setPrototypeOf(values, SEEMS_EMPTY);
      });
    }
  }

  /** Puts them into the coerced variables, which a field's arguments refer to. */
  restoreValues({ variableValues }: GraphQLResolveInfo): void {
    for (const { variable, scan, values } of this.arriving.splice(0)) {
      Object.assign(scansIn(variableValues[variable])[scan] ?? {}, { values });
    }
  }

  /** Writes a list of the answer ahead of time. `source` and `field` name it for `listOf`. */
  prepare(source: object, field: string, list: unknown): void {
    if (this.isOn) this.prepared.set(source, { ...this.prepared.get(source), [field]: new JsonText(list) });
  }

  /** For a resolver to return: the list that was prepared, or else a new one. */
  listOf<List>(source: object, field: string, make: () => List): List {
    return (this.prepared.get(source)?.[field] as List | undefined) ?? make();
  }

  /** What stands in for a field's list until `fillIn`. Its numbers must be finite or null already. */
  standIn({ path }: GraphQLResolveInfo, list: unknown): unknown {
    if (!this.isOn) return list;
    this.leaving.push({ path: responsePathAsArray(path), list });
    return [];
  }

  fillIn(data: unknown): void {
    for (const { path, list } of this.leaving.splice(0)) {
      // An error in another field may have made any of its parents null.
      const parent = path.slice(0, -1).reduce((value, key) => (value as Variables | null)?.[key], data);
      if (parent) Object.assign(parent, { [path[path.length - 1]]: list });
    }
  }
}

function areFloats(values: readonly unknown[]): boolean {
  for (let at = 0; at < values.length; at++) if (values[at] !== null && !Number.isFinite(values[at])) return false;
  return true;
}

function nameOf(type: TypeNode): string {
  return type.kind === Kind.NAMED_TYPE ? type.name.value : nameOf(type.type);
}

/** GraphQL takes a single value for a list of one. */
function scansIn(variable: unknown): readonly ({ values?: unknown } | null | undefined)[] {
  return (Array.isArray(variable) ? variable : [variable]) as { values?: unknown }[];
}

/** Makes every field of the type `[Float]!` give its list whole. */
export function sendListsWhole(schema: GraphQLSchema): void {
  const types = Object.values(schema.getTypeMap()).filter(isObjectType);
  for (const field of types.flatMap((type) => Object.values(type.getFields()))) {
    const { resolve, type } = field;
    if (!resolve || String(type) !== "[Float]!") continue;
    field.resolve = async (source, args, context: Context, info) =>
      context.lists.standIn(info, await resolve(source, args, context, info));
  }
}

const listener: GraphQLRequestListener<Context> = {
  didResolveOperation({ operation, request, contextValue }) {
    if (operation) contextValue.lists.hideValues(operation, request.variables ?? {});
    return Promise.resolve();
  },
  willSendResponse({ response: { body }, contextValue }) {
    if (body.kind === "single") contextValue.lists.fillIn(body.singleResult.data);
    return Promise.resolve();
  },
};

export const wholeListsPlugin: ApolloServerPlugin<Context> = { requestDidStart: () => Promise.resolve(listener) };
