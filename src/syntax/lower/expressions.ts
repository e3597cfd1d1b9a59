import type { Argument, Expression, Subscript } from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import { Precedence } from "../precedence.js";
import { Associator } from "./associator.js";
import { asQualifier, countBareQualifiers, isAttribute } from "./attributes.js";
import { functionType, literalDeclaration, returning } from "./functions.js";
import { addInfix, addPostfix, addPrefix } from "./operators.js";
import {
  childAt,
  childOfType,
  commaSeparated,
  inParentheses,
  nodeAfter,
  oneOf,
  type ParsedPhrase,
  required,
  Unreadable,
} from "./parsed-phrase.js";
import { anonymousClass, lowerPrimary, nameParts } from "./primaries.js";

const asFunctionKeyword = oneOf(["function", "delegate"]);

/** `new` and a bare qualifier take the whole type that follows them, up to its arguments. */
const typePrefix = Precedence.postfix;

export function lowerArguments(source: ParsedPhrase, node: GrammarNode | undefined): Argument[] {
  if (!node) return [];
  return inParentheses(node)
    .filter((child) => child.type !== ",")
    .map((child) =>
      child.type === "named_argument"
        ? { name: source.name(childAt(child, 0)), value: lowerExpression(source, childAt(child, 2)) }
        : { value: lowerExpression(source, child) },
    );
}

export function lowerList(source: ParsedPhrase, nodes: readonly GrammarNode[]): Expression[] {
  return nodes.filter((node) => node.type !== ",").map((node) => lowerExpression(source, node));
}

/** Walks the nodes of one expression or type in source order, and hands their parts to an `Associator`. */
class Flattener {
  readonly parts = new Associator();

  constructor(private readonly source: ParsedPhrase) {}

  visit(node: GrammarNode): void {
    const { source, parts } = this;
    switch (node.type) {
      case "add_expression":
      case "mul_expression":
      case "equal_expression":
      case "identity_expression":
      case "assignment_expression":
      case "expression_list":
        for (const [index, child] of node.children.entries()) {
          if (index % 2 === 0) this.visit(child);
          else addInfix(source, parts, child);
        }
        break;
      case "ternary_expression":
        this.conditional(node);
        break;
      case "unary_expression":
      case "throw_expression":
        addPrefix(source, parts, childAt(node, 0));
        this.visit(childAt(node, 1));
        break;
      case "postfix_expression":
        this.visit(childAt(node, 0));
        addPostfix(source, parts, childAt(node, 1));
        break;
      case "cast_expression":
        this.cast(node);
        break;
      case "call_expression":
        this.call(node);
        break;
      case "new_expression":
        this.new(node, undefined, source.start(node));
        break;
      case "function_literal":
        this.functionLiteral(node);
        break;
      case "type":
      case "base_class":
      case "primary_expression":
      case "property_expression":
      case "index_expression":
        this.chain(node.children, node.type === "type" ? countBareQualifiers(node) : 0);
        break;
      default:
        parts.operand(lowerPrimary(source, node));
    }
  }

  private conditional(node: GrammarNode): void {
    this.visit(childAt(node, 0));
    const whenTrue = lowerExpression(this.source, childAt(node, 2));
    this.parts.infix(Precedence.conditional, "right", (condition, whenFalse, start, end) => ({
      kind: "conditional",
      start,
      end,
      condition,
      whenTrue,
      whenFalse,
    }));
    this.visit(childAt(node, 4));
  }

  private cast(node: GrammarNode): void {
    const { source } = this;
    const typeNode = childOfType(node, "type");
    const type = typeNode && lowerExpression(source, typeNode);
    const written = type ? [] : source.list.tokens.slice(source.from(node), source.to(childAt(node, 0)));
    const qualifiers = written.flatMap((token) => asQualifier(token.text) ?? []);
    this.parts.prefix(Precedence.prefix, source.start(node), (operand, start, end) => ({
      kind: "cast",
      start,
      end,
      type,
      qualifiers,
      operand,
    }));
    this.visit(childAt(node, -1));
  }

  private call(node: GrammarNode): void {
    const { source, parts } = this;
    const callee = childAt(node, 0);
    const argumentList = childAt(node, 1);
    const firstStar = callee.children.findIndex((child) => child.type === "*");
    if (
      callee.type !== "type" ||
      firstStar < 0 ||
      countBareQualifiers(callee) > 0 ||
      callee.children.at(-1)?.type !== "*"
    ) {
      this.visit(callee);
      this.applyArguments(argumentList);
      return;
    }
    // The grammar reads `a * (b)` as a call of the type `a*`.
    this.chain(callee.children.slice(0, firstStar), 0);
    addInfix(source, parts, childAt(callee, firstStar));
    for (const star of callee.children.slice(firstStar + 1)) addPrefix(source, parts, star);
    this.parenthesized(argumentList.children);
  }

  private applyArguments(node: GrammarNode): void {
    const values = lowerArguments(this.source, node);
    const followsType = this.parts.reduce(typePrefix);
    this.parts.postfix(this.source.end(node), (callee, start, end) =>
      followsType && callee.kind === "new"
        ? { ...callee, end, arguments: values }
        : { kind: "call", start, end, callee, arguments: values },
    );
  }

  private new(node: GrammarNode, outer: Expression | undefined, start: number): void {
    const { source, parts } = this;
    if (childOfType(node, "class")) {
      parts.operand(anonymousClass(source, node));
      return;
    }
    const keyword = childAt(node, 0);
    const [from, to] = [source.from(keyword) + 2, source.to(keyword) - 1];
    const placement = from < to ? source.nested.expressions(source.list.span(from, to))[0] : undefined;
    parts.prefix(typePrefix, start, (type, start, end) => ({
      kind: "new",
      start,
      end,
      type,
      arguments: [],
      outer,
      placement,
    }));
    this.chain(node.children.slice(1), 0);
  }

  private functionLiteral(node: GrammarNode): void {
    const { source, parts } = this;
    const keyword = asFunctionKeyword(source.text(node));
    const declaration = literalDeclaration(source, node);
    const arrow = node.children.findIndex((child) => child.type === "=>");
    if (arrow < 0) {
      parts.operand({ kind: "functionLiteral", start: declaration.start, end: declaration.end, keyword, declaration });
      return;
    }
    // The body reaches as far as an assignment's right side would.
    parts.prefix(Precedence.assignment, declaration.start, (value, start, end) => ({
      kind: "functionLiteral",
      start,
      end,
      keyword,
      declaration: { ...declaration, end, body: returning(value) },
    }));
    this.visit(childAt(node, arrow + 1));
  }

  private parenthesized(nodes: readonly GrammarNode[]): void {
    const { source } = this;
    const inner = new Flattener(source);
    for (const node of nodes.slice(1, -1)) {
      if (node.type === ",") addInfix(source, inner.parts, node);
      else inner.visit(node);
    }
    this.parts.operand(inner.parts.finish(), source.start(required(nodes[0])), source.end(required(nodes.at(-1))));
  }

  /** A head and its suffixes, which the grammar gives as siblings. The first `qualifiers` nodes are bare qualifiers. */
  chain(nodes: readonly GrammarNode[], qualifiers: number): void {
    const { source } = this;
    for (const node of nodes.slice(0, qualifiers)) {
      const qualifier = required(asQualifier(source.text(node)));
      this.parts.prefix(typePrefix, source.start(node), (type, start, end) => ({
        kind: "qualifiedType",
        start,
        end,
        qualifier,
        type,
      }));
    }
    for (let at = this.head(nodes, qualifiers); at < nodes.length; ) at = this.suffix(nodes, at);
  }

  /** This and `suffix` give the index of the next node to read. */
  private head(nodes: readonly GrammarNode[], at: number): number {
    const { source, parts } = this;
    const node = required(nodes[at]);
    if (node.type === "(") {
      this.parenthesized(nodes.slice(at, at + 3));
      return at + 3;
    }
    if (node.type === ".") {
      const name = required(nodes[at + 1]);
      parts.operand({
        kind: "name",
        start: source.start(node),
        end: source.end(name),
        leadingDot: true,
        ...nameParts(source, name),
      });
      return at + 2;
    }
    if (node.type === "const") {
      // The mask spells `(const T)` as `const(T)`.
      const qualifier = required(asQualifier(source.list.text(source.to(node) - 1)));
      const type = lowerExpression(source, required(nodes[at + 2]));
      parts.operand({
        kind: "qualifiedType",
        start: source.start(node),
        end: source.end(required(nodes[at + 3])),
        qualifier,
        type,
      });
      return at + 4;
    }
    this.visit(node);
    return at + 1;
  }

  private suffix(nodes: readonly GrammarNode[], at: number): number {
    const { source, parts } = this;
    const node = required(nodes[at]);
    // The mask spells some as `delegate()`.
    if (source.text(node) === "*") {
      parts.postfix(source.end(node), (target, start, end) => ({ kind: "pointerType", start, end, target }));
      return at + (node.type === "*" ? 1 : 2);
    }
    switch (node.type) {
      case ".":
        this.member(required(nodes[at + 1]));
        return at + 2;
      case "[": {
        let close = at;
        while (required(nodes[close]).type !== "]") close++;
        const subscripts = commaSeparated(nodes.slice(at + 1, close)).map((item) => lowerSubscript(source, item));
        parts.postfix(source.end(required(nodes[close])), (object, start, end) => ({
          kind: "index",
          start,
          end,
          object,
          subscripts,
        }));
        return close + 1;
      }
      case "delegate": {
        let next = at + 2;
        while (next < nodes.length && isAttribute(required(nodes[next]))) next++;
        const signature = nodes.slice(at + 1, next);
        const keyword = asFunctionKeyword(source.text(node));
        parts.postfix(source.end(required(nodes[next - 1])), (returnType, start) =>
          functionType(source, start, keyword, returnType, signature),
        );
        return next;
      }
      case "arguments":
        this.applyArguments(node);
        return at + 1;
      default:
        throw new Unreadable();
    }
  }

  private member(node: GrammarNode): void {
    const { source, parts } = this;
    if (source.text(node) === "") return;
    if (node.type === "new_expression") {
      const { expression, start } = parts.take();
      this.new(node, expression, start);
      return;
    }
    const { name, nameStart, templateArguments } = nameParts(source, node);
    parts.postfix(source.end(node), (object, start, end) => ({
      kind: "member",
      start,
      end,
      object,
      name,
      nameStart,
      templateArguments,
    }));
  }
}

function lowerSubscript(source: ParsedPhrase, item: readonly GrammarNode[]): Subscript {
  const nodes = item[0]?.type === "index" ? item[0].children : item;
  return { from: lowerExpression(source, required(nodes[0])), to: lowerOptional(source, nodeAfter(nodes, "..")) };
}

/** Lowers an expression or a type. */
export function lowerExpression(source: ParsedPhrase, node: GrammarNode): Expression {
  if (node.children.length === 0) return lowerPrimary(source, node);
  const flattener = new Flattener(source);
  flattener.visit(node);
  return flattener.parts.finish();
}

export function lowerOptional(source: ParsedPhrase, node: GrammarNode | undefined): Expression | undefined {
  return node && lowerExpression(source, node);
}

/** Lowers siblings that spell a name or a type, such as `a`, `.` and `b!c`. */
export function lowerChain(source: ParsedPhrase, nodes: readonly GrammarNode[]): Expression {
  const flattener = new Flattener(source);
  flattener.chain(nodes, 0);
  return flattener.parts.finish();
}

export interface DeclaredType {
  readonly type: Expression | undefined;
  /** The bare qualifiers before it, which belong to the declaration. */
  readonly qualifiers: readonly GrammarNode[];
}

export function lowerDeclaredType(source: ParsedPhrase, node: GrammarNode | undefined): DeclaredType {
  if (!node) return { type: undefined, qualifiers: [] };
  const count = countBareQualifiers(node);
  return { type: lowerChain(source, node.children.slice(count)), qualifiers: node.children.slice(0, count) };
}
