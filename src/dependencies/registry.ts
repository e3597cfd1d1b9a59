import { InputError } from "../errors.js";
import { type GitHubRevision, isSafeRef, repositoryNamed } from "./github.js";
import { Downloader, foreignRedirect } from "./http.js";
import { itemsOf, member } from "./untyped.js";

function releasesIn(info: unknown): unknown[] {
  return itemsOf(member(info, "versions"));
}

/** A dub registry. */
export class Registry {
  readonly #base: URL;
  readonly #downloader: Downloader;

  constructor(readonly url: string) {
    if (!/^https?:/.test(url) || !URL.canParse(url)) throw new InputError(`the registry ${url} is not an HTTP URL`);
    this.#base = new URL(url.endsWith("/") ? url : `${url}/`);
    this.#downloader = new Downloader([this.#base.origin]);
  }

  /** The zip, or the URL on another host that the registry sends us to. */
  archive(name: string, version: string): Promise<Uint8Array | URL> {
    return this.#downloader.get(new URL(`packages/${name}/${encodeURIComponent(version)}.zip`, this.#base));
  }

  async versions(name: string): Promise<string[]> {
    const versions = releasesIn(await this.#info(name, true)).map((release) => member(release, "version"));
    return versions.filter((version) => typeof version === "string");
  }

  /** Where on github.com a release came from, if the registry says. */
  async origin(name: string, version: string): Promise<GitHubRevision | undefined> {
    const info = await this.#info(name, false);
    const source = member(info, "repository");
    const repository = repositoryNamed(member(source, "owner"), member(source, "project"));
    const release = releasesIn(info).find((it) => member(it, "version") === version);
    const ref = member(release, "commitID") ?? `v${version}`;
    const isUsable = member(source, "kind") === "github" && repository && typeof ref === "string" && isSafeRef(ref);
    return isUsable ? { repository, ref } : undefined;
  }

  async #info(name: string, minimize: boolean): Promise<unknown> {
    const url = new URL("api/packages/infos", this.#base);
    url.search = new URLSearchParams({ packages: JSON.stringify([name]), minimize: String(minimize) }).toString();
    const answer = await this.#downloader.get(url);
    if (answer instanceof URL) throw foreignRedirect(answer);
    let info: unknown;
    try {
      info = member(JSON.parse(new TextDecoder().decode(answer)), name);
    } catch {
      throw new InputError(`${url.host} did not answer with JSON`);
    }
    if (!info) throw new InputError(`${url.host} does not have it`);
    return info;
  }
}
