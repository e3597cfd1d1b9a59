import { groupBy } from "../collections.js";
import { entryAt, visibilityOf } from "../diff/outline.js";
import { positionKey } from "../diff/pairing/offset-map.js";
import { targetKey } from "../diff/pairing/targets.js";
import { lineAt, type Passage, textOf, tokensOf, wholeOf } from "../diff/text.js";
import type { Hop, Resolution, Site } from "../semantics/bindings.js";
import { scopedImportOf, sightingsOf } from "../verdict/rebinding.js";
import { exportedNames } from "./exports.js";
import type { HeadBuild, Problem, Proposal, Replacement } from "./proposal.js";

/** The function, aggregate or module that holds an import. */
function scopeOf({ file, span }: Hop): Passage {
  const entry = entryAt(file, span.start);
  return (entry?.declaration.kind === "import" ? entry.parent : entry) ?? wholeOf(file);
}

function isSameHop(a: Hop, b: Hop): boolean {
  return a.file === b.file && a.span.start === b.span.start;
}

function usesImport({ resolutions }: Site, hop: Hop): boolean {
  return resolutions
    .flatMap(sightingsOf)
    .some(
      ({ verdict, route }) => (verdict === "chosen" || verdict === "unknown") && route.some((it) => isSameHop(it, hop)),
    );
}

/** Whether the import hides another function that may accept the call, so that listing its name would pick a side. */
function isContested(resolution: Resolution): boolean {
  const sightings = sightingsOf(resolution);
  const inFront = new Set(sightings.filter((it) => it.verdict !== "hidden").map((it) => targetKey(it.target)));
  return sightings.some((it) => it.verdict === "hidden" && it.viable !== false && !inFront.has(targetKey(it.target)));
}

function buildsWith({ builds }: Problem, { file }: Hop): HeadBuild[] {
  return builds.filter(({ environment }) => environment.sources.includes(file));
}

/** The sites that use an import, but for those that it took. Undefined if code that nothing compiles may use it too. */
async function otherUsers(hop: Hop, names: ReadonlySet<string>, problem: Problem): Promise<Site[] | undefined> {
  const scope = scopeOf(hop);
  const sites: Site[] = [];
  for (const { binder } of buildsWith(problem, hop)) {
    for (const site of await binder.sites([{ file: hop.file, names, spans: [{ start: scope.start, end: scope.end }] }]))
      sites.push(site);
  }
  const tokens = tokensOf(scope);
  const resolved = new Set(sites.map(({ offset }) => offset));
  const isConditional = tokens.some(
    ({ text }, at) => text === "version" || text === "debug" || (text === "static" && tokens[at + 1]?.text === "if"),
  );
  let isInImport = false;
  const unresolved = tokens.filter(({ text, start }) => {
    isInImport = text === "import" || (isInImport && text !== ";");
    return !isInImport && names.has(text) && !resolved.has(start);
  });
  if (tokens.some(({ text }) => text === "mixin") || (isConditional && unresolved.length > 0)) return undefined;

  const taken = new Set(problem.rebindings.map(({ site }) => positionKey(site)));
  return sites.filter((site) => !taken.has(positionKey(site)) && usesImport(site, hop));
}

/** The names in an import's scope that it could supply. */
function suppliableNames(hop: Hop, module: string, problem: Problem): Set<string> {
  const exported = buildsWith(problem, hop).map(({ environment }) => exportedNames(environment, module, hop.file));
  const words = tokensOf(scopeOf(hop)).flatMap(({ kind, text }) => (kind === "identifier" ? [text] : []));
  return new Set(words.filter((word) => exported.some((names) => !names || names.has(word))));
}

/** Only the last module of an import can have a list, so an earlier one gets a statement of its own. */
function listAfter({ file, span }: Hop, names: readonly string[]): Replacement {
  const comma = /^[ \t]*,/.exec(file.text()?.slice(span.end, span.end + 80) ?? "")?.[0];
  const text = ` : ${names.join(", ")}${comma ? "; import" : ""}`;
  return { file, start: span.end, end: span.end + (comma?.length ?? 0), text };
}

function distinct(hops: readonly (Hop | undefined)[]): (Hop | undefined)[] {
  return [...groupBy(hops, (it) => `${it?.file.path}:${it?.span.start}`).values()].map(([hop]) => hop);
}

/** Makes each import that took a site list exactly the names that its scope needs from it. */
export async function selectiveImport(problem: Problem): Promise<Proposal | undefined> {
  const replacements: Replacement[] = [];
  const names = new Set<string>();
  const statements: string[] = [];
  for (const hop of distinct(problem.rebindings.map(({ winner }) => scopedImportOf(winner)))) {
    const module = hop?.kind === "import" && /[\p{ID_Continue}.]+$/u.exec(textOf({ file: hop.file, ...hop.span }))?.[0];
    if (!hop || !module) return undefined;
    const suppliable = suppliableNames(hop, module, problem);
    const users = await otherUsers(hop, suppliable, problem);
    if (!users?.length || users.some(({ resolutions }) => resolutions.some(isContested))) return undefined;
    const used = [...new Set(users.map((site) => site.name))].sort();
    replacements.push(listAfter(hop, used));
    statements.push(`\`import ${module} : ${used.join(", ")};\``);
    for (const name of suppliable) names.add(name);
  }
  const description =
    statements.length === 1
      ? `Import only the names that the scope uses: ${statements[0]}`
      : `Make ${statements.length} imports list only the names that their scopes use`;
  return { kind: "selective-import", description, replacements, names };
}

/** One name of a list with the comma that goes with it. The only name takes its statement along. */
function withoutBinding({ file, span }: Hop): Replacement | undefined {
  const text = file.text() ?? "";
  const after = /^[ \t]*,[ \t]*/.exec(text.slice(span.end, span.end + 80))?.[0].length;
  const before = /[ \t]*,[ \t]*$/.exec(text.slice(Math.max(0, span.start - 80), span.start))?.[0].length;
  if (after) return { file, start: span.start, end: span.end + after, text: "" };
  if (before) return { file, start: span.start - before, end: span.end, text: "" };
  const line = lineAt(file, span.start);
  return /^\s*import\s+[\w.]+\s*:[^,;]*;\s*$/.test(textOf(line)) ? { ...line, text: "" } : undefined;
}

/** Takes a name off an import's list, when only the sites that it took use it. */
export async function shorterImportList(problem: Problem): Promise<Proposal | undefined> {
  const [hop, ...others] = distinct(problem.rebindings.map(({ winner }) => winner.route[0]));
  const name = problem.rebindings[0]?.site.name;
  if (hop?.kind !== "selective-import" || others.length > 0 || name === undefined) return undefined;
  // Other modules may use what a module or an aggregate passes on.
  const entry = entryAt(hop.file, hop.span.start);
  if (entry?.declaration.kind === "import" && visibilityOf(entry) !== "private") return undefined;
  const names = new Set([name]);
  const replacement = withoutBinding(hop);
  if (!replacement || (await otherUsers(hop, names, problem))?.length !== 0) return undefined;
  const description = `Take \`${name}\` off the import's list, as nothing else uses it`;
  return { kind: "selective-import", description, replacements: [replacement], names };
}
