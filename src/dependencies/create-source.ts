import { configPath } from "../config/config.js";
import { InputError } from "../errors.js";
import { readArchive } from "../trees/archive.js";
import { folderTree } from "../trees/folder.js";
import { type MemoryFile, memoryTree } from "../trees/memory.js";
import { isRelevantPath } from "../trees/relevance.js";
import { DownloadCache } from "./download-cache.js";
import { DubCache, hasRecipe } from "./dub-cache.js";
import { machineSettings, projectFolders } from "./dub-settings.js";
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

interface HostedRevision extends GitHubRevision {
  readonly github: GitHubAccess;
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

function onDisk(folder: string): FetchedDependency {
  return { tree: folderTree(folder), diskFolder: folder };
}

function remembered<Value>(memory: Map<string, Value>, key: string, compute: () => Value): Value {
  const value = memory.get(key) ?? compute();
  memory.set(key, value);
  return value;
}

class Fetcher implements DependencySource {
  readonly treeFolder: string | undefined;
  /** By the address that a URL must have. Repositories on any other host are never fetched. */
  readonly #githubs: ReadonlyMap<string, GitHubAccess>;
  readonly #registries: readonly Registry[];
  readonly #dubCache: DubCache;
  readonly #downloads: DownloadCache<Download>;
  readonly #versionLists: DownloadCache<readonly string[]>;
  readonly #fetched = new Map<string, Promise<FetchedDependency>>();
  readonly #versions = new Map<string, Promise<readonly string[]>>();

  constructor(private readonly options: DependencyOptions) {
    const { github = anonymousGitHub(), githubCom } = options;
    this.#githubs = new Map([
      [github.webUrl, github],
      ...(githubCom ? [["https://github.com", githubCom] as const] : []),
    ]);
    this.treeFolder = options.treeFolder;
    const dub = options.dubFolders ? { folders: options.dubFolders, registries: [] } : machineSettings();
    const usual = options.registryUrl ?? (process.env.BINDWATCH_REGISTRY_URL || "https://code.dlang.org");
    this.#registries = [...dub.registries, usual].map((url) => new Registry(url));
    this.#dubCache = new DubCache(dub.folders);
    this.#downloads = new DownloadCache(options.cacheFolder, "dependencies");
    this.#versionLists = new DownloadCache(options.cacheFolder, "dependency-versions");
  }

  addProject(folder: string): void {
    if (!this.options.dubFolders) this.#dubCache.searchFirst(projectFolders(folder));
  }

  fetch(request: DependencyRequest): Promise<FetchedDependency> {
    return remembered(this.#fetched, JSON.stringify(request), async () => {
      if (request.kind === "git") return this.#commit(request.url, request.commit, request.name);
      if (request.kind === "release") return this.#release(request.name, request.version);
      if (!hasRecipe(request.path)) throw new InputError("there is no recipe at its path");
      return onDisk(request.path);
    });
  }

  versions(name: string): Promise<readonly string[]> {
    return remembered(this.#versions, name, async () => {
      checkSpelling(name);
      const local = this.#dubCache.versions(name);
      if (local.length > 0 && isOffline(this.options)) return local;
      try {
        const listed = await this.#askRegistries((registry) =>
          this.#cached(this.#versionLists, `${registry.url} ${name}`, true, () => registry.versions(name)),
        );
        return [...local, ...listed];
      } catch (error) {
        if (local.length === 0 || !(error instanceof InputError)) throw error;
        return local;
      }
    });
  }

  webUrlOf({ url, commit }: { readonly url: string; readonly commit: string }): string | undefined {
    const ref = commit.replace(/^~/, "");
    const revision = isSafeRef(ref) ? this.#revisionAt(url, ref) : undefined;
    return revision && browsingUrl(revision, revision.github.webUrl);
  }

  #revisionAt(url: string, ref: string): HostedRevision | undefined {
    return this.#onSomeGitHub((webUrl) => {
      const repository = repositoryOf(url, webUrl, this.options.repository);
      return repository && { repository, ref };
    });
  }

  #onSomeGitHub(find: (webUrl: string) => GitHubRevision | undefined): HostedRevision | undefined {
    for (const [webUrl, github] of this.#githubs) {
      const revision = find(webUrl);
      if (revision) return { ...revision, github };
    }
    return undefined;
  }

  async #release(name: string, version: string): Promise<FetchedDependency> {
    checkSpelling(name, version);
    const local = this.#dubCache.find(name, version);
    if (local !== undefined) return onDisk(local);
    return this.#askRegistries((registry) =>
      this.#download(`${registry.url} ${name} ${version}`, version.startsWith("~"), async () => {
        const archive = await registry.archive(name, version);
        if (!(archive instanceof URL)) return unpack(archive, await this.#linkTo(registry, name, version));
        const revision = this.#onSomeGitHub((webUrl) => revisionOfArchive(archive, webUrl));
        if (!revision) throw foreignRedirect(archive);
        return this.#fromGitHub(revision);
      }),
    );
  }

  /** The first answer, or else the first refusal. */
  async #askRegistries<Answer>(ask: (registry: Registry) => Promise<Answer>): Promise<Answer> {
    let refusal: InputError | undefined;
    for (const registry of this.#registries) {
      try {
        return await ask(registry);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusal ??= error;
      }
    }
    throw refusal;
  }

  /** A link is a convenience, so failing to find one costs nothing else. */
  async #linkTo(registry: Registry, name: string, version: string): Promise<string | undefined> {
    const origin = await registry.origin(name, version).catch(() => undefined);
    return origin && browsingUrl(origin, "https://github.com");
  }

  async #commit(url: string, commit: string, name: string | undefined): Promise<FetchedDependency> {
    const ref = commit.replace(/^~/, "");
    if (!isSafeRef(ref)) throw new InputError("that is not a commit");
    if (name !== undefined && !ref.includes("/")) {
      checkSpelling(name, commit);
      const local = this.#dubCache.find(name, commit);
      if (local !== undefined) return { ...onDisk(local), webUrl: this.webUrlOf({ url, commit }) };
    }
    const revision = this.#revisionAt(url, ref);
    if (!revision) {
      const hosts = [...this.#githubs.keys()].map((webUrl) => new URL(webUrl).host).join(" or ");
      throw new InputError(`it is not checked out, and its repository is not on ${hosts}`);
    }
    return this.#download(browsingUrl(revision, revision.github.webUrl), !/^[\da-f]{7,}$/.test(ref), () =>
      this.#fromGitHub(revision),
    );
  }

  async #fromGitHub({ github, ...revision }: HostedRevision): Promise<Download> {
    const archive = await github.publicTarball(revision.repository, revision.ref);
    return unpack(archive, browsingUrl(revision, github.webUrl));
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
