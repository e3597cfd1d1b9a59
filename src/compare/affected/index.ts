import { type DeclarationChange, moduleSpot } from "../../diff/changes.js";
import { membersOf, moduleNameOf, outlineOf } from "../../diff/outline.js";
import type { SourceDiff } from "../../diff/source-diff.js";
import { type Passage, type Spot, tokensOf, wholeOf, withMixedInWords } from "../../diff/text.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { BodyEffects } from "./bodies.js";
import { ChangeLeads } from "./change-leads.js";
import type { Corpus } from "./corpus.js";
import { isImplicitMember } from "./declared-names.js";
import { followNames } from "./follow-names.js";
import { followCondition, followModuleExistence } from "./follow-values.js";
import type { Interest } from "./interest.js";
import { type Affected, followTraces, type Trace } from "./trail.js";

/** Between the top levels of two modules, only a name with rivals can change its meaning. */
function contestedIn(passage: Passage, base: SourceFile, corpus: Corpus): Set<string> {
  const spelled = new Set(
    withMixedInWords(tokensOf(passage)).flatMap(({ kind, text }) => (kind === "identifier" ? [text] : [])),
  );
  // Either module may keep its types' members to itself.
  const members = new Set(
    [base, passage.file]
      .flatMap(outlineOf)
      .flatMap(membersOf)
      .map(({ name }) => name),
  );
  return new Set([...spelled].filter((name) => members.has(name) || corpus.rivals.contest(name, passage.file, base)));
}

/** Code that now stands in another scope or module. */
function* relocations(diff: SourceDiff, corpus: Corpus): Generator<Trace> {
  for (const { base, head } of diff.entries.pairs.filter(({ moved }) => moved)) {
    const origin: Spot = { side: "head", file: head.file, offset: head.start };
    const names = base.parent || head.parent ? undefined : contestedIn(head, base.file, corpus);
    yield { lead: { kind: "sites", passage: head, names }, origin };
  }
  for (const [base, file] of diff.files) {
    if (!base || !file || moduleNameOf(base) === moduleNameOf(file)) continue;
    const passage = wholeOf(file);
    yield { lead: { kind: "sites", passage, names: contestedIn(passage, base, corpus) }, origin: moduleSpot(file) };
  }
}

/** The modules that only one side has. */
function* moduleTraces(diff: SourceDiff, corpus: Corpus): Generator<Trace> {
  for (const [base, head] of diff.files) {
    if (base && head && moduleNameOf(base) === moduleNameOf(head)) continue;
    for (const file of [base, head].filter((it) => it !== undefined)) {
      const origin: Spot = { ...moduleSpot(file), side: file === head ? "head" : "base" };
      for (const lead of followModuleExistence(file, corpus)) yield { lead, origin };
    }
  }
}

/** What an edited body changes outside itself: the result of running it at compile time, and the types that it returns. */
function* bodyTraces(diff: SourceDiff, bodies: BodyEffects, corpus: Corpus): Generator<Trace> {
  for (const { base, head } of diff.edited) {
    if (head.declaration.kind !== "function" || head.declaration.role !== "function") continue;
    const origin = diff.firstUnpaired("head", head) ?? diff.firstUnpaired("base", base);
    if (origin) yield { lead: { kind: "value", entry: head }, origin };
  }
  for (const { name, function: entry, origin } of bodies.memberChanges) {
    const names = name === undefined || name === "opDispatch" ? undefined : new Set([name]);
    yield { lead: { kind: "handler", entry, names }, origin };
    // Other code can hold such a value only if the function returns it, which takes an inferred return type.
    if (entry.declaration.kind !== "function" || entry.declaration.returnType || entry.name === "") continue;
    if (name === undefined || isImplicitMember(name)) yield { lead: { kind: "type", entry, names }, origin };
    else for (const lead of followNames([name], corpus.codeOf(entry.file, "relatives"), corpus)) yield { lead, origin };
  }
}

/** The sites whose meaning the edits to the tree's sources may have changed. No name is resolved to find them. */
export function affectedSites(diff: SourceDiff, changes: readonly DeclarationChange[], corpus: Corpus): Affected {
  const bodies = new BodyEffects(diff, corpus);
  const leads = new ChangeLeads(diff, corpus);
  const traces = [
    ...changes.flatMap((change) => [...leads.of(change)].map((lead) => ({ lead, origin: change.spot }))),
    ...relocations(diff, corpus),
    ...moduleTraces(diff, corpus),
    ...bodyTraces(diff, bodies, corpus),
  ];
  const affected = followTraces(traces, corpus, diff);
  return { ...affected, interests: [...bodies.interests, ...affected.interests] };
}

/** The sites that can notice `version` or `debug` identifiers that a recipe turned on or off. The recipe is to blame. */
export function affectedByIdentifiers(
  identifiers: readonly string[],
  sources: readonly SourceFile[],
  diff: SourceDiff,
  corpus: Corpus,
): Interest[] {
  // Plain `debug` is the empty identifier.
  const mentions = identifiers.flatMap((id) => [...corpus.mentions(id || "debug", sources.map(wholeOf))]);
  const traces = mentions.flatMap((mention) => {
    const origin: Spot = { side: "head", file: mention.entry.file, offset: mention.offset };
    return [...followCondition(mention, corpus)].map((lead) => ({ lead, origin }));
  });
  return followTraces(traces, corpus, diff).interests.map(({ origin, ...interest }) => interest);
}
