import type { Target } from "../../semantics/bindings.js";
import { signatureOf } from "../../syntax/signature.js";
import { tokenize } from "../../syntax/tokens.js";
import type { SourceDiff } from "../source-diff.js";
import { tokensOf } from "../text.js";
import { likeness, parameterTypesOf, templateParametersOf, vocabularyOf } from "./likeness.js";
import { Matching } from "./matching.js";

interface Sided {
  readonly side: "base" | "head";
  readonly target: Target;
}

/** Tells the declarations of one side apart. The products of one string mixin share a place. */
export function targetKey({ file, offset, symbol }: Target): string {
  return `${file.path}:${offset}:${symbol.slice(symbol.lastIndexOf(".") + 1)}`;
}

export function targetSignature({ declaration }: Target): string {
  return declaration ? signatureOf(declaration) : "";
}

export function targetLikeness(base: Target, head: Target): number {
  const vocabulary = (target: Target) => {
    const { declaration, file } = target;
    const written = declaration ? tokensOf({ file, start: declaration.start, end: declaration.end }) : [];
    return vocabularyOf(written.length > 0 ? written : tokenize(targetSignature(target)).tokens);
  };
  return likeness(vocabulary(base), vocabulary(head));
}

/** Whether two targets are surely one declaration: its name is the same token. */
export function isSameToken(diff: SourceDiff, base: Target, head: Target): boolean {
  const place = diff.counterpart({ side: "base", file: base.file, offset: base.offset });
  return place?.file === head.file && targetKey({ ...base, ...place }) === targetKey(head);
}

/** Which of the declarations that a site sees in head are those that it saw in base. */
export class TargetPairing {
  private readonly partners = { base: new Map<string, Target>(), head: new Map<string, Target>() };

  constructor(diff: SourceDiff, base: readonly Target[], head: readonly Target[]) {
    const distinct = (side: Sided["side"], targets: readonly Target[]): Sided[] =>
      [...new Map(targets.map((target) => [targetKey(target), target])).values()].map((target) => ({ side, target }));
    // The diff follows the tree's tokens. Libraries of two versions, and what the diff lost, pair by what they declare.
    const isFollowed = ({ side, target }: Sided): boolean =>
      diff.isChanged(target.file)
        ? diff.counterpart({ side, ...target }) !== undefined
        : target.file.origin === "tree" && (side === "base" ? head : base).some(({ file }) => file === target.file);
    const loose = (keyOf: (target: Target) => string) => (it: Sided) => (isFollowed(it) ? undefined : keyOf(it.target));
    const alike = (a: Sided, b: Sided): number => targetLikeness(a.target, b.target);
    const { pairs } = new Matching(distinct("base", base), distinct("head", head))
      .byScore(
        () => "",
        (a, b) => Number(isSameToken(diff, a.target, b.target)),
        1,
      )
      .byKey(loose((target) => `${target.symbol} ${targetSignature(target)}`))
      .byScore(
        loose(({ symbol, declaration }) => symbol + parameterTypesOf(declaration) + templateParametersOf(declaration)),
        alike,
        0,
      )
      .byScore(
        loose((target) => target.symbol + parameterTypesOf(target.declaration)),
        alike,
        0,
      )
      .byScore(
        loose((target) => target.symbol),
        alike,
        0,
      )
      .byUniqueKey(loose((target) => (target.file.origin === "tree" ? target.symbol : targetSignature(target))));
    for (const [a, b] of pairs) {
      this.partners.base.set(targetKey(a.target), b.target);
      this.partners.head.set(targetKey(b.target), a.target);
    }
  }

  inHead(base: Target): Target | undefined {
    return this.partners.base.get(targetKey(base));
  }

  inBase(head: Target): Target | undefined {
    return this.partners.head.get(targetKey(head));
  }
}
