import { posix } from "node:path";
import { Downloader, foreignRedirect } from "./http.js";
import type { GitHubAccess, GitHubRepository } from "./source.js";

/** Without credentials, so only public repositories can be read. */
export function anonymousGitHub(webUrl = "https://github.com"): GitHubAccess {
  const { origin, protocol, host, hostname } = new URL(webUrl);
  const isAddress = /^[\d.]+$|:/.test(hostname);
  const downloader = new Downloader(isAddress ? [origin] : [origin, `${protocol}//codeload.${host}`]);
  return {
    webUrl,
    async publicTarball({ owner, repo }: GitHubRepository, ref: string): Promise<Uint8Array> {
      const result = await downloader.get(
        new URL(`/${owner}/${repo}/archive/${encodeURIComponent(ref)}.tar.gz`, origin),
      );
      if (result instanceof URL) throw foreignRedirect(result);
      return result;
    },
  };
}

export function repositoryNamed(owner: unknown, repo: unknown): GitHubRepository | undefined {
  if (typeof owner !== "string" || typeof repo !== "string") return undefined;
  return /^\w[\w-]*$/.test(owner) && /^(?!\.+$)[\w.-]+$/.test(repo) ? { owner, repo } : undefined;
}

export function isSafeRef(ref: string): boolean {
  return /^\w[\w.+/-]{0,200}$/.test(ref) && !ref.includes("..");
}

function hostAndPath(url: string): readonly [string, string] | undefined {
  const [, host, path] = /^(?:[\w.-]+@)?([\w.-]+):(?!\/\/)(.*)$/.exec(url) ?? [];
  if (host !== undefined && path !== undefined) return [host.toLowerCase(), path];
  if (!/^(?:https?|ssh|git):\/\//.test(url) || !URL.canParse(url)) return undefined;
  const { hostname, pathname } = new URL(url);
  return [hostname.toLowerCase(), pathname];
}

/** The repository that a git URL names, if it is on this GitHub. The URL itself is never contacted. */
export function repositoryOf(url: string, webUrl: string, relativeTo?: GitHubRepository): GitHubRepository | undefined {
  const { hostname } = new URL(webUrl);
  const [host, path = ""] =
    relativeTo && url.startsWith("../")
      ? [hostname, posix.join(relativeTo.owner, relativeTo.repo, url)]
      : (hostAndPath(url.replace(/^git\+/, "")) ?? []);
  const [owner, repo, extra] = path.split("/").filter(Boolean);
  if (host?.replace(/^www\./, "") !== hostname || extra !== undefined) return undefined;
  return repositoryNamed(owner, repo?.replace(/\.git$/, ""));
}

export interface GitHubRevision {
  readonly repository: GitHubRepository;
  readonly ref: string;
}

/** What the URL of a source archive on this GitHub holds. */
export function revisionOfArchive(url: URL, webUrl: string): GitHubRevision | undefined {
  const pattern = /^\/([^/]+)\/([^/]+)\/archive\/(?:refs\/(?:tags|heads)\/)?(.+)\.(?:zip|tar\.gz)$/;
  const [, owner, repo, written = ""] = pattern.exec(url.pathname) ?? [];
  const [repository, ref] = [repositoryNamed(owner, repo), written.replace(/%2B/gi, "+")];
  return url.origin === new URL(webUrl).origin && repository && isSafeRef(ref) ? { repository, ref } : undefined;
}

export function browsingUrl({ repository, ref }: GitHubRevision, webUrl: string): string {
  return `${webUrl.replace(/\/$/, "")}/${repository.owner}/${repository.repo}/blob/${ref}`;
}
