import type { SourceFile } from "../syntax/source-file.js";
import type { Environment } from "./environment.js";
import { evaluationLimits } from "./limits.js";
import { getOrAdd } from "./model/lazy.js";
import { type Module, nextId } from "./model/symbols.js";

function nameFromPath(path: string): string {
  const parts = path.replace(/\.di?$/, "").split("/");
  return (parts.at(-1) === "package" ? parts.at(-2) : parts.at(-1)) ?? path;
}

/** The modules of one environment, and the counters that bound the work on them. */
export class Program {
  readonly testedVersions = new Map<string, Set<SourceFile>>();
  depth = 0;
  steps = 0;
  lastStep: number = evaluationLimits.steps;
  private readonly modules = new Map<SourceFile, Module>();

  constructor(readonly environment: Environment) {}

  /** Each statement or declaration has its own budget. */
  renewBudget(): void {
    this.lastStep = this.steps + evaluationLimits.steps;
    this.depth = 0;
  }

  moduleOf(file: SourceFile, importedAs?: string): Module {
    return getOrAdd<SourceFile, Module>(this.modules, file, () => {
      const name = file.declaredModuleName() ?? importedAs ?? nameFromPath(file.path);
      return { kind: "module", id: nextId(), name, rootName: name.split(".", 1).join(), file, program: this };
    });
  }

  findModule(name: string, importer: SourceFile): Module | undefined {
    const file = this.environment.findModule(name, importer);
    return file && this.moduleOf(file, name);
  }

  isVersionSet(identifier: string, testedIn: SourceFile): boolean {
    getOrAdd(this.testedVersions, identifier, () => new Set<SourceFile>()).add(testedIn);
    return this.environment.versions.has(identifier);
  }
}
