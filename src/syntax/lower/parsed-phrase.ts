import type {
  BlockStatement,
  Declaration,
  DeclarationBlock,
  Deferred,
  EnumMember,
  Expression,
  Span,
  StructInitializer,
} from "../ast/index.js";
import type { MaskedPhrase } from "../grammar/mask.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import type { Phrase } from "../phrases/split.js";
import type { TokenList } from "../phrases/token-list.js";

/** Thrown for a phrase that the grammar accepts and the language does not. The message is the reason to report. */
export class Unreadable extends Error {
  constructor(reason = "syntax error") {
    super(reason);
  }
}

/** Lowers the text that a phrase holds but that the grammar was not shown. Braces are given with their own span. */
export interface Nested {
  readonly text: string;
  functionBody(braces: Span): BlockStatement | Deferred;
  aggregateBody(braces: Span): DeclarationBlock | Deferred;
  block(braces: Span): BlockStatement;
  declarations(braces: Span): Declaration[];
  /** What follows a phrase that ends in a label. */
  restOfBlock(phrase: Phrase): Declaration[];
  enumMembers(braces: Span): EnumMember[];
  /** Gives nothing if the braces hold statements. */
  structInitializer(braces: Span): StructInitializer | undefined;
  /** Expressions or types with commas between them. */
  expressions(span: Span): Expression[];
}

/** Leads from the nodes of a phrase's tree back to what was written. */
export class ParsedPhrase {
  readonly list: TokenList;

  constructor(
    readonly phrase: Phrase,
    private readonly masked: MaskedPhrase,
    readonly nested: Nested,
  ) {
    this.list = phrase.list;
  }

  /** The index of the node's first token. */
  from(node: GrammarNode): number {
    return this.masked.froms[node.first] ?? 0;
  }

  /** The index after its last token. */
  to(node: GrammarNode): number {
    return this.masked.tos[node.last] ?? 0;
  }

  /** The node's first token as written; empty for a word that stands for none. */
  text(node: GrammarNode): string {
    const from = this.from(node);
    return from < this.to(node) ? this.list.text(from) : "";
  }

  /** The text of a token that must be an identifier, since the mask spells `int` and `this` as one too. */
  name(node: GrammarNode): string {
    if (this.list.kind(this.from(node)) !== "identifier") throw new Unreadable();
    return this.text(node);
  }

  start(node: GrammarNode): number {
    return this.list.at(this.from(node)).start;
  }

  end(node: GrammarNode): number {
    const to = this.to(node);
    return this.list.at(this.phrase.endsInLabel && to === this.phrase.to ? this.list.tokens.length - 1 : to - 1).end;
  }

  span(node: GrammarNode): Span {
    return { start: this.start(node), end: this.end(node) };
  }
}

export function required<T>(value: T | undefined): T {
  if (value === undefined) throw new Unreadable();
  return value;
}

export function childAt(node: GrammarNode, index: number): GrammarNode {
  return required(node.children.at(index));
}

export function childOfType(node: GrammarNode, type: string): GrammarNode | undefined {
  return node.children.find((child) => child.type === type);
}

export function childrenOfType(node: GrammarNode, type: string): GrammarNode[] {
  return node.children.filter((child) => child.type === type);
}

export function nodeAfter(nodes: readonly GrammarNode[], type: string): GrammarNode | undefined {
  const index = nodes.findIndex((node) => node.type === type);
  return index < 0 ? undefined : nodes[index + 1];
}

/** Splits at commas. A trailing comma adds no item. */
export function commaSeparated(nodes: readonly GrammarNode[]): GrammarNode[][] {
  const items: GrammarNode[][] = [];
  let item: GrammarNode[] = [];
  for (const node of nodes) {
    if (node.type === ",") item = [];
    else if (item.push(node) === 1) items.push(item);
  }
  return items;
}

/** The children between the node's first `(` and its last `)`. */
export function inParentheses(node: GrammarNode): readonly GrammarNode[] {
  const { children } = node;
  return children.slice(
    children.findIndex((child) => child.type === "(") + 1,
    children.findLastIndex((child) => child.type === ")"),
  );
}

/** A guard for the members of a list of strings, which also gives the list's own copy of the string. */
export function oneOf<const T extends string>(members: readonly T[]): (text: string) => T | undefined {
  const byText = new Map<string, T>(members.map((member) => [member, member]));
  return (text) => byText.get(text);
}
