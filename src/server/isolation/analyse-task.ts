import { check } from "../../analysis/check.js";
import { openDiskCache } from "../../cache/disk-cache.js";
import { anonymousGitHub } from "../../dependencies/github.js";
import type { GitHubAccess } from "../../dependencies/source.js";
import { defaultStdlibRelease, standardLibraryUrl } from "../../dependencies/stdlib-release.js";
import { checkDependent } from "../../dependents/check-dependent.js";
import type { DeclarationLocation, Report } from "../../findings/report.js";
import { analyseMerge } from "../../github/analyse-merge.js";
import type { BlobStore } from "../../github/contents/blob-store.js";
import { withRelease } from "../../upgrade/changed-release.js";
import type { AnalysisTask } from "./protocol.js";
import { type HostedLibrary, librariesFor } from "./standard-library.js";

/** The analysis as the App and the Action run it: with nothing from this machine, not even its compiler or dub cache. */
export async function analyseTask(task: AnalysisTask, blobs: BlobStore, github: GitHubAccess): Promise<Report> {
  const { listings, config, repository, links, dependent, upgrade } = task.request;
  const { registryUrl, publicUrl = github.webUrl, downloadFolder: cacheFolder, syntaxFolder } = task.settings;
  // The token is good for one GitHub, and is offered to no other.
  const githubCom = publicUrl === github.webUrl ? github : anonymousGitHub(publicUrl);
  const dependencies = { github, githubCom, registryUrl, repository, cacheFolder, dubFolders: [] };
  const libraries = await librariesFor(config.stdlibRelease ?? defaultStdlibRelease, upgrade, dependencies);
  const { before, after } = libraries;
  const cache = openDiskCache(syntaxFolder);
  const trees = {
    base: blobs.tree(listings.base),
    result: blobs.tree(listings.result),
    head: blobs.tree(listings.head),
  };
  const options = { config, stdlib: after.folder ?? "embedded", cache, dependencies };
  const merged = await analyseMerge(trees, links, (base, head) => {
    if (dependent !== undefined) return checkDependent(base, head, dependent, options);
    return check(
      base,
      head,
      base === trees.base && before !== after ? { ...options, baseStdlib: before.folder } : options,
    );
  });
  cache.flush();
  const report = withRelease(merged, upgrade && { ...upgrade, reason: libraries.whyNoUpgrade });
  if (after.note !== undefined) return { ...report, notes: [after.note, ...report.notes] };
  const findings = report.findings.map((finding) => ({
    ...finding,
    before: linked(finding.before, before),
    after: finding.after && linked(finding.after, after),
  }));
  return { ...report, findings };
}

function linked(target: DeclarationLocation, { release, webUrl }: HostedLibrary): DeclarationLocation {
  const { path, line } = target;
  return path.startsWith("<std>/") ? { ...target, url: standardLibraryUrl(release, path, line, webUrl) } : target;
}
