import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expressionHolds } from "../../src/semantics/compile-time/conditions.js";
import { inWorld } from "../../src/semantics/engine/world.js";
import { tableOfModule } from "../../src/semantics/lookup/table-lookup.js";
import { Program } from "../../src/semantics/program.js";
import { environmentOf } from "./support.js";

// Each file is a D module that the compiler accepts, so every `static assert` in it must come out true.
const folder = new URL("facts/", import.meta.url);

test.each(readdirSync(folder))("%s", (name) => {
  const text = readFileSync(new URL(name, folder), "utf8");
  const environment = environmentOf({ facts: text });
  const program = new Program();
  const world = program.worldOf(environment);
  const { index, scope } = tableOfModule(program.moduleOf(environment.sources[0]));
  const faults = index.staticAsserts.flatMap(({ declaration }) => {
    program.renewBudget();
    const holds = inWorld(world, () => expressionHolds(declaration.arguments[0], { scope }));
    return holds === true
      ? []
      : [`${text.slice(declaration.start, declaration.end)} ${holds ? holds.reason : "false"}`];
  });
  expect(index.staticAsserts.length).toBe(text.match(/^static assert/gm)?.length);
  expect(faults).toEqual([]);
});
