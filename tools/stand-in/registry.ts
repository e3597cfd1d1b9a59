import { zipSync } from "fflate";
import type { ApiResponse } from "./exchange.js";

export interface Release {
  readonly name: string;
  readonly version: string;
  /** What the registry serves itself, or the URL that it redirects to. */
  readonly download: Readonly<Record<string, string>> | URL;
  /** `OWNER/NAME` on GitHub. */
  readonly repository?: string;
}

/** A dub registry. */
export class Registry {
  private readonly releases: Release[] = [];

  publish(release: Release): void {
    this.releases.push(release);
  }

  handle(path: string, query: URLSearchParams): ApiResponse {
    if (path === "/api/packages/infos") {
      const names: string[] = JSON.parse(query.get("packages") ?? "[]");
      return { status: 200, body: Object.fromEntries(names.map((name) => [name, this.infoOf(name)])) };
    }
    const release = this.releases.find(({ name, version }) => path === `/packages/${name}/${version}.zip`);
    if (!release) return { status: 404 };
    const { name, version, download } = release;
    if (download instanceof URL) return { status: 302, headers: { location: download.href } };
    const files = Object.entries(download).map(([file, text]) => [`${name}-${version}/${file}`, Buffer.from(text)]);
    return { status: 200, body: Buffer.from(zipSync(Object.fromEntries(files))) };
  }

  private infoOf(name: string): object | undefined {
    const releases = this.releases.filter((release) => release.name === name);
    if (releases.length === 0) return undefined;
    const [owner, project] = releases[0]?.repository?.split("/") ?? [];
    const versions = releases.map(({ version }) => ({ name, version }));
    return { name, versions, repository: owner && { kind: "github", owner, project } };
  }
}
