import type { DependencySource } from "../dependencies/source.js";
import { InputError } from "../errors.js";
import type { SourceFile } from "../syntax/source-file.js";
import { folderOf, foldersUpFrom } from "../trees/paths.js";
import { isDSource } from "../trees/relevance.js";
import type { Tree } from "../trees/tree.js";
import { ModuleLookup } from "./lookup.js";
import type { ImportPath } from "./modules.js";
import type { ProjectOptions } from "./options.js";
import type { Project } from "./project.js";
import { SourcePool } from "./source-pool.js";
import { type PlannedPackage, UnitBuilder } from "./units.js";
import { Workspace } from "./workspace.js";

const refuse = (): Promise<never> => Promise.reject(new InputError("nothing is fetched in this run"));
const noSource: DependencySource = { fetch: refuse, versions: refuse };

async function extraImportPaths(workspace: Workspace, written: readonly string[]): Promise<ImportPath[]> {
  const { volume } = workspace.home;
  const paths: ImportPath[] = [];
  for (const path of written) {
    const folder = volume.resolve("", path);
    if (folder === undefined)
      throw new InputError(`the import path ${path} must be relative to the tree, and inside it`);
    await workspace.reach(volume, folder, true);
    if (volume.isFolder(folder)) paths.push({ volume, folder });
    else workspace.problems.notes.add(`The import path ${path} is not a folder of the tree.`);
  }
  return paths;
}

/** The tree's own D files. A link counts through the file that it leads to. */
function ownSources({ home: { volume }, problems }: Workspace): string[] {
  const sources: string[] = [];
  for (const [path, { entry, mount }] of volume.entries) {
    if (mount.dependency || !isDSource(path)) continue;
    if (entry.kind === "file") sources.push(path);
    else if (entry.kind === "symlink") {
      const target = volume.resolve("", path);
      if (target === undefined) problems.add(path, "the link leads outside the tree");
      else if (!volume.isFile(target) && !volume.isFolder(target)) problems.add(path, "the link leads to no D file");
    }
  }
  return sources.sort();
}

function unlisted(paths: readonly string[], packages: readonly PlannedPackage[]): string[] {
  const lists = new Set(packages.flatMap(({ plans }) => plans.map(({ plan }) => plan.contributions[0]?.sources ?? [])));
  const listed = new Set([...lists].flat());
  return paths.filter((path) => !listed.has(path));
}

function groupByPackageAround(
  paths: readonly string[],
  packages: readonly PlannedPackage[],
): Map<PlannedPackage | undefined, string[]> {
  const byFolder = new Map(packages.toReversed().map((planned) => [planned.package.folder, planned]));
  const groups = new Map<PlannedPackage | undefined, string[]>();
  for (const path of paths) {
    const folder = foldersUpFrom(folderOf(path)).find((it) => byFolder.has(it));
    const around = folder === undefined ? undefined : byFolder.get(folder);
    const group = groups.get(around) ?? [];
    group.push(path);
    groups.set(around, group);
  }
  return groups;
}

/** Works out how the D files of a tree are compiled. Each of them ends up in at least one unit. */
export async function loadProject(tree: Tree, options: ProjectOptions): Promise<Project> {
  const pool = options.pool ?? new SourcePool();
  const workspace = new Workspace(tree, pool, options.dependencySource ?? noSource);
  const { home, problems } = workspace;
  const fileAt = (path: string): SourceFile => home.volume.file(path);
  const builder = new UnitBuilder(workspace, options);
  const extraPaths = await extraImportPaths(workspace, options.importPaths ?? []);

  home.discover();
  const packages: PlannedPackage[] = [];
  for (const root of home.packages.filter(({ folder }) => !home.volume.mountOf(folder).dependency)) {
    packages.push(await builder.plan(root));
  }
  const sources = ownSources(workspace);
  const rest = unlisted(sources, packages);
  const headers = pool.headers(rest.map(fileAt));
  const scripts: PlannedPackage[] = [];
  for (const path of rest.filter((it) => headers.get(fileAt(it))?.hasRecipe)) {
    const script = home.singleFile(path);
    if (script) scripts.push(await builder.plan(script));
  }
  const loose = groupByPackageAround(unlisted(rest, scripts), packages);
  // With no recipe to say which submodules hold D code, any may.
  if (loose.has(undefined)) await workspace.reach(home.volume, "", true);

  const lookup = new ModuleLookup(home.volume, extraPaths, options.stdlib, pool);
  const units = [
    ...[...packages, ...scripts].flatMap((planned) => builder.packageUnit(planned, lookup) ?? []),
    ...[...loose].map(([around, paths]) => builder.looseUnit(paths.map(fileAt), around, lookup)),
  ];
  for (const key of workspace.keys()) builder.projectKeys.add(key);
  const declared = new Set(home.packages.flatMap((it) => it.configurations.map(({ name }) => name)));
  for (const name of options.configurations ?? []) {
    if (!declared.has(name)) problems.notes.add(`No recipe has a configuration named ${name}.`);
  }
  return {
    tree,
    units,
    dependencies: workspace.dependencies.toSorted((a, b) => a.name.localeCompare(b.name, "en")),
    notAnalysed: problems.list(),
    notes: [...problems.notes].sort(),
    prefetch: (files) => pool.prefetch(files),
    reader: (fact) => pool.reader(fact),
    urlOf: (file, line) => workspace.volumes.map((volume) => volume.urlOf(file, line)).find((url) => url !== undefined),
  };
}
