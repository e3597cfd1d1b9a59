import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expressionHolds } from "../../src/semantics/compile-time/conditions.js";
import { inWorld } from "../../src/semantics/engine/world.js";
import { tableOfModule } from "../../src/semantics/lookup/table-lookup.js";
import { Program } from "../../src/semantics/program.js";
import { sourceFileFromText } from "../../src/syntax/create-source-file.js";
import { environmentOf } from "./support.js";

// Each file is a D module that the compiler accepts, so every `static assert` in it must come out true.
// Those in `current-facts` need D 2.112, and the flags in their first line.
const files = ["facts", "current-facts"].flatMap((folder) =>
  readdirSync(new URL(folder, import.meta.url))
    .filter((name) => name.endsWith(".d"))
    .map((name) => `${folder}/${name}`),
);

const cLibrary = sourceFileFromText(
  "library.c",
  readFileSync(new URL("current-facts/library.c", import.meta.url), "utf8"),
);

test.each(files)("%s", (name) => {
  const text = readFileSync(new URL(name, import.meta.url), "utf8");
  const previews =
    text
      .split("\n")[0]
      .toLowerCase()
      .match(/-preview=\w+/g) ?? [];
  const plain = environmentOf({ facts: text }, name.startsWith("current") ? 2112 : 2100);
  const findModule = (module, importer) => (module === "library" ? cLibrary : plain.findModule(module, importer));
  const environment = { ...plain, findModule, versions: new Set([...plain.versions, ...previews]) };
  const program = new Program();
  const world = program.worldOf(environment);
  const { index, scope } = tableOfModule(program.moduleOf(environment.sources[0]));
  const faults = index.staticAsserts.flatMap(({ declaration }) => {
    program.renewAllowance();
    const holds = inWorld(world, () => expressionHolds(declaration.arguments[0], { scope }));
    return holds === true
      ? []
      : [`${text.slice(declaration.start, declaration.end)} ${holds ? holds.reason : "false"}`];
  });
  expect(index.staticAsserts.length).toBe(text.match(/^static assert/gm)?.length);
  expect(faults).toEqual([]);
});
