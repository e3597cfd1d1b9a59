import { expect, it } from "vitest";
import { violation } from "../../tools/check-structure/layers.js";

it.each([
  ["src/semantics/a/b.ts", "src/syntax/c.ts"],
  ["src/semantics/a.ts", "src/semantics/b.ts"],
  ["src/syntax/a.ts", "src/errors.ts"],
  ["src/index.ts", "src/analysis/check.ts"],
])("lets %s import %s", (from, to) => expect(violation(from, to)).toBeUndefined());

it.each([
  ["src/syntax/a.ts", "src/semantics/b.ts", "a later stage"],
  ["src/errors.ts", "src/syntax/a.ts", "a later stage"],
  ["src/cli/a.ts", "src/index.ts", "a later stage"],
  ["src/cli/a.ts", "tools/a.ts", "outside src/"],
  ["src/misc/a.ts", "src/errors.ts", "no place in the order"],
])("stops %s from importing %s", (from, to, why) => expect(violation(from, to)).toContain(why));
