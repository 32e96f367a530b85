import { GraphQLError, GraphQLScalarType, Kind } from "graphql";
import { formatTime } from "../../grid/checkTime.ts";

function asText(value: unknown): string {
  if (typeof value === "string") return value;
  throw new GraphQLError("A DateTime is text in RFC 3339 form, such as 2025-03-03T14:05:00Z.");
}

/** It stays text until `checkTime` or `checkScans`, so that a wrong one is reported with a scan's other faults. */
export const DateTime = new GraphQLScalarType({
  name: "DateTime",
  description: "An instant in RFC 3339 form with an offset, such as 2025-03-03T14:05:00Z. Kept to the millisecond.",
  serialize: (time) => formatTime(time as number),
  parseValue: asText,
  parseLiteral: (node) => asText(node.kind === Kind.STRING ? node.value : null),
});
