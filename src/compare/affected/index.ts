import { printExpression } from "../../syntax/print.js";
import { type DeclarationChange, isCompileTimeValue, moduleSpot } from "../changes.js";
import { type Entry, memberBlockOf, membersOf, moduleNameOf, outlineOf } from "../outline.js";
import type { SourceDiff } from "../pairing/source-diff.js";
import { symmetricDifference } from "../sets.js";
import type { Spot } from "../text.js";
import { BodyEffects } from "./bodies.js";
import type { Corpus } from "./corpus.js";
import { isImplicitMember } from "./declared-names.js";
import { followNames } from "./follow-names.js";
import type { Lead } from "./lead.js";
import { type Affected, followTraces, type Trace } from "./trail.js";

function basesOf({ declaration }: Entry): string {
  return declaration.kind === "aggregate" ? declaration.bases.map((base) => printExpression(base)).join() : "";
}

function hasOverloads({ parent, file, name }: Entry): boolean {
  return name !== "" && (parent ? membersOf(parent) : outlineOf(file)).filter((it) => it.name === name).length > 1;
}

/** The names that a selective import gained or lost, when nothing else about it changed. */
function relistedNames({ base, head, isSameSetting }: DeclarationChange): string[] | undefined {
  const listOf = (entry: Entry | undefined): Set<string> | undefined => {
    const declaration = entry?.declaration;
    if (declaration?.kind !== "import" || !declaration.bindings || declaration.rename) return undefined;
    return new Set(declaration.bindings.map(({ name, rename = name }) => `${rename} ${name}`));
  };
  const [before, after] = [listOf(base), listOf(head)];
  if (!before || !after || !isSameSetting) return undefined;
  return symmetricDifference(before, after).flatMap((binding) => binding.split(" ", 1));
}

function* leadsOf(change: DeclarationChange, partners: ReadonlyMap<Entry, Entry>, corpus: Corpus): Generator<Lead> {
  const { base, head, isSameInterface } = change;
  const relisted = relistedNames(change);
  if (head && relisted) return yield* followNames(relisted, corpus.filesThatSee(head), corpus);
  for (const entry of [base, head]) {
    const otherParent = entry?.parent && partners.get(entry.parent);
    // What a new or removed aggregate holds is reached only through something else that changed.
    if (!entry || (entry.parent && !otherParent)) continue;
    yield { kind: "declaration", entry };
    if (entry.parent && otherParent && entry.name && !membersOf(otherParent).some((it) => it.name === entry.name)) {
      yield { kind: "abilities", entry: entry === head ? entry.parent : otherParent };
    }
    // Unedited code cannot have read a name that is new, unless as another declaration, which is a finding itself.
    const wasRead = (base && head) || hasOverloads(entry) || entry.declaration.kind === "specification";
    if (wasRead && !isSameInterface && isCompileTimeValue(entry)) yield { kind: "value", entry };
  }
  if (!base || !head) return;
  if (basesOf(base) !== basesOf(head)) yield { kind: "type", entry: head, names: undefined };
  // A template's parameters hide outer names from its members.
  const parameters = "template" in head.declaration ? (head.declaration.template?.parameters ?? []) : [];
  if (memberBlockOf(head) && parameters.length > 0) {
    yield { kind: "sites", passage: head, names: new Set(parameters.map((parameter) => parameter.name)) };
  }
}

/** Code that now stands in another scope or module. */
function* relocations(diff: SourceDiff): Generator<Trace> {
  for (const { head } of diff.entries.pairs.filter(({ moved }) => moved)) {
    const origin: Spot = { side: "head", file: head.file, offset: head.start };
    yield { lead: { kind: "sites", passage: head, names: undefined }, origin };
  }
  for (const [base, file] of diff.files) {
    if (!base || !file || moduleNameOf(base) === moduleNameOf(file)) continue;
    const passage = { file, start: 0, end: file.text()?.length ?? 0 };
    yield { lead: { kind: "sites", passage, names: undefined }, origin: moduleSpot(file) };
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
    else for (const lead of followNames([name], corpus.relativesOf(entry.file), corpus)) yield { lead, origin };
  }
}

/** The sites whose meaning the edits to the tree's sources may have changed. No name is resolved to find them. */
export function affectedSites(diff: SourceDiff, changes: readonly DeclarationChange[], corpus: Corpus): Affected {
  const bodies = new BodyEffects(diff, corpus);
  const partners = new Map(
    diff.entries.pairs.flatMap(({ base, head }) => [[base, head] as const, [head, base] as const]),
  );
  const traces = [
    ...changes.flatMap((change) =>
      [...leadsOf(change, partners, corpus)].map((lead) => ({ lead, origin: change.spot })),
    ),
    ...relocations(diff),
    ...bodyTraces(diff, bodies, corpus),
  ];
  const { interests, unfollowed } = followTraces(traces, corpus, diff);
  return { interests: [...bodies.interests, ...interests], unfollowed };
}
