import { getOrAdd } from "../collections.js";
import {
  contains,
  headerOf,
  lineageOf,
  memberBlockOf,
  membersOf,
  nameOffsetOf,
  type OutlineEntry,
} from "../diff/outline.js";
import type { Span, TemplateParameter } from "../syntax/ast/index.js";
import { Insight, type Mention, mentionsIn } from "../syntax/summary/mentions.js";
import { type Step, stepsOf } from "../syntax/summary/steps.js";

const mentions = new WeakMap<OutlineEntry, readonly Mention[]>();
const steps = new WeakMap<OutlineEntry, readonly Step[]>();

/** What it spells itself: not its members, and not the name that it declares. No body is parsed. */
export function mentionsOf(entry: OutlineEntry): readonly Mention[] {
  return getOrAdd(mentions, entry, () => {
    const { file, declaration } = entry;
    const span = declaration.kind === "import" ? declaration.statement : memberBlockOf(entry) ? headerOf(entry) : entry;
    // Outside a function, all is evaluated at compile time.
    const least = declaration.kind === "function" ? Insight.runTime : Insight.compileTime;
    const own = entry.name === "" || declaration.kind === "aliasThis" ? undefined : nameOffsetOf(entry);
    const all = mentionsIn(file.text() ?? "", span, least).filter(({ offset }) => offset !== own);
    const parameters = templateParametersAround(entry);
    const free = all.filter(({ name, root }) => root !== undefined || !parameters.has(name));
    return declaration.kind === "function" ? withTemplateHeader(free, entry) : free;
  });
}

/** A mention of one finds the argument, whatever else has that name. Those with a default or a type stand for it. */
function templateParametersAround(entry: OutlineEntry): ReadonlySet<string> {
  return new Set(
    parametersAround(entry).flatMap((it) => (it.type || it.defaultValue || it.specialization ? [] : [it.name])),
  );
}

export function parametersAround(entry: OutlineEntry): TemplateParameter[] {
  return lineageOf(entry).flatMap(
    ({ declaration }) => ("template" in declaration && declaration.template?.parameters) || [],
  );
}

/** Tokens alone do not show that a constraint and template parameters are evaluated at compile time. */
function withTemplateHeader(all: readonly Mention[], { declaration }: OutlineEntry): readonly Mention[] {
  const template = "template" in declaration ? declaration.template : undefined;
  if (!template) return all;
  const evaluated = [...template.parameters, ...(template.constraint ? [template.constraint] : [])];
  return all.map((it) =>
    evaluated.some((span) => contains(span, it.offset)) ? { ...it, insight: Insight.application } : it,
  );
}

/** None but for a function. This parses its body. */
export function stepsIn(entry: OutlineEntry): readonly Step[] {
  const { declaration, file } = entry;
  return getOrAdd(steps, entry, () => (declaration.kind === "function" ? stepsOf(declaration, file) : []));
}

export function mentionsWithin(all: readonly Mention[], { start, end }: Span): readonly Mention[] {
  const firstFrom = (offset: number): number => {
    let [low, high] = [0, all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((all[middle]?.offset ?? offset) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return all.slice(firstFrom(start), firstFrom(end));
}

/** The innermost entries that hold any of some offsets, which are in order. */
export function entriesAt(entries: readonly OutlineEntry[], offsets: readonly number[]): OutlineEntry[] {
  const found: OutlineEntry[] = [];
  const visit = (list: readonly OutlineEntry[], from: number): void => {
    let next = from;
    for (const entry of list) {
      const { start, end } = entry.declaration.kind === "import" ? entry.declaration.statement : entry;
      // The names of `int a, b;` share one span, so an offset is passed only once an entry starts after it.
      while ((offsets[next] ?? start) < start) next++;
      const first = offsets[next];
      if (first === undefined) return;
      if (first >= end) continue;
      const hasMembers = memberBlockOf(entry) !== undefined;
      if (!hasMembers || first < headerOf(entry).end) found.push(entry);
      if (hasMembers) visit(membersOf(entry), next);
    }
  };
  visit(entries, 0);
  return found;
}
