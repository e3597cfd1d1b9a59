import { getOrAdd } from "../collections.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Answers } from "./engine/answers.js";
import { Budget } from "./engine/budget.js";
import { noteRead } from "./engine/frames.js";
import { type Fact, Input } from "./engine/input.js";
import { ReadSet } from "./engine/read-set.js";
import { currentWorld, Numbering, World } from "./engine/world.js";
import type { Environment } from "./environment.js";
import { evaluationLimits } from "./limits.js";
import { type FunctionSymbol, type Module, nextId } from "./model/symbols.js";
import type { Alterations } from "./reach.js";

function nameFromPath(path: string): string {
  const parts = path.replace(/\.(?:di?|[chi])$/, "").split("/");
  return (parts.at(-1) === "package" ? parts.at(-2) : parts.at(-1)) ?? path;
}

/** The parts of an environment that are plain values. */
type Setting = { [Key in keyof Environment]-?: Environment[Key] extends object ? never : Key }[keyof Environment];

/**
 * The modules that some worlds share, and the counters that bound the work on them. The front end reads an environment
 * only through this, so that every answer knows what it depends on.
 */
export class Program {
  answers: Answers = undefined;
  depth = 0;
  lastStep: number = evaluationLimits.steps;
  private readonly numbering = new Numbering();
  private readonly modules = new Map<SourceFile, Module>();
  private readonly imports = new Map<SourceFile, Map<string, Fact<Module | undefined>>>();
  private readonly versions = new Map<string, Input<boolean>>();
  private readonly debugIdentifiers = new Map<string, Input<boolean>>();
  private readonly settings = new Map<Setting, Input<unknown>>();
  private readonly lookups: readonly Environment["findModule"][];
  private alteredRead: ReadSet | undefined;

  constructor(
    readonly budget = new Budget(),
    readonly alterations?: Alterations,
    environments: readonly Environment[] = [],
  ) {
    this.lookups = [...new Set(environments.map((it) => it.findModule))];
  }

  /** For a lookup among the declarations of a module or of an aggregate in it. `anyName` lists them. */
  readName(file: SourceFile, name: string): void {
    if (this.alterations?.namesIn(file)?.has(name)) this.noteAltered();
  }

  readBody({ scope, offset }: FunctionSymbol): void {
    if (this.alterations?.holds(scope.file, offset)) this.noteAltered();
  }

  noteAltered(): void {
    this.alteredRead ??= new ReadSet([], undefined, undefined, true);
    noteRead(this.alteredRead);
  }

  worldOf(environment: Environment): World {
    return new World(environment, this.numbering);
  }

  /** Each statement or declaration may take so many steps, which ends an evaluation that would not end. */
  renewAllowance(): void {
    this.lastStep = this.budget.spent + evaluationLimits.steps;
    this.depth = 0;
  }

  moduleOf(file: SourceFile, importedAs?: string): Module {
    return getOrAdd<SourceFile, Module>(this.modules, file, () => {
      const name = file.declaredModuleName() ?? importedAs ?? nameFromPath(file.path);
      return {
        kind: "module",
        id: nextId(),
        name,
        rootName: name.split(".", 1).join(),
        file,
        program: this,
        answers: undefined,
      };
    });
  }

  importOf(name: string, importer: SourceFile): Fact<Module | undefined> {
    const known = getOrAdd(this.imports, importer, () => new Map<string, Fact<Module | undefined>>());
    const find = (environment: Environment): Module | undefined => {
      const file = environment.findModule(name, importer);
      return file && this.moduleOf(file, name);
    };
    return getOrAdd(known, name, () => {
      const file = this.standardImport(name, importer);
      const module = file && this.moduleOf(file, name);
      return module ? { read: () => module } : new Input(find);
    });
  }

  /** Within a standard library, an import that every build reads alike is no input, so most of its answers have none. */
  private standardImport(name: string, importer: SourceFile): SourceFile | undefined {
    if (importer.origin !== "stdlib") return undefined;
    const own = this.moduleOf(importer).name;
    const users = this.lookups.filter((find) => find(own, importer) === importer);
    const file = users[0]?.(name, importer);
    return file?.origin === "stdlib" && users.every((find) => find(name, importer) === file) ? file : undefined;
  }

  findModule(name: string, importer: SourceFile): Module | undefined {
    return this.importOf(name, importer).read();
  }

  isVersionSet(identifier: string): boolean {
    return getOrAdd(this.versions, identifier, () => new Input(({ versions }) => versions.has(identifier))).read();
  }

  isDebugSet(identifier: string): boolean {
    const isSet = ({ debugIdentifiers }: Environment): boolean => debugIdentifiers.has(identifier);
    return getOrAdd(this.debugIdentifiers, identifier, () => new Input(isSet)).read();
  }

  setting<Key extends Setting>(key: Key): Environment[Key] {
    getOrAdd(this.settings, key, () => new Input<unknown>((environment) => environment[key])).read();
    return currentWorld().environment[key];
  }
}
