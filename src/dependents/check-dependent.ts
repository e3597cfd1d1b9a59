import { check } from "../analysis/check.js";
import type { CheckOptions } from "../analysis/options.js";
import { type Config, configPath, defaultConfig } from "../config/config.js";
import { createDependencySource } from "../dependencies/create-source.js";
import { InputError } from "../errors.js";
import { dependentFolder } from "../findings/dependents.js";
import type { DependentEntry, Finding, NotAnalysed, Report } from "../findings/report.js";
import { LibraryNotUsed } from "../project/library.js";
import { parseRecipe, recipeText } from "../project/recipe/read.js";
import { changedPaths } from "../trees/changes.js";
import { isWithin } from "../trees/paths.js";
import { isDSource, isRelevantPath } from "../trees/relevance.js";
import type { Tree } from "../trees/tree.js";
import { type LocatedDependent, locateDependent, provisionalName, safeName } from "./locate.js";
import { uncheckedDependent } from "./merge.js";

export interface DependentOptions extends Omit<CheckOptions, "baseStdlib" | "fixes" | "dependent" | "substitutes"> {
  /** What a dependent's folder is relative to. Without it, only a folder of `head` can be one. */
  readonly folder?: string;
}

/**
 * Reports what the change from `base` to `head` does to one user of the library: a folder, a dub package
 * `NAME[@VERSION]`, or `OWNER/REPO[@REF]` on GitHub. One that cannot be checked gives a report that says why.
 */
export async function checkDependent(
  base: Tree,
  head: Tree,
  where: string,
  options: DependentOptions = {},
): Promise<Report> {
  let entry: Omit<DependentEntry, "status"> = { name: provisionalName(where), where };
  if (!options.exhaustive && changedPaths(base, head, isRelevantPath).length === 0) {
    return uncheckedDependent({ ...entry, status: "skipped", reason: "the change touches no D source or recipe" });
  }
  try {
    const source = createDependencySource({ treeFolder: options.folder, ...options.dependencies });
    const githubUrl = options.dependencies?.github?.webUrl ?? "https://github.com";
    const located = await locateDependent(where, { head, folder: options.folder, source, githubUrl });
    const { tree, revision, webUrl } = located;
    const name = packageName(tree) ?? provisionalName(located.folder ?? where);
    entry = { name, where, ...(revision && { revision }), ...(webUrl && { url: webUrl }) };
    if (![...tree.entries.keys()].some(isDSource)) throw new InputError("it has no D source");
    return await checkLocated(
      base,
      head,
      located,
      { ...entry, status: "checked" },
      { ...options, dependencySource: source },
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const status = error instanceof LibraryNotUsed ? "skipped" : "failed";
    return uncheckedDependent({ ...entry, status, reason: error.message });
  }
}

async function checkLocated(
  base: Tree,
  head: Tree,
  { tree, webUrl, folder: diskFolder }: LocatedDependent,
  entry: DependentEntry,
  options: DependentOptions,
): Promise<Report> {
  const folder = dependentFolder(entry.name);
  const library = options.config ?? defaultConfig;
  const own = await ownConfig(tree, folder);
  const report = await check(base, head, {
    ...options,
    config: combinedConfig(library, own.config, folder),
    importPaths: [],
    dependent: { folder, tree, webUrl, diskFolder },
    fixes: false,
  });
  const inDependent = (findings: readonly Finding[]): Finding[] =>
    findings
      .filter(({ site }) => isWithin(site.path, folder))
      .map((finding) => {
        const { path, line } = finding.site;
        const inner = path.slice(folder.length).split("/").map(encodeURIComponent).join("/");
        const site = webUrl ? { ...finding.site, url: `${webUrl}${inner}#L${line}` } : finding.site;
        return { ...finding, site, dependent: entry.name };
      });
  return {
    ...report,
    findings: inDependent(report.findings),
    accepted: inDependent(report.accepted),
    notAnalysed: [...own.problems, ...report.notAnalysed].map((it) => ({ ...it, dependent: entry.name })),
    notes: report.notes.map((note) => `In ${entry.name}: ${note}`),
    dependents: [entry],
  };
}

function packageName(tree: Tree): string | undefined {
  for (const format of ["json", "sdl"] as const) {
    if (tree.entries.get(`dub.${format}`)?.kind !== "file") continue;
    try {
      const { name } = parseRecipe(recipeText(tree.read(`dub.${format}`)), format);
      return name ? safeName(name) : undefined;
    } catch (error) {
      // Loading the project says what is wrong with it.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

async function ownConfig(tree: Tree, folder: string): Promise<{ config: Config; problems: NotAnalysed[] }> {
  if (tree.entries.get(configPath)?.kind !== "file") return { config: defaultConfig, problems: [] };
  const { parseConfig } = await import("../config/parse-config.js");
  try {
    return { config: parseConfig(tree.read(configPath)), problems: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problem = { path: `${folder}/${configPath}`, reason: `it was not used: ${error.message}` };
    return { config: defaultConfig, problems: [problem] };
  }
}

/** The library says what is worth reporting; the dependent knows how it is built. */
function combinedConfig(library: Config, own: Config, folder: string): Config {
  const platforms = library.platforms.filter((it) => own.platforms.includes(it));
  const literalFolder = folder.replace(/[+.]/g, "[$&]");
  return {
    ...library,
    ignore: [
      ...library.ignore.filter((glob) => glob.startsWith("<dependent>")),
      ...own.ignore.map((glob) => `${literalFolder}/${glob.replace(/^\.?\//, "")}`),
    ],
    importPaths: own.importPaths.map((path) => `${folder}/${path}`),
    versions: [...library.versions, ...own.versions],
    platforms: platforms.length > 0 ? platforms : own.platforms,
    unittest: library.unittest === "both" ? own.unittest : library.unittest,
    configurations: own.configurations,
  };
}
