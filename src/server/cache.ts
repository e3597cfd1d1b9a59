import { lstat, mkdir, readdir, rm, utimes } from "node:fs/promises";
import { join } from "node:path";

export interface CacheFolders {
  /** For one repository of one installation alone. */
  readonly own: string;
  /** For public code: dependencies and Phobos. */
  readonly shared: string;
}

interface Area {
  bytes: number;
  lastUsed: number;
  /** Each settles when a job has finished with the area. */
  readonly users: Set<Promise<unknown>>;
  /** Set from the moment it is chosen for deletion. */
  deletion?: Promise<void>;
}

const sharedName = "public";
/** So that the code of a repository that has left is not kept for ever. */
const maxIdleMs = 7 * 24 * 3600 * 1000;

/** Folders on disk, of bounded total size. The least recently used goes first, whole, and never from under a job. */
export class Cache {
  private readonly areas = new Map<string, Area>();

  private constructor(
    private readonly root: string,
    private readonly maxBytes: number,
  ) {}

  static async open(root: string, maxBytes: number): Promise<Cache> {
    await mkdir(root, { recursive: true, mode: 0o700 });
    const cache = new Cache(root, maxBytes);
    for (const name of await readdir(root)) {
      const lastUsed = (await lstat(join(root, name)).catch(() => undefined))?.mtimeMs ?? 0;
      cache.areas.set(name, { bytes: await sizeOf(join(root, name)), lastUsed, users: new Set() });
    }
    await cache.trim();
    return cache;
  }

  get bytes(): number {
    return [...this.areas.values()].reduce((sum, { bytes, deletion }) => sum + (deletion ? 0 : bytes), 0);
  }

  async use<T>(installation: number, repository: number, work: (folders: CacheFolders) => Promise<T>): Promise<T> {
    const ownName = `${installation}-${repository}`;
    const names = [ownName, sharedName];
    const deletions = (): Promise<void>[] => names.flatMap((name) => this.areas.get(name)?.deletion ?? []);
    while (deletions().length > 0) await Promise.all(deletions());

    const areas = new Map(names.map((name) => [join(this.root, name), this.areaOf(name)]));
    const using = (async (): Promise<T> => {
      for (const folder of areas.keys()) await touch(folder);
      try {
        return await work({ own: join(this.root, ownName), shared: join(this.root, sharedName) });
      } finally {
        for (const [folder, area] of areas) area.bytes = await sizeOf(folder);
      }
    })();
    for (const { users } of areas.values()) users.add(using);
    try {
      return await using;
    } finally {
      for (const { users } of areas.values()) users.delete(using);
      void this.trim();
    }
  }

  /** Resolves when what it chose to delete is gone. */
  async trim(): Promise<void> {
    // Every job uses the shared folder, so it is never the oldest, and could grow until no repository stays warm.
    const rank = ([name, { bytes, lastUsed }]: [string, Area]): number =>
      name === sharedName && bytes > this.maxBytes / 2 && this.bytes > this.maxBytes ? 0 : lastUsed;
    const oldestFirst = [...this.areas].sort((a, b) => rank(a) - rank(b));
    for (const [name, area] of oldestFirst) {
      if (this.bytes <= this.maxBytes && Date.now() - area.lastUsed < maxIdleMs) break;
      area.deletion ??= Promise.allSettled(area.users)
        .then(() => rm(join(this.root, name), { recursive: true, force: true, maxRetries: 2 }))
        // What could not be deleted is measured again at its next use.
        .catch(() => {})
        .then(() => void this.areas.delete(name));
    }
    await Promise.all(oldestFirst.map(([, { deletion }]) => deletion));
  }

  private areaOf(name: string): Area {
    const area = this.areas.get(name) ?? { bytes: 0, lastUsed: 0, users: new Set() };
    area.lastUsed = Date.now();
    this.areas.set(name, area);
    return area;
  }
}

/** The folder's time keeps the order of use across restarts. */
async function touch(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await utimes(folder, new Date(), new Date());
}

async function sizeOf(folder: string): Promise<number> {
  const paths = await readdir(folder, { recursive: true }).catch(() => []);
  let bytes = 0;
  // In batches, so that a large folder does not hold up the writes that acknowledge webhooks.
  for (let start = 0; start < paths.length; start += 64) {
    const batch = paths.slice(start, start + 64).map((path) => lstat(join(folder, path)).catch(() => undefined));
    for (const stats of await Promise.all(batch)) bytes += stats?.isFile() ? stats.size : 0;
  }
  return bytes;
}
