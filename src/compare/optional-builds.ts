import { getOrAdd, groupBy } from "../collections.js";
import { lineageOf, type OutlineEntry } from "../diff/outline.js";
import { wholeOf } from "../diff/text.js";
import { isInTemplate } from "../impact/entry-facts.js";
import { optionalCodeIn, type Switch } from "../impact/optional-code.js";
import type { BuildPair } from "../project/pairing.js";
import type { Build } from "../project/project.js";
import { isReserved, namesTarget } from "../project/reserved-versions.js";
import type { Selection, Site } from "../semantics/bindings.js";
import type { Reach } from "../semantics/reach.js";
import { SpanSet } from "../syntax/span-set.js";

/** Affected code that none of a package's builds compiles. */
export interface UnbuiltCode extends Switch {
  readonly selections: readonly Selection[];
}

function isSet({ environment }: Build, { keyword, identifier }: Switch): boolean {
  return (keyword === "version" ? environment.versions : environment.debugIdentifiers).has(identifier);
}

/** `sites` are those of the package's first build: they show which templates have an instance that is affected. */
export function unbuiltCodeIn(reach: Reach, builds: readonly Build[], sites: readonly Site[]): UnbuiltCode[] {
  const sources = new Set(builds.flatMap(({ environment }) => environment.sources));
  const selected = new Map(reach.selections.map(({ file, spans }) => [file, spans]));
  const resolved = groupBy(sites, (site) => site.file);
  const found = new Map<string, Switch & { readonly selections: Selection[] }>();
  for (const file of new Set([...selected.keys(), ...resolved.keys()])) {
    if (!sources.has(file) || !reach.hasSites(file)) continue;
    const affected = new SpanSet(selected.has(file) ? (selected.get(file) ?? [wholeOf(file)]) : []);
    const places = new SpanSet(resolved.get(file)?.map(({ offset }) => ({ start: offset, end: offset + 1 })));
    const isInstantiated = (entry: OutlineEntry): boolean =>
      lineageOf(entry).some((it) => isInTemplate(it) && places.overlaps(it));
    for (const code of optionalCodeIn(file, (entry) => affected.overlaps(entry) || isInstantiated(entry))) {
      const { keyword, identifier, entry } = code;
      const spans = isInstantiated(entry) ? [code] : affected.within(code);
      if (spans.length === 0 || builds.some((build) => isSet(build, code))) continue;
      getOrAdd(found, `${keyword} ${identifier}`, () => ({ keyword, identifier, selections: [] })).selections.push({
        file,
        spans,
      });
    }
  }
  return [...found.values()];
}

/** Whether a user can ask for it with a flag. */
export function isOptional({ keyword, identifier }: Switch): boolean {
  return keyword === "debug" || !isReserved(identifier);
}

export function isForOtherTarget({ keyword, identifier }: Switch): boolean {
  return keyword === "version" && namesTarget(identifier);
}

/** As on a command line, such as `version=UseTls`. */
export function flagOf({ keyword, identifier }: Switch): string {
  return identifier === "" ? keyword : `${keyword}=${identifier}`;
}

function withSwitch(build: Build, { keyword, identifier }: Switch): Build {
  const { environment } = build;
  const field = keyword === "version" ? "versions" : "debugIdentifiers";
  return { ...build, environment: { ...environment, [field]: new Set([...environment[field], identifier]) } };
}

/** Both sides of a build, with one more identifier set. */
export function pairWith({ unit, base, head }: BuildPair, wanted: Switch): BuildPair {
  return { unit, base: withSwitch(base, wanted), head: withSwitch(head, wanted) };
}
