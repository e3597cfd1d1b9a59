import { expect, test } from "vitest";
import { createBinder } from "../../src/semantics/binder.js";
import { environmentOf } from "./support.js";

async function assignmentWith(members: string) {
  const app = `import absent : isOwning;
struct Cell { void opAssign(Cell other) {} }
mixin template Owning() { ~this() {} }
struct Row { Cell cell; ${members} }
void copy(ref Row to, Row from) { to = from; }`;
  const environment = environmentOf({ app });
  const sites = await createBinder(environment).sites([{ file: environment.sources[0] }]);
  return sites.find(({ operation }) => operation === "assignment")?.resolutions[0].status;
}

test.each([
  ["", "resolved"],
  ["~this() {}", "builtin"],
  ["static if (false) ~this() {}", "resolved"],
  ["static if (isOwning) ~this() {}", "undecided"],
  ["static if (isOwning) this(this) {}", "undecided"],
  ["static if (isOwning) mixin Owning;", "undecided"],
])("the generated assignment of a struct with `%s` is %s", async (members, status) => {
  expect(await assignmentWith(members)).toBe(status);
});
