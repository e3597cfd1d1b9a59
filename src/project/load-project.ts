import { InputError } from "../errors.js";
import type { StandardLibrary } from "../stdlib/standard-library.js";
import type { Tree } from "../trees/tree.js";
import { LibraryNotUsed } from "./library.js";
import { ProjectLoader } from "./loader.js";
import type { ProjectOptions } from "./options.js";
import type { Project } from "./project.js";
import { SourcePool } from "./source-pool.js";

/** Works out how the D files of a tree are compiled. Each of them ends up in at least one unit. */
export async function loadProject(tree: Tree, options: ProjectOptions): Promise<Project> {
  return new ProjectLoader(tree, { ...options, substitutes: options.substitutes?.head }).load();
}

export interface Change {
  readonly base: Tree;
  readonly head: Tree;
  /** If given, packages that can see none of these are left out, with their dependencies and their problems. */
  readonly paths?: readonly string[];
  /** Default: that of the options. */
  readonly baseStdlib?: StandardLibrary;
}

/** Both sides of a change. They share the files that it leaves alone. */
export async function loadChange(change: Change, options: ProjectOptions): Promise<{ base: Project; head: Project }> {
  const shared = { ...options, pool: options.pool ?? new SourcePool() };
  const { substitutes } = options;
  // Neither a dependent's files nor those of an upgraded dependency are among the changed paths.
  const paths = options.dependent || substitutes ? undefined : change.paths;
  const head = new ProjectLoader(change.head, { ...shared, substitutes: substitutes?.head }, paths);
  const base = new ProjectLoader(
    change.base,
    { ...shared, stdlib: change.baseStdlib ?? options.stdlib, substitutes: substitutes?.base },
    paths,
  );
  if (base.library) head.library?.shareNamesWith(base.library);
  // A package that was left out of one side alone would seem to have been added or removed.
  const concerned = new Set([...head.concernedPackages(), ...base.concernedPackages()]);
  // Head first: the files that both share are then read from it, and a working tree is the cheaper to read.
  const sides = { head: await head.load(concerned), base: await base.load(concerned) };
  if (options.dependent && sides.base.units.length + sides.head.units.length === 0) throw whyNoUser(sides.base);
  return sides;
}

function whyNoUser({ notAnalysed: [problem] }: Project): InputError {
  if (!problem) return new LibraryNotUsed("it does not depend on this library");
  return new InputError(`no use of this library was found, and ${problem.reason}`);
}
