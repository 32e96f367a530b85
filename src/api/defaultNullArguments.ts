import { type GraphQLSchema, isObjectType } from "graphql";

/** GraphQL gives an argument its default only when it is left out, and many clients send null to mean the same. */
export function defaultNullArguments(schema: GraphQLSchema): void {
  const ownTypes = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith("__"));
  for (const field of ownTypes.filter(isObjectType).flatMap((type) => Object.values(type.getFields()))) {
    const { resolve } = field;
    const optional = field.args.filter(({ defaultValue }) => defaultValue !== undefined);
    if (!resolve || optional.length === 0) continue;
    field.resolve = (source, args: Record<string, unknown>, context, info) => {
      for (const { name, defaultValue } of optional) args[name] ??= defaultValue;
      return resolve(source, args, context, info);
    };
  }
}
