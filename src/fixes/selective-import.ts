import { groupBy } from "../collections.js";
import type { Corpus } from "../compare/affected/corpus.js";
import { mayExport } from "../compare/affected/exports.js";
import { sourcesOf } from "../compare/comparison.js";
import { entryAt } from "../diff/outline.js";
import { type Passage, textOf, tokensOf } from "../diff/text.js";
import type { Hop, Site } from "../semantics/bindings.js";
import { scopedImportOf, sightingsOf } from "../verdict/rebinding.js";
import type { Problem, Proposal, Replacement } from "./proposal.js";

/** The function or aggregate that holds an import. */
function scopeOf({ file, span }: Hop): Passage | undefined {
  const entry = entryAt(file, span.start);
  return entry?.declaration.kind === "import" ? entry.parent : entry;
}

function usesImport({ resolutions }: Site, hop: Hop): boolean {
  return resolutions
    .flatMap(sightingsOf)
    .some(
      ({ verdict, route }) =>
        (verdict === "chosen" || verdict === "unknown") &&
        route.some(({ file, span }) => file === hop.file && span.start === hop.span.start),
    );
}

/** The names that the import could supply to its scope, and those that it does supply to sites that should keep them. */
async function namesOf(hop: Hop, module: string, { rebindings, builds }: Problem, corpus: Corpus) {
  const scope = scopeOf(hop);
  if (!scope) return undefined;
  const exported = corpus.exportsOf(module, hop.file);
  const spelled = tokensOf(scope).filter(({ kind, text }) => kind === "identifier" && mayExport(exported, text));
  const names = new Set(spelled.map((token) => token.text));
  const sites: Site[] = [];
  for (const { environment, binder } of builds) {
    if (!sourcesOf(environment).has(hop.file)) continue;
    sites.push(...(await binder.sites([{ file: hop.file, names, spans: [{ start: scope.start, end: scope.end }] }])));
  }
  // Code that no configuration compiles may need names too, and nothing could verify them.
  const isResolved = (name: string): boolean =>
    sites.some((site) => site.name === name) || module.split(".").includes(name);
  if (/\bmixin\b/.test(textOf(scope))) return undefined;
  if (/\b(version|debug|static\s+if)\b/.test(textOf(scope)) && ![...names].every(isResolved)) return undefined;

  const isTaken = ({ file, offset }: Site): boolean =>
    rebindings.some(({ site, situation }) => situation !== "hazard" && site.file === file && site.offset === offset);
  const used = new Set(sites.filter((site) => !isTaken(site) && usesImport(site, hop)).map((site) => site.name));
  return { names, used: [...used].sort() };
}

/** Only the last module of an import can have a list, so an earlier one gets a statement of its own. */
function listAfter({ file, span }: Hop, names: readonly string[]): Replacement {
  const comma = /^[ \t]*,/.exec(file.text()?.slice(span.end, span.end + 80) ?? "")?.[0];
  const text = ` : ${names.join(", ")}${comma ? "; import" : ""}`;
  return { file, start: span.end, end: span.end + (comma?.length ?? 0), text };
}

/** Makes each import that took a site list exactly the names that its scope needs from it. */
export async function selectiveImport(problem: Problem, corpus: Corpus): Promise<Proposal | undefined> {
  const hops = problem.rebindings.map(({ winner }) => scopedImportOf(winner));
  const replacements: Replacement[] = [];
  const names = new Set<string>();
  const statements: string[] = [];
  for (const [hop] of groupBy(hops, (it) => `${it?.file.path}:${it?.span.start}`).values()) {
    if (hop?.kind !== "import") return undefined;
    const module = /[\p{ID_Continue}.]+$/u.exec(textOf({ file: hop.file, ...hop.span }))?.[0];
    const found = module && (await namesOf(hop, module, problem, corpus));
    if (!found || found.used.length === 0) return undefined;
    replacements.push(listAfter(hop, found.used));
    statements.push(`\`import ${module} : ${found.used.join(", ")};\``);
    for (const name of found.names) names.add(name);
  }
  const description =
    statements.length === 1
      ? `Import only the names that the scope uses: ${statements[0]}`
      : `Make ${statements.length} imports list only the names that their scopes use`;
  return { kind: "selective-import", description, replacements, names, files: replacements.map((it) => it.file) };
}
