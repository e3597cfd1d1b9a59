import { getOrAdd } from "../collections.js";
import { type OutlineEntry, outlineOf } from "../diff/outline.js";
import type { Condition, Span } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import { occurrences } from "../syntax/summary/words.js";
import { entriesAt, stepsIn } from "./summary.js";

/** `version (a)` or `debug (a)`. That of plain `debug` is empty. */
export interface Switch {
  readonly keyword: "version" | "debug";
  readonly identifier: string;
}

/** Code that is compiled only with an identifier set. */
export interface OptionalCode extends Switch, Span {
  /** The function or condition that holds it. */
  readonly entry: OutlineEntry;
}

function switchOf(condition: Condition): Switch | undefined {
  return condition.kind === "staticIf"
    ? undefined
    : { keyword: condition.kind, identifier: condition.identifier ?? "" };
}

function optionalCodeOf(entry: OutlineEntry): OptionalCode[] {
  const { declaration } = entry;
  const branches =
    declaration.kind === "conditionalDeclaration"
      ? [{ condition: declaration.condition, end: declaration.whenTrue.at(-1)?.end }]
      : stepsIn(entry).flatMap(({ condition, otherwise }) => (condition ? [{ condition, end: otherwise?.start }] : []));
  return branches.flatMap(({ condition, end }) => {
    const tested = switchOf(condition);
    return tested && end !== undefined ? [{ ...tested, start: condition.end, end, entry }] : [];
  });
}

/** The switches under which a file says `version = a;`. Undefined if it never does. */
function specifiers(file: SourceFile, { keyword, identifier }: Switch): Switch[] | undefined {
  const specifications = outlineOf(file).filter(
    ({ declaration: it }) => it.kind === "specification" && it.keyword === keyword && it.identifier === identifier,
  );
  if (specifications.length === 0) return undefined;
  return specifications.flatMap(({ guards, start }) =>
    guards.flatMap(({ declaration }) => {
      const isTaken = declaration.kind === "conditionalDeclaration" && start < (declaration.whenTrue.at(-1)?.end ?? 0);
      return (isTaken && switchOf(declaration.condition)) || [];
    }),
  );
}

/** An identifier that its file sets stands for those that make the file do so. */
function outerSwitches(file: SourceFile, inner: Switch): Switch[] {
  const all = new Map([[`${inner.keyword} ${inner.identifier}`, inner]]);
  const outermost: Switch[] = [];
  for (const each of all.values()) {
    const outer = specifiers(file, each);
    if (!outer) outermost.push(each);
    for (const it of outer ?? []) getOrAdd(all, `${it.keyword} ${it.identifier}`, () => it);
  }
  return outermost;
}

/** The optional code in the entries that `isWanted` picks, under the identifiers that a build would have to set. */
export function optionalCodeIn(file: SourceFile, isWanted: (entry: OutlineEntry) => boolean): OptionalCode[] {
  const offsets = ["version", "debug"].flatMap((keyword) => occurrences(file.text() ?? "", keyword));
  return entriesAt(
    outlineOf(file),
    offsets.sort((a, b) => a - b),
  )
    .filter((entry) => entry.declaration.kind === "conditionalDeclaration" || isWanted(entry))
    .flatMap(optionalCodeOf)
    .flatMap((code) => outerSwitches(file, code).map(({ keyword, identifier }) => ({ ...code, keyword, identifier })));
}
