import { configPath } from "../config/config.js";
import { InputError } from "../errors.js";
import { readArchive } from "../trees/archive.js";
import { folderTree } from "../trees/folder.js";
import { type MemoryFile, memoryTree } from "../trees/memory.js";
import { isRelevantPath } from "../trees/relevance.js";
import { DownloadCache } from "./download-cache.js";
import { defaultDubFolders, findInDubCache, versionsInDubCache } from "./dub-cache.js";
import {
  anonymousGitHub,
  browsingUrl,
  type GitHubRevision,
  isSafeRef,
  repositoryOf,
  revisionOfArchive,
} from "./github.js";
import { foreignRedirect } from "./http.js";
import { Registry } from "./registry.js";
import {
  type DependencyOptions,
  type DependencyRequest,
  type DependencySource,
  type FetchedDependency,
  type GitHubAccess,
  isOffline,
} from "./source.js";

interface Download {
  readonly files: ReadonlyMap<string, MemoryFile>;
  readonly webUrl: string | undefined;
  readonly commit?: string;
}

/** How long a branch, a tag or a list of versions is taken to stay as it was. */
const dayMs = 24 * 60 * 60 * 1000;

/** Both go into URLs and into the paths of dub's folders. */
function checkSpelling(name: string, version = "0"): void {
  if (!/^\w[\w.-]{0,99}$/.test(name)) throw new InputError("that is not the name of a dub package");
  if (!/^~?\w[\w.+-]{0,199}$/.test(version)) throw new InputError("that is not a version");
}

async function unpack(archive: Uint8Array, webUrl: string | undefined): Promise<Download> {
  const tree = await readArchive(archive, (path, entry) => isRelevantPath(path, entry) || path === configPath);
  const files = new Map<string, MemoryFile>();
  for (const [path, { kind }] of tree.entries) {
    files.set(path, kind === "file" ? tree.read(path) : { symlink: new TextDecoder().decode(tree.read(path)) });
  }
  return { files, webUrl, commit: tree.commit };
}

function remembered<Value>(memory: Map<string, Value>, key: string, compute: () => Value): Value {
  const value = memory.get(key) ?? compute();
  memory.set(key, value);
  return value;
}

class Fetcher implements DependencySource {
  readonly #github: GitHubAccess;
  readonly #registry: Registry;
  readonly #dubFolders: readonly string[];
  readonly #downloads: DownloadCache<Download>;
  readonly #versionLists: DownloadCache<readonly string[]>;
  readonly #fetched = new Map<string, Promise<FetchedDependency>>();
  readonly #versions = new Map<string, Promise<readonly string[]>>();

  constructor(private readonly options: DependencyOptions) {
    this.#github = options.github ?? anonymousGitHub();
    this.#registry = new Registry(
      options.registryUrl ?? (process.env.BINDWATCH_REGISTRY_URL || "https://code.dlang.org"),
    );
    this.#dubFolders = options.dubFolders ?? defaultDubFolders();
    this.#downloads = new DownloadCache(options.cacheFolder, "dependencies");
    this.#versionLists = new DownloadCache(options.cacheFolder, "dependency-versions");
  }

  fetch(request: DependencyRequest): Promise<FetchedDependency> {
    return remembered(this.#fetched, JSON.stringify(request), () =>
      request.kind === "git"
        ? this.#commit(request.url, request.commit, request.name)
        : this.#release(request.name, request.version),
    );
  }

  versions(name: string): Promise<readonly string[]> {
    return remembered(this.#versions, name, async () => {
      checkSpelling(name);
      const local = versionsInDubCache(this.#dubFolders, name);
      if (local.length > 0 && isOffline(this.options)) return local;
      try {
        const key = `${this.#registry.url} ${name}`;
        return [...local, ...(await this.#cached(this.#versionLists, key, true, () => this.#registry.versions(name)))];
      } catch (error) {
        if (local.length === 0 || !(error instanceof InputError)) throw error;
        return local;
      }
    });
  }

  webUrlOf({ url, commit }: { readonly url: string; readonly commit: string }): string | undefined {
    const { webUrl } = this.#github;
    const [repository, ref] = [repositoryOf(url, webUrl, this.options.repository), commit.replace(/^~/, "")];
    return repository && isSafeRef(ref) ? browsingUrl({ repository, ref }, webUrl) : undefined;
  }

  async #release(name: string, version: string): Promise<FetchedDependency> {
    checkSpelling(name, version);
    const local = findInDubCache(this.#dubFolders, name, version);
    if (local !== undefined) return { tree: folderTree(local) };
    return this.#download(`${this.#registry.url} ${name} ${version}`, version.startsWith("~"), async () => {
      const archive = await this.#registry.archive(name, version);
      if (!(archive instanceof URL)) return unpack(archive, await this.#linkTo(name, version));
      const revision = revisionOfArchive(archive, this.#github.webUrl);
      if (!revision) throw foreignRedirect(archive);
      return this.#fromGitHub(revision);
    });
  }

  /** A link is a convenience, so failing to find one costs nothing else. */
  async #linkTo(name: string, version: string): Promise<string | undefined> {
    const origin = await this.#registry.origin(name, version).catch(() => undefined);
    return origin && browsingUrl(origin, "https://github.com");
  }

  async #commit(url: string, commit: string, name: string | undefined): Promise<FetchedDependency> {
    const ref = commit.replace(/^~/, "");
    if (!isSafeRef(ref)) throw new InputError("that is not a commit");
    if (name !== undefined && !ref.includes("/")) {
      checkSpelling(name, commit);
      const local = findInDubCache(this.#dubFolders, name, commit);
      if (local !== undefined) return { tree: folderTree(local), webUrl: this.webUrlOf({ url, commit }) };
    }
    const { webUrl } = this.#github;
    const repository = repositoryOf(url, webUrl, this.options.repository);
    if (!repository)
      throw new InputError(`it is not checked out, and its repository is not on ${new URL(webUrl).host}`);
    const revision = { repository, ref };
    return this.#download(browsingUrl(revision, webUrl), !/^[\da-f]{7,}$/.test(ref), () => this.#fromGitHub(revision));
  }

  async #fromGitHub(revision: GitHubRevision): Promise<Download> {
    const archive = await this.#github.publicTarball(revision.repository, revision.ref);
    return unpack(archive, browsingUrl(revision, this.#github.webUrl));
  }

  async #download(key: string, moves: boolean, download: () => Promise<Download>): Promise<FetchedDependency> {
    const { files, ...origin } = await this.#cached(this.#downloads, key, moves, download);
    return { tree: memoryTree(files), ...origin };
  }

  async #cached<Value>(
    cache: DownloadCache<Value>,
    key: string,
    moves: boolean,
    download: () => Promise<Value>,
  ): Promise<Value> {
    const offline = isOffline(this.options);
    const stored = cache.get(key, moves && !offline ? dayMs : undefined);
    if (stored !== undefined) return stored;
    if (offline) throw new InputError("it is not on this machine, and the run is offline");
    const value = await download();
    cache.set(key, value);
    return value;
  }
}

/** Looks in dub's folders, then in our cache, then downloads. Remembers each answer, so make one for each check. */
export function createDependencySource(options: DependencyOptions = {}): DependencySource {
  return new Fetcher(options);
}
