import type { AttributeKeyword, Attributes, Expression, Qualifier, Visibility } from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import { afterAttribute } from "../phrases/attribute-tokens.js";
import { oneOf, type ParsedPhrase } from "./parsed-phrase.js";

export const asQualifier = oneOf<Qualifier>(["const", "immutable", "shared", "inout"]);
const asVisibility = oneOf<Visibility>(["private", "package", "protected", "public", "export"]);
const asKeyword = oneOf<AttributeKeyword>([
  ...(["const", "immutable", "shared", "inout", "static", "extern", "abstract", "final", "override"] as const),
  ...(["synchronized", "deprecated", "auto", "scope", "ref", "return", "enum", "alias", "in", "out", "lazy"] as const),
  ...([
    "pure",
    "nothrow",
    "__gshared",
    "@property",
    "@disable",
    "@safe",
    "@trusted",
    "@system",
    "@nogc",
    "@live",
  ] as const),
]);

const attributeTypes = new Set(
  "at_attribute pragma_expression const auto scope ref return synchronized in out lazy".split(" "),
);

export const noAttributes: Attributes = { keywords: [] };

export function isAttribute(node: GrammarNode): boolean {
  return attributeTypes.has(node.type);
}

type Draft = { -readonly [Key in keyof Attributes]: Attributes[Key] } & { keywords: AttributeKeyword[] };

function expressionsBetween(source: ParsedPhrase, from: number, to: number): Expression[] {
  return from < to ? source.nested.expressions(source.list.span(from, to)) : [];
}

function spelling({ list }: ParsedPhrase, from: number, to: number): string {
  return list.tokens.slice(from, to).reduce((text, token) => text + token.text, "");
}

function addArguments(source: ParsedPhrase, draft: Draft, from: number, to: number): void {
  if (from < to) draft.arguments = [...(draft.arguments ?? []), ...expressionsBetween(source, from, to)];
}

/** `from` and `to` bound the tokens inside `extern(...)`. */
function addLinkage(source: ParsedPhrase, draft: Draft, from: number, to: number): void {
  const { list } = source;
  const hasScope = list.text(from + 2) === "," && from + 2 < to;
  draft.linkage = spelling(source, from, hasScope ? from + 2 : to);
  const scope = from + 3;
  if (!hasScope || list.text(scope) === "class" || list.text(scope) === "struct") return;
  const names = spelling(source, scope, to);
  if (list.kind(scope) === "identifier" && !/[(,~!]/.test(names)) draft.namespaces = names.split(".");
  else addArguments(source, draft, scope, to);
}

function addAttribute(source: ParsedPhrase, draft: Draft, from: number, to: number): void {
  const { list } = source;
  const text = list.text(from);
  const hasArguments = to > from + 1;
  const keyword = asKeyword(text === "@" && to === from + 2 ? `@${list.text(from + 1)}` : text);
  const visibility = asVisibility(text);
  if (text === "extern" && hasArguments) addLinkage(source, draft, from + 2, to - 1);
  else if (keyword) draft.keywords.push(keyword);
  else if (visibility) draft.visibility = visibility;
  else if (text === "__rvalue") draft.returnsRvalue = true;
  else if (text === "@") {
    const inset = list.text(from + 1) === "(" ? 1 : 0;
    draft.userDefined = [...(draft.userDefined ?? []), ...expressionsBetween(source, from + 1 + inset, to - inset)];
  }
  const isAligned = text === "align" && hasArguments && list.text(from + 2) !== "default";
  if (isAligned) draft.isAligned = true;
  if (text === "package" && hasArguments) draft.packageName = spelling(source, from + 2, to - 1);
  else if (isAligned || text === "deprecated") addArguments(source, draft, from + 2, to - 1);
  else if (text === "pragma") addArguments(source, draft, from + 4, to - 1);
}

/** Reads every token of the given nodes as attributes. */
export function lowerAttributes(source: ParsedPhrase, nodes: readonly GrammarNode[]): Attributes {
  if (nodes.length === 0) return noAttributes;
  const draft: Draft = { keywords: [] };
  for (const node of nodes) {
    for (let from = source.from(node); from < source.to(node); ) {
      const to = Math.max(afterAttribute(source.list, from), from + 1);
      addAttribute(source, draft, from, to);
      from = to;
    }
  }
  return draft;
}

/** How many children of a `type` are qualifiers without parentheses, as in `const T`. */
export function countBareQualifiers({ children }: GrammarNode): number {
  let count = 0;
  while (children[count]?.type === "const" && children[count + 1]?.type !== "(") count++;
  return count;
}
