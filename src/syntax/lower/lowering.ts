import type {
  Argument,
  BlockStatement,
  Declaration,
  DeclarationBlock,
  Deferred,
  EnumMember,
  Expression,
  Span,
  Statement,
  StructInitializer,
  UnparsedDeclaration,
} from "../ast/index.js";
import { maskPhrase } from "../grammar/mask.js";
import { type GrammarNode, parseMasked } from "../grammar/tree-sitter.js";
import { maxSyntaxDepth, tooDeep } from "../nesting.js";
import { boundariesByLayout, type Context, type Phrase, phraseAt } from "../phrases/split.js";
import { insideBraces, TokenList } from "../phrases/token-list.js";
import { placeholderOf } from "../sketch/placeholders.js";
import { sketchOf } from "../sketch/recognise.js";
import type { SyntaxProblem } from "../source-file.js";
import { type Token, tokenize } from "../tokens.js";
import { lowerDeclarations, lowerEnumMember } from "./declarations.js";
import { lowerExpression } from "./expressions.js";
import { childAt, type Nested, nodeAfter, ParsedPhrase, Unreadable } from "./parsed-phrase.js";
import { lowerInitializer } from "./primaries.js";
import { gatherCases, lowerStatements } from "./statements.js";

/** How to read the phrases of one context. `lower` is given the root of a phrase's tree, inside the mask's wrapper. */
interface Reading<Item> {
  readonly context: Context;
  lower(source: ParsedPhrase, root: GrammarNode): readonly Item[];
  unreadable(unparsed: UnparsedDeclaration): readonly Item[];
  sketch?(phrase: Phrase): Item | undefined;
}

function descend(root: GrammarNode, ...path: readonly number[]): GrammarNode {
  return path.reduce(childAt, root);
}

function opaque({ start, end }: Span): Expression {
  return { kind: "opaque", start, end };
}

const declarations: Reading<Declaration> = {
  context: "declarations",
  lower: (source, root) => lowerDeclarations(source, root.children),
  unreadable: (unparsed) => [unparsed],
  sketch(phrase) {
    const sketch = sketchOf(phrase);
    return sketch && placeholderOf(sketch);
  },
};

const statements: Reading<Statement> = {
  context: "statements",
  lower: (source, root) => lowerStatements(source, descend(root, 0, 1).children.slice(1, -1)),
  unreadable: (unparsed) => [
    { kind: "declaration", start: unparsed.start, end: unparsed.end, declarations: [unparsed] },
  ],
};

const enumMembers: Reading<EnumMember> = {
  context: "enumMembers",
  lower: (source, root) => [lowerEnumMember(source, descend(root, 0, 2))],
  unreadable: ({ start, end, identifiers }) =>
    identifiers.slice(0, 1).map((name) => ({ start, end, name, nameStart: start, value: opaque({ start, end }) })),
};

const fields: Reading<Argument> = {
  context: "fields",
  lower(source, root) {
    const field = descend(root, 0, 1, 2, 1);
    const name = nodeAfter(field.children, ":") && source.name(field);
    return [{ name, value: lowerInitializer(source, childAt(field, -1)) }];
  },
  unreadable: (unparsed) => [{ value: opaque(unparsed) }],
};

const expressions: Reading<Expression> = {
  context: "arguments",
  lower: (source, root) => [lowerExpression(source, descend(root, 0, 0, 0, 1, 2))],
  unreadable: (unparsed) => [opaque(unparsed)],
};

/** The tokens by which the compiler tells a function literal from a struct initializer. */
const statementMarks = new Set(
  "; asm class debug enum if interface pragma struct switch synchronized try union version while with".split(" "),
);

/** Entering a phrase takes as much stack as this many levels within one. */
const depthOfPhrase = 3;

/** How far declarations are lowered: sketched where they can be, with their bodies deferred, or whole. */
export type Extent = "names" | "headers" | "whole";

/** Lowers stretches of one text, phrase by phrase. */
export class Lowering implements Nested {
  readonly problems: SyntaxProblem[] = [];
  private depth = 0;

  constructor(
    readonly text: string,
    private readonly extent: Extent,
  ) {}

  declarationsIn(span: Span): Declaration[] {
    return this.readAll(declarations, this.scan(span));
  }

  statementsIn(span: Span): Statement[] {
    return gatherCases(this.readAll(statements, this.scan(span)));
  }

  expressions(span: Span): Expression[] {
    return this.readAll(expressions, this.scan(span));
  }

  declarations(braces: Span): Declaration[] {
    return this.declarationsIn(insideBraces(this.text, braces));
  }

  block(braces: Span): BlockStatement {
    return {
      kind: "block",
      start: braces.start,
      end: braces.end,
      statements: this.statementsIn(insideBraces(this.text, braces)),
    };
  }

  functionBody({ start, end }: Span): BlockStatement | Deferred {
    return this.extent !== "whole" ? { kind: "deferred", start, end } : this.block({ start, end });
  }

  aggregateBody({ start, end }: Span): DeclarationBlock | Deferred {
    if (this.extent !== "whole") return { kind: "deferred", start, end };
    return { kind: "declarations", start, end, declarations: this.declarations({ start, end }) };
  }

  restOfBlock({ list, to }: Phrase): Declaration[] {
    return this.readAll(declarations, list, to);
  }

  enumMembers(braces: Span): EnumMember[] {
    return this.readAll(enumMembers, this.scan(insideBraces(this.text, braces)));
  }

  structInitializer(braces: Span): StructInitializer | undefined {
    const list = this.scan(insideBraces(this.text, braces));
    const marksStatement = ({ text }: Token, index: number): boolean =>
      statementMarks.has(text) || (text === "scope" && list.text(index + 1) === "(");
    if (list.tokens.some(marksStatement)) return undefined;
    return { kind: "structInitializer", start: braces.start, end: braces.end, fields: this.readAll(fields, list) };
  }

  private scan(span: Span): TokenList {
    return new TokenList(this.text, span, this.problems);
  }

  private readAll<Item>(reading: Reading<Item>, list: TokenList, from = 0): Item[] {
    const items: Item[] = [];
    this.readRange(reading, list, from, list.tokens.length, items, true);
    return items;
  }

  /** Says whether a label took the rest of the block. */
  private readRange<Item>(
    reading: Reading<Item>,
    list: TokenList,
    from: number,
    to: number,
    items: Item[],
    mayRetry: boolean,
  ): boolean {
    const isList = reading.context !== "declarations" && reading.context !== "statements";
    for (let at = from; at < to; ) {
      const phrase = phraseAt(list, reading.context, at, to);
      const result = this.read(reading, phrase);
      at = phrase.to + (isList ? 1 : 0);
      if (typeof result !== "string") {
        for (const item of result) items.push(item);
        if (phrase.endsInLabel) return true;
        continue;
      }
      const boundaries = mayRetry && result !== tooDeep ? boundariesByLayout(this.text, phrase) : [];
      if (boundaries.length === 0) {
        // Without its label, the rest of the block would mean something else.
        items.push(
          ...this.giveUp(reading, list.span(phrase.from, phrase.endsInLabel ? list.tokens.length : phrase.to), result),
        );
        if (phrase.endsInLabel) return true;
        continue;
      }
      for (const [index, start] of [phrase.from, ...boundaries].entries()) {
        if (this.readRange(reading, list, start, boundaries[index] ?? phrase.to, items, false)) return true;
      }
    }
    return false;
  }

  /** Gives the phrase's items, or the reason why it has none. */
  private read<Item>(reading: Reading<Item>, phrase: Phrase): readonly Item[] | string {
    const sketched = this.extent === "names" ? reading.sketch?.(phrase) : undefined;
    if (sketched) return [sketched];
    const masked = maskPhrase(phrase);
    if (!masked && phrase.list.nestsTooDeeply(phrase.from, phrase.to)) return tooDeep;
    const tree = masked && parseMasked(masked.text);
    if (!tree) return "syntax error";
    const depth = tree.depth + depthOfPhrase;
    if (this.depth + depth > maxSyntaxDepth) return tooDeep;
    this.depth += depth;
    try {
      return reading.lower(new ParsedPhrase(phrase, masked, this), tree.root);
    } catch (error) {
      if (error instanceof Unreadable) return error.message;
      throw error;
    } finally {
      this.depth -= depth;
    }
  }

  private giveUp<Item>(reading: Reading<Item>, span: Span, reason: string): readonly Item[] {
    this.problems.push({ ...span, reason });
    const words = tokenize(this.text, span).tokens.filter((token) => token.kind === "identifier");
    return reading.unreadable({
      kind: "unparsed",
      ...span,
      identifiers: [...new Set(words.map((token) => token.text))],
    });
  }
}
