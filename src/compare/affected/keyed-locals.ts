import { contains, entryAt, type OutlineEntry } from "../../diff/outline.js";
import type { SourceDiff } from "../../diff/source-diff.js";
import { type Spot, spellingOf, tokensOf, wordsIn } from "../../diff/text.js";
import type { Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { type Local, localsOf } from "./locals.js";

/** A local, with a key that its unchanged counterpart shares. */
export interface Keyed extends Local {
  readonly side: Spot["side"];
  readonly file: SourceFile;
  readonly key: string;
  /** The same for each of its conditions. */
  readonly tests: readonly string[];
}

/** A test, and the local declarations that it reads. */
function withConstants(entry: OutlineEntry, test: Span): string {
  const spell = ({ start, end }: Span): string => spellingOf(tokensOf({ file: entry.file, start, end }));
  const words = wordsIn(spell(test));
  const read = localsOf(entry).filter(({ names, reach }) => contains(reach, test.start) && words.has(names?.[0] ?? ""));
  return [test, ...read.map(({ span }) => span)].map(spell).join();
}

/** A declaration that is written in place of another of its name has that one's key. */
function withKey(diff: SourceDiff, side: Spot["side"], entry: OutlineEntry, local: Local): Keyed {
  const { file } = entry;
  const { kind, names, form, offset, span, setting } = local;
  const place = kind === "import" ? undefined : diff.counterpart({ side, file, offset });
  const offsetInHead = side === "head" ? place && offset : place?.offset;
  const text = names || kind === "import" ? "" : spellingOf(tokensOf({ file, start: span.start, end: span.end }));
  const tests = setting.conditions.map(({ test, isTrue }) => `${isTrue} ${withConstants(entry, test)}`);
  return { ...local, side, file, tests, key: [kind, names, form, offsetInHead, text].join(" ") };
}

export function keyedLocalsOf(diff: SourceDiff, side: Spot["side"], entry: OutlineEntry): Keyed[] {
  return localsOf(entry).map((local) => withKey(diff, side, entry, local));
}

/** The changed token that made a local come, go or differ. */
export function blameLocal(diff: SourceDiff, { side, file, offset, span, setting }: Keyed): Spot {
  const own: Spot = { side, file, offset };
  if (!diff.counterpart(own)) return own;
  const [edit] = [span, ...setting.conditions.map(({ test }) => test)].flatMap(
    ({ start, end }) => diff.firstUnpaired(side, { file, start, end }) ?? [],
  );
  const entry = entryAt(file, offset);
  return edit ?? (entry && diff.firstUnpaired(side, { ...entry, end: offset })) ?? own;
}

/** The locals that a use may see. A condition under which the use stands as well makes no difference to it. */
export function seenFrom(offset: number, locals: readonly Keyed[]): Keyed[] {
  return locals.flatMap((local) => {
    const { conditions } = local.setting;
    const isOpposite = conditions.some(({ span, whole }) => contains(whole, offset) && !contains(span, offset));
    if (isOpposite || !contains(local.reach, offset)) return [];
    const shared = conditions.filter(({ span }) => contains(span, offset)).length;
    return [{ ...local, key: `${local.key} ${local.tests.slice(shared)}` }];
  });
}

/** Those that only one side has, head's first and the innermost first. */
export function unmatched(before: readonly Keyed[], after: readonly Keyed[]): Keyed[] {
  const only = (ours: readonly Keyed[], theirs: readonly Keyed[]): Keyed[] =>
    ours.filter(({ key }) => !theirs.some((other) => other.key === key)).reverse();
  return [...only(after, before), ...only(before, after)];
}

/** Imports of one scope compete, while one in an inner scope hides the others. */
export function layoutOf(locals: readonly Keyed[]): string {
  return locals.map(({ key, setting }, at) => `${key} ${setting.scope === locals[at - 1]?.setting.scope}`).join();
}
