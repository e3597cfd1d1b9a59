import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, it } from "vitest";
import { jsonSchemaPath, jsonSchemaText } from "../../tools/config-schema/json-schema.js";

const shipped = readFileSync(jsonSchemaPath, "utf8");

it("is current (npm run config-schema rewrites it)", () => {
  expect(shipped).toBe(jsonSchemaText());
});

it.each([
  [null, true],
  [{ "fail-on": "never", rules: { uncovered: "off" }, unittest: "both", ignore: null }, true],
  [{ failOn: "never" }, false],
  [{ rules: { uncoverd: "off" } }, false],
  [{ "import-paths": ["../a"] }, false],
])("judges %j as the parser does", (value, valid) => {
  expect(new Ajv({ strict: false }).validate(JSON.parse(shipped), value)).toBe(valid);
});
