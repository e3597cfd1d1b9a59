import { basicTypeNames } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Token } from "../../syntax/tokens.js";
import { type Entry, memberBlockOf } from "../outline.js";
import type { EditedEntry, SourceDiff } from "../pairing/source-diff.js";
import type { Clause } from "../pairing/statements.js";
import type { Spot } from "../text.js";
import type { Corpus } from "./corpus.js";
import type { Interest } from "./interest.js";

const beforeDeclaredName = new Set<string>([
  ...basicTypeNames,
  ..."] ) * ... auto const immutable shared inout scope static enum alias ref in out lazy __gshared".split(" "),
  ..."struct union class interface template pure nothrow final".split(" "),
]);

function has(clause: Clause, ...keywords: string[]): boolean {
  return clause.tokens.some((token) => keywords.includes(token.text));
}

function identifiers(tokens: readonly Token[]): string[] {
  return tokens.filter((token) => token.kind === "identifier").map((token) => token.text);
}

/** The names that a clause may declare, told from their neighbours alone. */
function declaredNames(clause: Clause): string[] {
  const { tokens, opener } = clause;
  const listsNames =
    has(clause, "import", "alias", "=>", "foreach", "foreach_reverse") ||
    (opener !== undefined && has(opener, "enum")) ||
    /(^|[(,!=] |return )\( [^()]*\) \{$/.test(clause.spelling);
  let depth = 0;
  return identifiers(
    tokens.filter((token, index) => {
      const [previous, next] = [tokens[index - 1], tokens[index + 1]];
      if (token.text === "(" || token.text === "[") depth++;
      if (token.text === ")" || token.text === "]") depth--;
      if (!previous || previous.text === "." || next?.text === "." || next?.text === "!") return false;
      if (previous.kind === "identifier" || beforeDeclaredName.has(previous.text)) return true;
      return next?.text !== "(" && (listsNames || (previous.text === "," && depth === 0));
    }),
  );
}

/** The modules that a clause imports whole. */
function modulesImportedBy({ tokens }: Clause): string[] {
  const at = tokens.findIndex((token) => token.text === "import");
  if (at < 0 || tokens[at - 1]?.text === "static" || tokens[at + 1]?.text === "(") return [];
  const list = tokens.slice(at + 1).map((token) => token.text);
  const parts = list.join("").replace(/;$/, "").split(":");
  const modules = parts[0]?.split(",") ?? [];
  return (parts.length > 1 ? modules.slice(0, -1) : modules).filter((module) => !module.includes("="));
}

/** Whether a clause can bring in names that it does not spell. Imports are looked at more closely. */
function opensNames(clause: Clause): boolean {
  return has(clause, "with", "mixin") || declaresAggregate(clause) || /^alias .* this ;$/.test(clause.spelling);
}

function declaresAggregate(clause: Clause): boolean {
  return clause.tokens.at(-1)?.text === "{" && has(clause, "struct", "class", "union", "interface");
}

function isMemberClause({ opener }: Clause): boolean {
  if (!opener) return false;
  return /^(else |static if |version |debug )/.test(opener.spelling)
    ? isMemberClause(opener)
    : declaresAggregate(opener);
}

function memberNames(clause: Clause): (string | undefined)[] {
  if (has(clause, "mixin") || /^alias .* this ;$/.test(clause.spelling)) return [undefined];
  // What follows the first is a method's parameters.
  const names = declaredNames(clause);
  if (/^[^(]*\bthis \(/.test(clause.spelling)) return ["this"];
  return clause.tokens.at(-1)?.text === "{" && !has(clause, "enum") ? names.slice(0, 1) : names;
}

/** A member that a function's own struct or class gained or lost. Its values may travel anywhere. */
export interface LocalMemberChange {
  /** Undefined for a mixin or `alias this`. */
  readonly name: string | undefined;
  readonly function: Entry;
  readonly origin: Spot;
}

/** What the edits within function bodies and initializers can affect, read from their tokens. */
export class BodyEffects {
  readonly interests: Interest[] = [];
  readonly memberChanges: LocalMemberChange[] = [];

  constructor(
    private readonly diff: SourceDiff,
    private readonly corpus: Corpus,
  ) {
    for (const edit of diff.edited) if (!memberBlockOf(edit.head)) this.addEdit(edit);
    for (const [, clause] of diff.movedClauses) this.addClause(clause, undefined);
  }

  private addEdit({ head, clauses }: EditedEntry): void {
    const textual = new Set(clauses.matching.pairs.flat());
    const unsettled = (list: readonly Clause[]): Clause[] => list.filter((clause) => !clauses.settled.has(clause));
    const kept = new Set(clauses.head.flatMap((clause) => this.keptNames(clause)));
    const changed = [
      ...unsettled(clauses.head).map((clause) => ({ clause, origin: this.spotOf("head", clause) })),
      ...unsettled(clauses.base).map((clause) => ({ clause, origin: this.spotOf("base", clause) })),
    ];
    for (const { clause, origin } of changed) {
      const brought = this.namesBroughtBy(clause, head.file);
      const names = new Set(brought ? [...brought].filter((name) => kept.has(name)) : kept);
      if (names.size > 0) this.interests.push({ file: head.file, span: head, names, origin });
      if (isMemberClause(clause) && !textual.has(clause)) {
        for (const name of memberNames(clause)) this.memberChanges.push({ name, function: head, origin });
      }
    }

    // A statement that changed its block or its turn may now stand under declarations that did not change.
    const local = new Set<string>();
    const moved = unsettled(clauses.head).filter((clause) => this.keptNames(clause).length > 0);
    for (const clause of moved.length > 0 ? clauses.head : []) {
      if (!clause.opener) continue;
      for (const name of this.namesBroughtBy(clause, head.file) ?? kept) local.add(name);
    }
    for (const clause of moved) this.addClause(clause, local);
  }

  private addClause(clause: Clause, only: ReadonlySet<string> | undefined): void {
    const names = new Set(this.keptNames(clause).filter((name) => only?.has(name) ?? true));
    const span = { start: clause.tokens[0]?.start ?? 0, end: clause.tokens.at(-1)?.end ?? 0 };
    if (names.size > 0)
      this.interests.push({ file: clause.entry.file, span, names, origin: this.spotOf("head", clause) });
  }

  /** Undefined when they cannot be listed. */
  private namesBroughtBy(clause: Clause, importer: SourceFile): Iterable<string> | undefined {
    if (opensNames(clause)) return undefined;
    const names = declaredNames(clause);
    for (const module of modulesImportedBy(clause)) {
      const exported = this.corpus.exportsOf(module, importer);
      if (!exported) return undefined;
      names.push(...module.split(".", 1), ...exported);
    }
    return names;
  }

  private keptNames({ entry: { file }, tokens }: Clause): string[] {
    return identifiers(tokens.filter((token) => this.diff.counterpart({ side: "head", file, offset: token.start })));
  }

  private spotOf(side: Spot["side"], { entry: { file }, tokens }: Clause): Spot {
    const token = tokens.find((it) => !this.diff.counterpart({ side, file, offset: it.start })) ?? tokens[0];
    return { side, file, offset: token?.start ?? 0 };
  }
}
