import type {
  Attributes,
  BlockStatement,
  Contract,
  Expression,
  FunctionDeclaration,
  FunctionLiteral,
  FunctionRole,
  FunctionTypeSyntax,
  Parameter,
  Span,
  TemplateHeader,
  TemplateParameter,
} from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import { asQualifier, isAttribute, lowerAttributes, noAttributes } from "./attributes.js";
import { lowerDeclaredType, lowerExpression, lowerList, lowerOptional } from "./expressions.js";
import {
  childAt,
  childOfType,
  commaSeparated,
  inParentheses,
  nodeAfter,
  type ParsedPhrase,
  required,
} from "./parsed-phrase.js";

type ParameterList = Pick<FunctionDeclaration, "parameters" | "variadic">;

/** `loneName` is for the places where `(a)` names a parameter rather than its type. */
export function lowerParameter(source: ParsedPhrase, nodes: readonly GrammarNode[], loneName: boolean): Parameter {
  const equals = nodes.findIndex((node) => node.type === "=");
  const declarator = equals < 0 ? nodes : nodes.slice(0, equals);
  const { type, qualifiers } = lowerDeclaredType(
    source,
    declarator.find((node) => node.type === "type"),
  );
  const nameNode = declarator.find((node) => node.type === "identifier");
  const words = declarator.filter((node) => isAttribute(node) || node.type === "alias");
  const isName = loneName && !nameNode && type?.kind === "name" && !type.leadingDot && !type.templateArguments;
  const { keywords, userDefined } = lowerAttributes(source, [...words, ...qualifiers]);
  return {
    start: source.start(required(nodes[0])),
    end: source.end(required(nodes.at(-1))),
    name: isName ? type.name : nameNode && source.name(nameNode),
    nameStart: isName ? type.start : nameNode && source.start(nameNode),
    type: isName ? undefined : type,
    keywords,
    userDefined,
    defaultValue: equals < 0 ? undefined : lowerOptional(source, nodes[equals + 1]),
  };
}

function lowerParameters(source: ParsedPhrase, inside: readonly GrammarNode[], loneName: boolean): ParameterList {
  const items = commaSeparated(inside.flatMap((node) => (node.type === "parameter" ? node.children : node)));
  const last = items.at(-1) ?? [];
  const form = last.some((node) => node.type === "type") ? "typesafe" : "untyped";
  const variadic = last.at(-1)?.type === "ellipses" ? form : undefined;
  if (variadic === "untyped") items.pop();
  return { parameters: items.map((item) => lowerParameter(source, item, loneName)), variadic };
}

export function lowerTemplateParameter(source: ParsedPhrase, node: GrammarNode): TemplateParameter {
  const { children } = node;
  const name = required(childOfType(node, "identifier"));
  const type = children.slice(0, children.indexOf(name)).find((child) => child.type === "type");
  const first = childAt(node, 0).type;
  const untypedKind = childAt(node, -1).type === "..." ? "sequence" : "type";
  const plainKind = type ? "value" : untypedKind;
  return {
    kind: first === "alias" || first === "this" ? first : plainKind,
    start: source.start(node),
    end: source.end(node),
    name: source.name(name),
    nameStart: source.start(name),
    type: lowerOptional(source, type),
    specialization: lowerOptional(source, nodeAfter(children, ":")),
    defaultValue: lowerOptional(source, nodeAfter(children, "=")),
  };
}

/** Reads the template parameters and the constraint among a declaration's nodes. */
export function lowerTemplateHeader(source: ParsedPhrase, nodes: readonly GrammarNode[]): TemplateHeader | undefined {
  const list = nodes.find((node) => node.type === "template_parameters");
  if (!list) return undefined;
  const constraint = nodes.find((node) => node.type === "constraint");
  return {
    parameters: list.children
      .filter((node) => node.type === "template_parameter")
      .map((node) => lowerTemplateParameter(source, node)),
    constraint: constraint && lowerExpression(source, childAt(constraint, 2)),
  };
}

/** `signature` is the parameter list and the attributes after it. */
export function functionType(
  source: ParsedPhrase,
  start: number,
  keyword: FunctionTypeSyntax["keyword"],
  returnType: Expression,
  signature: readonly GrammarNode[],
): FunctionTypeSyntax {
  return {
    kind: "functionType",
    start,
    end: source.end(required(signature.at(-1))),
    keyword,
    returnType,
    ...lowerParameters(source, inParentheses(required(signature[0])), false),
    keywords: lowerAttributes(source, signature.slice(1)).keywords,
  };
}

export function returning(value: Expression): BlockStatement {
  const { start, end } = value;
  return { kind: "block", start, end, statements: [{ kind: "return", start, end, value }] };
}

function asserting(source: ParsedPhrase, node: GrammarNode): BlockStatement {
  const span = source.span(node);
  const expression: Expression = {
    kind: "intrinsic",
    ...span,
    keyword: "assert",
    arguments: lowerList(source, node.children),
  };
  return { kind: "block", ...span, statements: [{ kind: "expression", ...span, expression }] };
}

/** The block among the node's children, or what `(a, b)` asserts. */
function blockOrAssertion(source: ParsedPhrase, node: GrammarNode): FunctionDeclaration["body"] {
  const block = childOfType(node, "block_statement");
  if (block) return source.nested.functionBody(source.span(block));
  const assertion = childOfType(node, "assert_arguments");
  return assertion && asserting(source, assertion);
}

function lowerContracts(source: ParsedPhrase, owner: GrammarNode): Contract[] | undefined {
  const nodes = owner.children.filter(({ type }) => type.startsWith("in_") || type.startsWith("out_"));
  if (nodes.length === 0) return undefined;
  return nodes.map((node) => {
    const result = childOfType(node, "identifier");
    return { resultName: result && source.name(result), body: required(blockOrAssertion(source, node)) };
  });
}

function literal(span: Span, attributes: Attributes): FunctionDeclaration {
  return { kind: "function", ...span, attributes, name: "", nameStart: span.start, role: "literal", parameters: [] };
}

export function bareLiteral(source: ParsedPhrase, node: GrammarNode): FunctionLiteral {
  const span = source.span(node);
  const declaration = { ...literal(span, noAttributes), body: source.nested.functionBody(span) };
  return { kind: "functionLiteral", ...span, declaration };
}

/** All of a `function_literal` but what follows `=>`, whose extent the grammar may have misjudged. */
export function literalDeclaration(source: ParsedPhrase, node: GrammarNode): FunctionDeclaration {
  const arrow = node.children.findIndex((child) => child.type === "=>");
  const head = arrow < 0 ? node.children : node.children.slice(0, arrow);
  const open = head.findIndex((child) => child.type === "(");
  const close = head.findIndex((child) => child.type === ")");
  const outside = open < 0 ? head : [...head.slice(0, open), ...head.slice(close + 1)];
  const inside = open < 0 ? head.filter((child) => child.type === "identifier") : head.slice(open + 1, close);
  const { type, qualifiers } = lowerDeclaredType(
    source,
    outside.find((child) => child.type === "type"),
  );
  const attributes = lowerAttributes(source, outside.filter(isAttribute));
  return {
    ...literal(source.span(node), attributes),
    returnType: type && qualifiers.length > 0 ? qualified(source, qualifiers, type) : type,
    ...lowerParameters(source, inside, true),
    contracts: lowerContracts(source, node),
    body: blockOrAssertion(source, node),
  };
}

/** Wraps a type in those of the nodes that are qualifiers. */
export function qualified(source: ParsedPhrase, nodes: readonly GrammarNode[], inner: Expression): Expression {
  return nodes.reduceRight((type, node): Expression => {
    const qualifier = asQualifier(source.text(node));
    return qualifier ? { kind: "qualifiedType", start: source.start(node), end: type.end, qualifier, type } : type;
  }, inner);
}

function roleOf(type: string, isStatic: boolean): FunctionRole {
  if (type === "constructor") return isStatic ? "staticConstructor" : "constructor";
  if (type === "destructor") return isStatic ? "staticDestructor" : "destructor";
  if (type === "postblit") return "postblit";
  if (type === "function_declaration") return "function";
  return type === "unittest_declaration" ? "unittest" : "invariant";
}

function functionName(source: ParsedPhrase, node: GrammarNode, role: FunctionRole): string {
  if (role !== "function") return role === "constructor" ? "this" : "";
  return source.text(node) === "new" ? "new" : source.name(node);
}

/** Lowers a function, a constructor, a destructor, a postblit, an invariant or a unit test. */
export function lowerFunction(source: ParsedPhrase, node: GrammarNode): FunctionDeclaration {
  const { children } = node;
  const { type: returnType, qualifiers } = lowerDeclaredType(source, childOfType(node, "type"));
  const attributes = lowerAttributes(source, [...qualifiers, ...children.filter(isAttribute)]);
  const role = roleOf(node.type, attributes.keywords.includes("static"));
  const name = required(children.find((child) => !isAttribute(child) && child.type !== "type"));
  const parameters = childOfType(node, "parameters");
  const bodyOwner = childOfType(node, "function_body") ?? node;
  const value = lowerOptional(source, nodeAfter(bodyOwner.children, "=>"));
  return {
    kind: "function",
    start: source.start(node),
    end: source.end(node),
    attributes,
    name: functionName(source, name, role),
    nameStart: source.start(name),
    role,
    template: lowerTemplateHeader(source, children),
    returnType,
    ...lowerParameters(source, parameters ? inParentheses(parameters) : [], false),
    contracts: lowerContracts(source, bodyOwner),
    body: value ? returning(value) : blockOrAssertion(source, bodyOwner),
  };
}
