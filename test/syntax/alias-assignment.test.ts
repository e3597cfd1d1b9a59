import { expect, test } from "vitest";
import { parseDeclarationMixin } from "../../src/syntax/mixins.js";

test.each([
  ["x = const a;", "aliasAssignment"],
  ["auto x = const a;", "variable"],
])("%s is read as %s", (text, kind) => {
  expect(parseDeclarationMixin(text)).toMatchObject([{ kind, name: "x" }]);
});
