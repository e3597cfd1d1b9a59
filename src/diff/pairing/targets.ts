import type { Target } from "../../semantics/bindings.js";
import type { Declaration } from "../../syntax/ast/index.js";
import { signatureOf } from "../../syntax/signature.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tokenize } from "../../syntax/tokens.js";
import type { SourceDiff } from "../source-diff.js";
import { spellingOf, tokensOf } from "../text.js";
import { likeness, parameterTypesOf, templateParametersOf, vocabularyOf } from "./likeness.js";
import { Matching } from "./matching.js";

interface Sided {
  readonly side: "base" | "head";
  readonly target: Target;
}

/** Tells the declarations of one side apart. The products of one string mixin share a place. */
export function targetKey(target: Target): string {
  return `${target.file.path}:${target.offset}:${nameOf(target)}`;
}

/** Unqualified. */
export function nameOf({ symbol }: Target): string {
  return symbol.slice(symbol.lastIndexOf(".") + 1);
}

const signatures = new WeakMap<Declaration, string>();

export function targetSignature({ declaration }: Target): string {
  if (!declaration) return "";
  const signature = signatures.get(declaration) ?? signatureOf(declaration);
  signatures.set(declaration, signature);
  return signature;
}

/** Undefined for an empty body, which says nothing about what a function is for. */
export function bodyOf({ declaration, file }: Target): string | undefined {
  const body = declaration?.kind === "function" ? declaration.body : undefined;
  const tokens = body ? tokensOf({ file, start: body.start, end: body.end }) : [];
  return tokens.some(({ text }) => text !== "{" && text !== "}") ? spellingOf(tokens) : undefined;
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
  if (place?.file !== head.file || place.offset !== head.offset) return false;
  return base.symbol === head.symbol || nameOf(base) === nameOf(head);
}

/** The same, or else two versions of a library declare it alike. Most sites need nothing costlier than this. */
export function isSameDeclaration(diff: SourceDiff, base: Target, head: Target): boolean {
  if (base.file.origin === "tree" || base.file === head.file) return isSameToken(diff, base, head);
  if (head.file.origin === "tree" || base.symbol !== head.symbol) return false;
  return base.declaration ? targetSignature(base) === targetSignature(head) : base.kind !== "function";
}

/** Which of the declarations that a site sees in head are those that it saw in base. */
export class TargetPairing {
  private readonly partners = { base: new Map<string, Target>(), head: new Map<string, Target>() };

  /** False if there were too many edited overloads to score them all. */
  readonly isComplete: boolean;

  constructor(
    diff: SourceDiff,
    base: readonly Target[],
    head: readonly Target[],
    isInBoth: (library: SourceFile) => boolean,
  ) {
    const filesOnOtherSide = { base: new Set(head.map((it) => it.file)), head: new Set(base.map((it) => it.file)) };
    const distinct = (side: Sided["side"], targets: readonly Target[]): Sided[] =>
      [...new Map(targets.map((target) => [targetKey(target), target])).values()].map((target) => ({ side, target }));
    // The diff follows the tree's tokens. Libraries of two versions, and what the diff lost, pair by what they declare.
    const isFollowed = ({ side, target }: Sided): boolean =>
      diff.isChanged(target.file)
        ? diff.counterpart({ side, ...target }) !== undefined
        : target.file.origin === "tree"
          ? filesOnOtherSide[side].has(target.file)
          : isInBoth(target.file);
    const loose = (keyOf: (target: Target) => string) => (it: Sided) => (isFollowed(it) ? undefined : keyOf(it.target));
    const alike = (a: Sided, b: Sided): number => targetLikeness(a.target, b.target);
    const tokenInHead = ({ side, target }: Sided): string | undefined => {
      const place = side === "base" ? diff.counterpart({ side, ...target }) : target;
      // Two versions of a library's file have one path.
      return place && filesOnOtherSide.base.has(place.file) ? targetKey({ ...target, ...place }) : undefined;
    };
    const { pairs, skimmed } = new Matching(distinct("base", base), distinct("head", head))
      .byKey(tokenInHead)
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
    this.isComplete = skimmed.size === 0;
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
