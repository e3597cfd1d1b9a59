import { join } from "node:path";
import type { DependencyOptions, GitHubAccess } from "../../dependencies/source.js";
import { fetchStandardLibrary, type StandardLibraryDownload } from "../../dependencies/stdlib-release.js";
import type { AnalysisRequest } from "../../github/analyser.js";

export interface HostedLibrary extends StandardLibraryDownload {
  readonly release: string;
  /** The GitHub on which its files can be browsed. */
  readonly webUrl: string;
}

type Options = DependencyOptions & { readonly github: GitHubAccess; readonly cacheFolder: string };

/** Those of base and head: the same one, unless there is an upgrade and both of its releases can be had. */
export async function librariesFor(
  configured: string,
  upgrade: AnalysisRequest["upgrade"],
  options: Options,
): Promise<{ before: HostedLibrary; after: HostedLibrary; whyNoUpgrade?: string }> {
  let whyNoUpgrade: string | undefined;
  if (upgrade) {
    const before = await hostedStandardLibrary(upgrade.from, options);
    const after = await hostedStandardLibrary(upgrade.to, options);
    const missing = [before, after].find(({ folder }) => folder === undefined);
    if (!missing) return { before, after };
    whyNoUpgrade = `Phobos ${missing.release} is unavailable: ${missing.reason}`;
  }
  const library = await hostedStandardLibrary(configured, options);
  return { before: library, after: library, whyNoUpgrade };
}

/** From github.com. An enterprise that cannot reach it may keep `dlang/phobos` and `dlang/dmd` on its own GitHub. */
async function hostedStandardLibrary(release: string, options: Options): Promise<HostedLibrary> {
  const from = async (source: Options): Promise<HostedLibrary> => ({
    ...(await fetchStandardLibrary(release, source)),
    release,
    webUrl: source.github.webUrl,
  });
  const { github, githubCom = github } = options;
  if (githubCom === github) return from(options);

  const own = { ...options, cacheFolder: join(options.cacheFolder, "enterprise") };
  // Once it has come from there, github.com is not waited for again.
  const kept = await from({ ...own, offline: true });
  if (kept.folder) return kept;
  const original = await from({ ...options, github: githubCom });
  const copy = original.folder ? undefined : await from(own);
  return copy?.folder ? copy : original;
}
