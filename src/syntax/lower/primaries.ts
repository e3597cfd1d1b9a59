import {
  type AnonymousClassExpression,
  basicTypeNames,
  type Expression,
  type ExpressionKeyword,
  type IsExpression,
  type NameExpression,
  type TypeCategory,
} from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import { specialKeywords } from "../lexer/keywords.js";
import { braces } from "../phrases/token-list.js";
import { noAttributes } from "./attributes.js";
import { lowerArguments, lowerExpression, lowerList, lowerOptional } from "./expressions.js";
import { bareLiteral, lowerTemplateParameter } from "./functions.js";
import { lowerLiteral } from "./literals.js";
import {
  childAt,
  childOfType,
  childrenOfType,
  commaSeparated,
  inParentheses,
  oneOf,
  type ParsedPhrase,
  required,
} from "./parsed-phrase.js";

const asBasicType = oneOf(basicTypeNames);
const asKeyword = oneOf<ExpressionKeyword>([
  "this",
  "super",
  "null",
  "true",
  "false",
  "$",
  "return",
  ...specialKeywords,
]);
const asIntrinsic = oneOf(["typeof", "typeid", "assert", "mixin", "import", "__vector", "__rvalue"]);
const asRelation = oneOf([":", "=="]);
const asCategory = oneOf<TypeCategory>([
  ...(["const", "immutable", "shared", "inout", "struct", "union", "class", "interface", "enum", "function"] as const),
  ...(["delegate", "super", "return", "module", "package", "__parameters", "__vector"] as const),
]);

/** Of an `identifier` or a `template_instance`. */
export function nameParts(
  source: ParsedPhrase,
  node: GrammarNode,
): Pick<NameExpression, "name" | "nameStart" | "templateArguments"> {
  const templateArguments = node.children[1] && lowerTemplateArguments(source, node.children[1]);
  return { name: source.name(node), nameStart: source.start(node), templateArguments };
}

export function lowerTemplateArguments(source: ParsedPhrase, node: GrammarNode): Expression[] {
  return lowerList(source, node.children.length === 2 ? node.children.slice(1) : inParentheses(node));
}

function lowerWord(source: ParsedPhrase, node: GrammarNode): Expression {
  const token = source.list.at(source.from(node));
  const { text, start, end } = token;
  if (token.kind === "identifier")
    return { kind: "name", start, end, name: text, nameStart: start, templateArguments: undefined };
  // The element type of `auto[$]`.
  if (text === "auto") return { kind: "opaque", start, end };
  const name = asBasicType(text);
  if (name) return { kind: "basicType", start, end, name };
  return lowerLiteral(token, source.nested) ?? { kind: "keyword", start, end, keyword: required(asKeyword(text)) };
}

function lowerIs(source: ParsedPhrase, node: GrammarNode): IsExpression {
  const [test = [], ...parameters] = commaSeparated(inParentheses(node));
  const name = test[1]?.type === "identifier" ? source.name(test[1]) : undefined;
  const [relation, right] = test.slice(name ? 2 : 1);
  const category = right && right.first === right.last ? asCategory(source.text(right)) : undefined;
  return {
    kind: "is",
    ...source.span(node),
    type: lowerExpression(source, required(test[0])),
    name,
    relation: relation && asRelation(relation.type),
    pattern: category ? undefined : lowerOptional(source, right),
    category,
    parameters: parameters.map(([parameter]) => lowerTemplateParameter(source, required(parameter))),
  };
}

export function anonymousClass(source: ParsedPhrase, node: GrammarNode): AnonymousClassExpression {
  const span = source.span(node);
  return {
    kind: "anonymousClass",
    ...span,
    arguments: lowerArguments(source, childOfType(node, "arguments")),
    declaration: {
      kind: "aggregate",
      ...span,
      attributes: noAttributes,
      name: "",
      nameStart: source.start(childAt(node, 1)),
      keyword: "class",
      bases: lowerList(source, childrenOfType(node, "base_class")),
      body: source.nested.aggregateBody(source.span(childAt(node, -1))),
    },
  };
}

/** Where an initializer may stand, braces are a function literal only if they hold statements. */
export function lowerInitializer(source: ParsedPhrase, node: GrammarNode): Expression {
  const isBareBraces = source.text(node) === braces && source.to(node) === source.from(node) + 1;
  if (!isBareBraces) return lowerExpression(source, node);
  return source.nested.structInitializer(source.span(node)) ?? bareLiteral(source, node);
}

/** Lowers an operand that has no operator of its own. */
export function lowerPrimary(source: ParsedPhrase, node: GrammarNode): Expression {
  if (node.children.length === 0) return lowerWord(source, node);
  const start = source.start(node);
  const end = source.end(node);
  switch (node.type) {
    case "template_instance":
      return { kind: "name", start, end, ...nameParts(source, node) };
    case "array_literal": {
      const elements = commaSeparated(node.children.slice(1, -1)).map((item) => ({
        key: item.length > 1 ? lowerOptional(source, item[0]) : undefined,
        value: lowerInitializer(source, required(item.at(-1))),
      }));
      return { kind: "array", start, end, elements };
    }
    case "is_expression":
      return lowerIs(source, node);
    case "traits_expression": {
      const [trait, ...operands] = inParentheses(node);
      return {
        kind: "traits",
        start,
        end,
        trait: source.name(required(trait)),
        arguments: lowerList(source, operands),
      };
    }
    default: {
      const operands = childOfType(node, "assert_arguments")?.children ?? inParentheses(node);
      const keyword = required(asIntrinsic(source.text(node)));
      return { kind: "intrinsic", start, end, keyword, arguments: lowerList(source, operands) };
    }
  }
}
