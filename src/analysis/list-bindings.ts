import type { NotAnalysed } from "../findings/report.js";
import { assignSources } from "../project/pairing.js";
import { FrontEnd } from "../semantics/binder.js";
import type { Site } from "../semantics/bindings.js";
import { wholeReach } from "../semantics/reach.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Tree } from "../trees/tree.js";
import { omittedCode } from "./coverage.js";
import { type BuildOptions, openProject } from "./open-project.js";
import { type Binding, bindingOf } from "./site-binding.js";

/** The result of `bindings`, and its JSON output. */
export interface Bindings {
  readonly version: 1;
  readonly sites: readonly Binding[];
  readonly notAnalysed: readonly NotAnalysed[];
  readonly notes: readonly string[];
}

/** Every call and its targets, with each package in one configuration. */
export async function listBindings(tree: Tree, options: BuildOptions = {}): Promise<Bindings> {
  const project = await openProject(tree, options, "default");
  const frontEnd = new FrontEnd();
  const sites: Binding[] = [];
  const notAnalysed = [...project.notAnalysed];
  for (const { build, files } of assignSources(project)) {
    project.prefetch(files);
    const own = new Set(files);
    const reach = { ...wholeReach(files), hasSites: (file: SourceFile) => own.has(file) };
    const survey = frontEnd.binderFor({ ...build.environment, sources: files }, reach).survey();
    const found = survey.sites();
    for (const site of found) {
      const binding = site.isCall ? bindingOf(site) : undefined;
      if (binding) sites.push(binding);
    }
    for (const gap of [...files.flatMap(syntaxProblems), ...missingModules(found), ...omittedCode(survey.omissions)])
      notAnalysed.push(gap);
  }
  // The sort is stable, so each file's sites stay in the order of their offsets.
  sites.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
  return { version: 1, sites, notAnalysed, notes: project.notes };
}

function syntaxProblems(file: SourceFile): NotAnalysed[] {
  return file.problems().map(({ start, end, reason }) => {
    const [first, last] = [file.position(start).line, file.position(Math.max(start, end - 1)).line];
    return { path: file.path, reason: `${first === last ? `line ${first}` : `lines ${first}-${last}`}: ${reason}` };
  });
}

/** Each is named once, with the first file whose calls it leaves undecided. */
function missingModules(sites: readonly Site[]): NotAnalysed[] {
  const byModule = new Map<string, NotAnalysed>();
  for (const { file, resolutions } of sites) {
    for (const { doubt } of resolutions) {
      if (doubt?.missingModule === undefined || byModule.has(doubt.missingModule)) continue;
      byModule.set(doubt.missingModule, { path: file.path, reason: doubt.reason });
    }
  }
  return [...byModule.values()];
}
