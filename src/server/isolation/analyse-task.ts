import { check } from "../../analysis/check.js";
import { openDiskCache } from "../../cache/disk-cache.js";
import { anonymousGitHub } from "../../dependencies/github.js";
import type { GitHubAccess } from "../../dependencies/source.js";
import { defaultStdlibRelease, standardLibraryUrl } from "../../dependencies/stdlib-release.js";
import { checkDependent } from "../../dependents/check-dependent.js";
import type { DeclarationLocation, Finding, Report } from "../../findings/report.js";
import { analyseMerge } from "../../github/analyse-merge.js";
import type { BlobStore } from "../../github/contents/blob-store.js";
import type { AnalysisTask } from "./protocol.js";
import { hostedStandardLibrary } from "./standard-library.js";

/** The analysis as the App and the Action run it: with nothing from this machine, not even its compiler or dub cache. */
export async function analyseTask(task: AnalysisTask, blobs: BlobStore, github: GitHubAccess): Promise<Report> {
  const { listings, config, repository, links, dependent } = task.request;
  const { registryUrl, publicUrl = github.webUrl, downloadFolder: cacheFolder, syntaxFolder } = task.settings;
  // The token is good for one GitHub, and is offered to no other.
  const githubCom = publicUrl === github.webUrl ? github : anonymousGitHub(publicUrl);
  const dependencies = { github, githubCom, registryUrl, repository, cacheFolder, dubFolders: [] };
  const release = config.stdlibRelease ?? defaultStdlibRelease;
  const { folder: stdlib = "embedded", note, webUrl } = await hostedStandardLibrary(release, dependencies);
  const cache = openDiskCache(syntaxFolder);
  const trees = {
    base: blobs.tree(listings.base),
    result: blobs.tree(listings.result),
    head: blobs.tree(listings.head),
  };
  const options = { config, stdlib, cache, dependencies };
  const report = await analyseMerge(trees, links, (base, head) =>
    dependent === undefined ? check(base, head, options) : checkDependent(base, head, dependent, options),
  );
  cache.flush();
  if (note !== undefined) return { ...report, notes: [note, ...report.notes] };
  return { ...report, findings: report.findings.map((finding) => linkToLibrary(finding, release, webUrl)) };
}

function linkToLibrary(finding: Finding, release: string, webUrl: string): Finding {
  const linked = (target: DeclarationLocation): DeclarationLocation =>
    target.path.startsWith("<std>/")
      ? { ...target, url: standardLibraryUrl(release, target.path, target.line, webUrl) }
      : target;
  return { ...finding, before: linked(finding.before), after: finding.after && linked(finding.after) };
}
