import { getOrAdd } from "../collections.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Site } from "../semantics/bindings.js";
import type { SourceFile } from "../syntax/source-file.js";

/** Says what each site of base was worked out from. */
function basesOf(sites: readonly Site[]): (file: SourceFile, offset: number, key: string) => string | undefined {
  const files = new Map<SourceFile, Map<string, string>>();
  for (const { file, offset, key, basis } of sites)
    getOrAdd(files, file, () => new Map<string, string>()).set(`${offset} ${key}`, basis);
  return (file, offset, key) => files.get(file)?.get(`${offset} ${key}`);
}

/** Spares judging a site whose two sides rest on one answer, or on two that an earlier build has found to agree. */
export class SiteLedger {
  private readonly compared = new Map<SourceFile, Set<string>>();
  private readonly quiet = new Set<string>();

  constructor(private readonly diff: SourceDiff) {}

  /** How many sites that both sides have were seen, in any build. */
  get size(): number {
    return [...this.compared.values()].reduce((sum, { size }) => sum + size, 0);
  }

  /** The sites of head that are left to judge, each with the entry to `settle` if nothing comes of it. */
  open(head: readonly Site[], base: readonly Site[]): Map<Site, string | undefined> {
    const basisAt = basesOf(base);
    const open = new Map<Site, string | undefined>();
    for (const site of head) {
      const { file, offset, key, basis } = site;
      const place = this.diff.counterpart({ side: "head", file, offset });
      const former = place ? basisAt(place.file, place.offset, key) : "new";
      if (place && former) this.count(site);
      if (former === basis) continue;
      const entry = former && `${basis} ${former} ${offset} ${key}`;
      if (!entry || !this.quiet.has(entry)) open.set(site, entry);
    }
    return open;
  }

  count({ file, offset, key }: Site): void {
    getOrAdd(this.compared, file, () => new Set<string>()).add(`${offset} ${key}`);
  }

  settle(entry: string): void {
    this.quiet.add(entry);
  }
}
