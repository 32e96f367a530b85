import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  GraphQLError,
  Kind,
  parse,
  type SelectionSetNode,
} from "graphql";
import { GridtruthError } from "../../grid/errors.ts";
import type { Limits } from "./limits.ts";

/**
 * Parses a query and refuses one that is too long, too deep or too wide. It comes before validation, whose cost
 * grows with the square of the number of fields.
 */
export function checkDocument(query: string, limits: Limits): DocumentNode {
  const document = parseWithin(query, limits);
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const definition of document.definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments.set(definition.name.value, definition);
  }

  // A fragment that spreads itself runs into one of the two limits.
  let fields = 0;
  const used = new Set<unknown>();
  const compare = comparisonCounter();
  const walk = ({ selections }: SelectionSetNode, depth: number): void => {
    if (depth > limits.queryDepth) throw tooLarge(`is nested more than ${limits.queryDepth} deep`);
    for (const selection of selections) {
      if (++fields > limits.queryFields) throw tooLarge(`has more than ${limits.queryFields} fields`);
      const inner = selection.kind === Kind.FRAGMENT_SPREAD ? fragments.get(selection.name.value) : selection;
      used.add(inner);
      if (selection.kind === Kind.FIELD) compare(selection);
      if (inner?.selectionSet) walk(inner.selectionSet, selection.kind === Kind.FIELD ? depth + 1 : depth);
    }
  };
  for (const definition of document.definitions) {
    if (definition.kind === Kind.OPERATION_DEFINITION) walk(definition.selectionSet, 1);
  }
  for (const definition of document.definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION && !used.has(definition)) walk(definition.selectionSet, 1);
  }
  return document;
}

/** Validation prints the arguments of every two fields of one name to compare them. Real queries come to a few thousand. */
const MOST_COMPARED_CHARACTERS = 1_000_000;

function comparisonCounter(): (field: FieldNode) => void {
  const seen = new Map<string, { count: number; characters: number }>();
  let compared = 0;
  return ({ alias, name, arguments: given = [] }) => {
    const key = (alias ?? name).value;
    const characters = given.reduce((sum, { loc }) => sum + (loc ? loc.end - loc.start : 0), 0);
    const before = seen.get(key) ?? { count: 0, characters: 0 };
    seen.set(key, { count: before.count + 1, characters: before.characters + characters });
    compared += before.characters + before.count * characters;
    if (compared > MOST_COMPARED_CHARACTERS)
      throw tooLarge(`repeats ${key} with long arguments`, "Give each an alias.");
  };
}

function parseWithin(query: string, { queryTokens }: Limits): DocumentNode {
  try {
    return parse(query, { maxLexicalTokens: queryTokens });
  } catch (error) {
    // The parser recurses, so nesting without end overflows its stack.
    if (error instanceof RangeError) throw tooLarge("is nested too deeply");
    if (error instanceof GraphQLError && error.message.includes(`${queryTokens} tokens`)) {
      throw tooLarge(`has more than ${queryTokens} tokens`, "Send large values as variables.");
    }
    throw error;
  }
}

function tooLarge(fault: string, cure = "Split it into smaller ones."): GridtruthError {
  return new GridtruthError("TOO_LARGE", `The query ${fault}. ${cure}`);
}
