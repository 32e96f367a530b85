import { readdirSync, readFileSync } from "node:fs";
import {
  buildASTSchema,
  findBreakingChanges,
  findDangerousChanges,
  getIntrospectionQuery,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  parse,
} from "graphql";
import { expect, it } from "vitest";
import { buildSchema } from "../../src/api/buildSchema.ts";
import { checkDocument } from "../../src/api/guards/checkDocument.ts";
import { LIMITS } from "../../src/api/guards/limits.ts";

it("describes every type, field and enum value", () => {
  const types = Object.values(buildSchema().getTypeMap()).filter(({ name }) => !name.startsWith("__"));
  const undescribed = types.flatMap((type) => {
    const hasFields = isObjectType(type) || isInterfaceType(type) || isInputObjectType(type);
    const members = hasFields ? Object.values(type.getFields()) : isEnumType(type) ? type.getValues() : [];
    return [type, ...members].filter(({ description }) => !description).map(({ name }) => `${type.name}.${name}`);
  });
  expect(types.length).toBeGreaterThan(40);
  expect(undescribed).toEqual([]);
});

const RELEASED = "test/fixtures/schemas";

it.each(readdirSync(RELEASED))("still serves every operation of %s, with the same defaults", (file) => {
  const [released, present] = [buildASTSchema(parse(readFileSync(`${RELEASED}/${file}`, "utf8"))), buildSchema()];
  expect(findBreakingChanges(released, present)).toEqual([]);
  expect(findDangerousChanges(released, present).filter(({ type }) => type === "ARG_DEFAULT_VALUE_CHANGE")).toEqual([]);
});

it("lets tools ask for the whole schema", () => {
  const query = getIntrospectionQuery({ descriptions: true, inputValueDeprecation: true, schemaDescription: true });
  expect(() => checkDocument(query, LIMITS)).not.toThrow();
});
