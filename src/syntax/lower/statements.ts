import type { CaseStatement, Expression, Statement, TryStatement, VariableDeclaration } from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import { lowerAttributes, noAttributes } from "./attributes.js";
import { lowerCondition, lowerForeachHeader } from "./conditions.js";
import { lowerDeclaration, lowerVariables } from "./declarations.js";
import { lowerExpression, lowerList, lowerOptional } from "./expressions.js";
import { lowerParameter } from "./functions.js";
import {
  childAt,
  childOfType,
  childrenOfType,
  inParentheses,
  nodeAfter,
  oneOf,
  type ParsedPhrase,
  required,
  Unreadable,
} from "./parsed-phrase.js";

const asJump = oneOf(["break", "continue", "goto"]);

function lowerTest(source: ParsedPhrase, condition: GrammarNode): Expression | VariableDeclaration {
  const nodes = inParentheses(condition);
  return nodes.length === 1 ? lowerExpression(source, required(nodes[0])) : required(lowerVariables(source, nodes)[0]);
}

function withoutBraces(statement: Statement | undefined): readonly Statement[] {
  if (!statement) return [];
  return statement.kind === "block" ? statement.statements : [statement];
}

/** The mask spells `version`, `debug` and `static if` as `if`. */
function lowerIf(source: ParsedPhrase, node: GrammarNode): Statement {
  const start = source.start(node);
  const end = source.end(node);
  const test = childAt(node, 1);
  const whenTrue = lowerStatement(source, childAt(node, 2));
  const whenFalse = node.children[4] && lowerStatement(source, node.children[4]);
  if (source.text(node) === "if")
    return { kind: "if", start, end, condition: lowerTest(source, test), whenTrue, whenFalse };
  const condition = lowerCondition(source, node, childAt(test, 1));
  return {
    kind: "conditionalStatement",
    start,
    end,
    condition,
    whenTrue: withoutBraces(whenTrue),
    whenFalse: withoutBraces(whenFalse),
  };
}

/** The mask spells every statement of a head and one body as `while`. */
function lowerWhile(source: ParsedPhrase, node: GrammarNode): Statement {
  const start = source.start(node);
  const end = source.end(node);
  const test = childAt(node, 1);
  const body = lowerStatement(source, childAt(node, 2));
  switch (source.text(node)) {
    case "while":
      return { kind: "loop", start, end, keyword: "while", condition: lowerTest(source, test), body };
    case "with":
      return { kind: "with", start, end, subject: lowerTest(source, test), body };
    case "scope":
      return { kind: "guarded", start, end, body };
    case "synchronized":
      return {
        kind: "guarded",
        start,
        end,
        lock: source.text(test) === "(" ? lowerExpression(source, childAt(test, 1)) : undefined,
        body,
      };
    case "pragma": {
      const statement = childAt(node, 2).type === ";" ? undefined : body;
      return {
        kind: "labeled",
        start,
        end,
        label: "",
        statement,
        arguments: lowerAttributes(source, [test]).arguments,
      };
    }
    default:
      return { kind: "switch", start, end, subject: lowerTest(source, test), body };
  }
}

function lowerFor(source: ParsedPhrase, node: GrammarNode): Statement {
  const [initializer, ...rest] = inParentheses(node);
  return {
    kind: "loop",
    ...source.span(node),
    keyword: "for",
    initializer: initializer && initializer.type !== ";" ? lowerStatement(source, initializer) : undefined,
    condition: rest[0]?.type === ";" ? undefined : lowerOptional(source, rest[0]),
    step: lowerOptional(source, nodeAfter(rest, ";")),
    body: lowerStatement(source, childAt(node, -1)),
  };
}

function lowerCase(source: ParsedPhrase, node: GrammarNode): CaseStatement {
  const colon = node.children.findLastIndex((child) => child.type === ":");
  const values = node.children
    .slice(1, colon)
    .filter(({ type }) => type !== ":" && type !== ".." && type !== "case")
    .flatMap((child) => (child.type === "expression_list" ? child.children : child));
  const statements = lowerStatements(source, node.children.slice(colon + 1));
  const range = childOfType(node, "..") && { isRange: true };
  return { kind: "case", ...source.span(node), ...range, values: lowerList(source, values), statements };
}

function lowerJump(source: ParsedPhrase, node: GrammarNode): Statement {
  const keyword = required(asJump(source.text(node)));
  const target = childAt(node, 1);
  const label = target.type === "identifier" ? source.name(target) : target.type === "default" ? "default" : undefined;
  const value = node.children.length > 3 ? lowerExpression(source, childAt(node, 2)) : undefined;
  return { kind: "jump", ...source.span(node), keyword, label, value };
}

function lowerTry(source: ParsedPhrase, node: GrammarNode): TryStatement {
  const last = childOfType(node, "finally_statement");
  return {
    kind: "try",
    ...source.span(node),
    body: lowerStatement(source, childAt(node, 1)),
    catches: childrenOfType(node, "catch_statement").map((handler) => ({
      parameter: lowerParameter(source, inParentheses(handler), false),
      body: lowerStatement(source, childAt(handler, -1)),
    })),
    finallyBody: last && lowerStatement(source, childAt(last, 1)),
  };
}

function lowerExpressionStatement(source: ParsedPhrase, node: GrammarNode): Statement {
  const start = source.start(node);
  const end = source.end(node);
  const expression = lowerExpression(source, childAt(node, 0));
  if (childAt(node, 0).type !== "mixin_expression" || expression.kind !== "intrinsic")
    return { kind: "expression", start, end, expression };
  return {
    kind: "declaration",
    start,
    end,
    declarations: [{ kind: "stringMixin", start, end, attributes: noAttributes, arguments: expression.arguments }],
  };
}

/** In a function, what the grammar takes for `alias = type;` is an assignment. */
function lowerAssignment(source: ParsedPhrase, node: GrammarNode): Statement {
  const [declaration] = lowerDeclaration(source, node);
  if (declaration?.kind !== "aliasAssignment" || childAt(node, 1).type !== "=") throw new Unreadable();
  const { start, end, target: right } = declaration;
  const left = lowerExpression(source, childAt(node, 0));
  const operatorStart = source.start(childAt(node, 1));
  return {
    kind: "expression",
    start,
    end,
    expression: { kind: "assign", start, end: right.end, operatorStart, left, right },
  };
}

function lowerStatement(source: ParsedPhrase, node: GrammarNode): Statement {
  const start = source.start(node);
  const end = source.end(node);
  switch (node.type) {
    case "expression_statement":
      return lowerExpressionStatement(source, node);
    case "alias_reassign":
      return lowerAssignment(source, node);
    case "block_statement":
      return source.nested.block({ start, end });
    case "return_statement":
      return {
        kind: "return",
        start,
        end,
        value: node.children.length > 2 ? lowerExpression(source, childAt(node, 1)) : undefined,
      };
    case "if_statement":
      return lowerIf(source, node);
    case "while_statement":
      return lowerWhile(source, node);
    case "do_statement": {
      const body = lowerStatement(source, childAt(node, 1));
      return { kind: "loop", start, end, keyword: "do", condition: lowerExpression(source, childAt(node, -2)), body };
    }
    case "for_statement":
      return lowerFor(source, node);
    case "foreach_statement": {
      const header = lowerForeachHeader(source, node);
      return {
        kind: "foreach",
        start,
        end,
        isStatic: source.text(node) === "static",
        header,
        body: lowerStatement(source, childAt(node, -1)),
      };
    }
    case "case_statement":
      return lowerCase(source, node);
    case "break_statement":
    case "continue_statement":
    case "goto_statement":
      return lowerJump(source, node);
    case "label":
      return { kind: "labeled", start, end, label: source.name(node) };
    case "labeled_statement":
      return {
        kind: "labeled",
        start,
        end,
        label: source.name(node),
        statement: lowerStatement(source, childAt(node, 1)),
      };
    case "try_statement":
      return lowerTry(source, node);
    case "asm_statement":
      return { kind: "asm", start, end };
    default:
      return { kind: "declaration", start, end, declarations: lowerDeclaration(source, node) };
  }
}

export function lowerStatements(source: ParsedPhrase, nodes: readonly GrammarNode[]): Statement[] {
  return nodes.filter((node) => node.type !== ";").map((node) => lowerStatement(source, node));
}

/** Moves the statements that follow each `case` of a block into it. */
export function gatherCases(statements: readonly Statement[]): Statement[] {
  const gathered: Statement[] = [];
  let open: (Omit<CaseStatement, "end"> & { end: number; statements: Statement[] }) | undefined;
  for (const statement of statements) {
    if (statement.kind === "case") {
      open = { ...statement, statements: [...statement.statements] };
      gathered.push(open);
    } else if (open) {
      open.statements.push(statement);
      open.end = statement.end;
    } else gathered.push(statement);
  }
  return gathered;
}
