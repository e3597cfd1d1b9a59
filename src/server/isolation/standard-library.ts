import { join } from "node:path";
import type { DependencyOptions, GitHubAccess } from "../../dependencies/source.js";
import { fetchStandardLibrary, type StandardLibraryDownload } from "../../dependencies/stdlib-release.js";

export interface HostedLibrary extends StandardLibraryDownload {
  /** The GitHub on which its files can be browsed. */
  readonly webUrl: string;
}

type Options = DependencyOptions & { readonly github: GitHubAccess; readonly cacheFolder: string };

/** From github.com. An enterprise that cannot reach it may keep `dlang/phobos` and `dlang/dmd` on its own GitHub. */
export async function hostedStandardLibrary(release: string, options: Options): Promise<HostedLibrary> {
  const from = async (source: Options): Promise<HostedLibrary> => ({
    ...(await fetchStandardLibrary(release, source)),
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
