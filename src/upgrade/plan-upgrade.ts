import { projectOptionsOf } from "../analysis/open-project.js";
import type { CheckOptions } from "../analysis/options.js";
import { createDependencySource } from "../dependencies/create-source.js";
import { InputError } from "../errors.js";
import type { NotAnalysed, UpgradeEntry } from "../findings/report.js";
import { loadChange } from "../project/load-project.js";
import type { Project } from "../project/project.js";
import type { Tree } from "../trees/tree.js";
import { stdlibName, substitutesOf, type UpgradeRequest } from "./request.js";
import { openStandardLibrary } from "./standard-libraries.js";

export type UpgradeOptions = Omit<CheckOptions, "baseStdlib" | "dependent" | "substitutes">;

/** An upgrade with all that it needs fetched. */
export interface UpgradePlan {
  readonly upgrades: readonly UpgradeEntry[];
  /** With these, `check` compares the tree before and after the upgrade. */
  readonly options: CheckOptions;
  /** The dependencies of which either version is unavailable. */
  readonly unavailable: readonly NotAnalysed[];
  readonly notes: readonly string[];
}

/** Rejects with an `InputError` if something that the request names is unknown or unavailable. */
export async function planUpgrade(tree: Tree, request: UpgradeRequest, given: UpgradeOptions): Promise<UpgradePlan> {
  const substitutes = substitutesOf(request);
  const { upgrades: ofStdlib, ...libraries } = await standardLibraries(request, given);
  const dependencySource = given.dependencySource ?? createDependencySource(given.dependencies);
  const options = { ...given, ...libraries, dependencySource, substitutes };
  const { base, head } = await loadChange({ base: tree, head: tree }, projectOptionsOf(options));
  const problems = [...base.notAnalysed, ...head.notAnalysed];
  for (const name of substitutes.head.named.keys()) {
    const isLoaded = [base, head].every((side) => side.dependencies.some((it) => it.name === name));
    const problem = problems.find(({ path }) => path === `<dep>/${name}`);
    if (problem && !isLoaded) throw new InputError(problem.reason);
    if (!head.dependencies.some((it) => it.name === name)) throw unknownDependency(name, head);
  }
  const unavailable = new Map(problems.filter(({ path }) => path.startsWith("<dep>/")).map((it) => [it.reason, it]));
  return {
    upgrades: [...ofStdlib, ...versionChanges(base, head)],
    options,
    unavailable: [...unavailable.values()],
    notes: base.notes,
  };
}

async function standardLibraries(
  { from, to }: UpgradeRequest,
  options: UpgradeOptions,
): Promise<Pick<CheckOptions, "stdlib" | "baseStdlib"> & { upgrades: UpgradeEntry[] }> {
  const [old, current] = [from?.[stdlibName], to?.[stdlibName]];
  if (old === undefined && current === undefined) return { upgrades: [] };
  if (old === "newest" || current === "newest") {
    throw new InputError("name the standard library by a release or a folder, as in stdlib=2.111.0");
  }
  const before = await openStandardLibrary(old ?? options.stdlib ?? options.config?.stdlibRelease, options);
  const after = await openStandardLibrary(current ?? options.stdlib, options);
  const upgrades = before.library === after.library ? [] : [{ name: stdlibName, from: before.label, to: after.label }];
  return { baseStdlib: before.library, stdlib: after.library, upgrades };
}

function unknownDependency(name: string, { dependencies }: Project): InputError {
  const names = [...new Set(dependencies.map((it) => it.name))].join(", ");
  const choices = names === "" ? "" : `; there are ${names}`;
  return new InputError(`no package here has a dependency ${name} that a version can be chosen for${choices}`);
}

/** The packages of one tree may select different versions of a dependency. */
function versionChanges(base: Project, head: Project): UpgradeEntry[] {
  const versions = ({ dependencies }: Project, name: string): string | null =>
    [...new Set(dependencies.filter((it) => it.name === name).map((it) => it.version))].sort().join(", ") || null;
  return [...new Set([...base.dependencies, ...head.dependencies].map(({ name }) => name))]
    .sort()
    .map((name) => ({ name, from: versions(base, name), to: versions(head, name) }))
    .filter(({ from, to }) => from !== to);
}
