import type { DependencyRequest, DependencySource } from "../../src/dependencies/source.js";
import { InputError } from "../../src/errors.js";
import { loadProject } from "../../src/project/load-project.js";
import type { ProjectOptions } from "../../src/project/options.js";
import type { Build, Project } from "../../src/project/project.js";
import type { StandardLibrary } from "../../src/stdlib/standard-library.js";
import { sourceFileFromText } from "../../src/syntax/create-source-file.js";
import { type MemoryFiles, memoryTree } from "../../src/trees/memory.js";

const standardModules = new Map(
  ["object", "std.stdio"].map((name) => [name, sourceFileFromText(`<std>/${name}`, `module ${name};`, "stdlib")]),
);

export const stdlib: StandardLibrary = {
  kind: "sources",
  importPaths: [],
  compiler: "ldc",
  versions: ["LDC"],
  languageVersion: 2100,
  findModule: (name) => standardModules.get(name),
};

export function load(files: MemoryFiles, options: Partial<ProjectOptions> = {}) {
  return loadProject(memoryTree(files), { stdlib, ...options });
}

/** Has releases by `NAME VERSION` and commits by `URL COMMIT`, and lists what it was asked for. */
export function sourceOf(available: Record<string, MemoryFiles>): DependencySource & { asked: string[] } {
  const asked: string[] = [];
  return {
    asked,
    async fetch(request: DependencyRequest) {
      const key = request.kind === "git" ? `${request.url} ${request.commit}` : `${request.name} ${request.version}`;
      asked.push(key);
      if (!available[key]) throw new InputError("there is none");
      return { tree: memoryTree(available[key]), webUrl: `https://example.invalid/${key.replace(" ", "/")}` };
    },
    versions: async (name) => Object.keys(available).flatMap((key) => key.split(`${name} `)[1] ?? []),
  };
}

export const selections = (versions: object, more = {}) =>
  JSON.stringify({ fileVersion: 1, ...more, versions }, null, 1);

export const sourcePaths = (build: Build) => build.environment.sources.map(({ path }) => path);

/** The default build's sources, by package name, or by `loose:FOLDER`. */
export function layout({ units }: Project) {
  return Object.fromEntries(units.map((it) => [it.name || `loose:${it.folder}`, sourcePaths(it.builds[0]).join(" ")]));
}

/** The file that an import in a source means, in the first build that has that source. */
export function imported({ units }: Project, importer: string, module: string) {
  for (const { environment } of units.flatMap(({ builds }) => builds)) {
    const file = environment.sources.find(({ path }) => path === importer);
    if (file) return environment.findModule(module, file);
  }
  throw new Error(`${importer} is in no build`);
}

export const problems = ({ notAnalysed }: Project) => notAnalysed.map(({ path, reason }) => `${path}: ${reason}`);
