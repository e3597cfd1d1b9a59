import { parseConfig } from "../../src/config/parse-config.js";
import { InputError } from "../../src/errors.js";
import { findEmbeddedRecipe } from "../../src/project/recipe/embedded.js";
import { parseRecipe, recipeText } from "../../src/project/recipe/read.js";
import { parseSelections } from "../../src/project/recipe/selections.js";
import { parseGitmodules } from "../../src/trees/gitmodules.js";
import { memoryTree } from "../../src/trees/memory.js";
import { samples as projects } from "../recipes/samples.js";
import { lower, sourceMaterial } from "./lowering.js";
import type { Material } from "./mutate.js";

export interface Target {
  readonly name: string;
  readonly material: Material;
  /** Anything that it throws is a failure. */
  run(bytes: Uint8Array): void;
}

const nestings: Material["nestings"] = [
  ["[", "]"],
  ['{"a":', "}"],
  ['{"subPackages":[', "]}"],
  ["subPackage {\n", "}\n"],
  ['configuration "a" {\n', "}\n"],
  ["{a: ", "}"],
  ["- ", ""],
  ["? ", ""],
  ["&a [*a, ", "]"],
  ["/*", "*/"],
  ["/+ dub.sdl:", "+/"],
  ['"', ""],
  ["\\", ""],
  [" ", ""],
  ["*", ""],
  ["{a,", "}"],
];

const config = `fail-on: warning
rules: { uncovered: off, better-overload: error }
ignore: ["**/gen_*.d", "vendor/{a,b}/**"]
import-paths:
  - &folder source
versions: [UseSSL, *folder]
platforms: [linux, windows]
unittest: false
configurations: [library]
stdlib-release: 2.100.0
`;
const selections =
  '{"fileVersion": 1, "versions": {"a": "1.0.0", "b": {"path": "../b"}, "c": {"repository": "git+c", "version": "0a"}}}';
const gitmodules = '[submodule "a"]\n\tpath = "libs/a" # kept\n\turl = ../a.git\n[core]\nb = c\\\n d\n';

function recipesEndingIn(ending: string): string[] {
  return projects.flatMap(({ recipes }) =>
    Object.entries(recipes).flatMap(([path, text]) => (path.endsWith(ending) ? text : [])),
  );
}

/** A reader may refuse its input, with an error that is fit to show. */
function reader(name: string, samples: readonly string[], read: (bytes: Uint8Array) => unknown): Target {
  const run = (bytes: Uint8Array): void => {
    try {
      read(bytes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  return { name, material: { samples, nestings }, run };
}

export function allTargets(): Target[] {
  return [
    { name: "source", material: sourceMaterial(), run: lower },
    reader("dub.json", recipesEndingIn(".json"), (bytes) => parseRecipe(recipeText(bytes), "json")),
    reader("dub.sdl", recipesEndingIn(".sdl"), (bytes) => parseRecipe(recipeText(bytes), "sdl")),
    reader("single-file", recipesEndingIn(".d"), (bytes) => findEmbeddedRecipe(recipeText(bytes))),
    reader("selections", [selections], (bytes) => parseSelections(recipeText(bytes))),
    reader("gitmodules", [gitmodules], (bytes) => parseGitmodules(memoryTree({ ".gitmodules": bytes }))),
    reader("config", [config], (bytes) => parseConfig(bytes)),
  ];
}
