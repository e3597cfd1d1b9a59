import type { AssignExpression, Expression, Span, Statement } from "../../syntax/ast/index.js";
import { needsThis } from "../declarations/variables.js";
import { evaluate } from "../expressions/evaluate.js";
import { contextIn } from "../model/context.js";
import { type Truth, unknown } from "../model/problems.js";
import { enclosingFunction, memberOf, realOwner, type Scope } from "../model/scope.js";
import type { FunctionSymbol, VariableSymbol } from "../model/symbols.js";
import { spellingsOf, writtenText } from "../model/written-text.js";
import { statementsOf } from "./locals.js";

const unclear = unknown("the assignment may be the one that initialises the field");

const isThis = (expression: Expression): boolean => expression.kind === "keyword" && expression.keyword === "this";

/** The variable of `a` or `this.a`. */
function variableNamed(written: Expression, scope: Scope): VariableSymbol | undefined {
  const isPlain = written.kind === "name" || (written.kind === "member" && isThis(written.object));
  const meaning = isPlain ? evaluate(written, contextIn(scope, { speculative: true })) : undefined;
  return meaning?.kind === "value" ? meaning.symbol : undefined;
}

/** That, or the variable in which `a.b` or `a[i]` is stored. */
function variableHolding(written: Expression, scope: Scope): VariableSymbol | undefined {
  const named = variableNamed(written, scope);
  if (named || (written.kind !== "member" && written.kind !== "index")) return named;
  const whole = evaluate(written.object, contextIn(scope, { speculative: true }));
  if (whole.kind !== "value") return undefined;
  const { type } = whole;
  const isInline =
    written.kind === "index" ? type.kind === "staticArray" : type.kind === "aggregate" && !type.symbol.isClass;
  return isInline ? variableHolding(written.object, scope) : undefined;
}

function initialises(maker: FunctionSymbol, variable: VariableSymbol): boolean {
  const isStatic = maker.declaration.role === "staticConstructor";
  const isOwn = isStatic
    ? realOwner(variable.scope) === realOwner(maker.scope)
    : memberOf(variable) === memberOf(maker);
  return isOwn && needsThis(variable) !== isStatic;
}

/** Follows the way through a constructor to one assignment, and tells whether its variable is untouched until then. */
class Approach {
  constructor(
    private readonly assignment: AssignExpression,
    private readonly variable: VariableSymbol,
    private readonly scope: Scope,
  ) {}

  through(statements: readonly Statement[]): Truth {
    const { start } = this.assignment;
    const earlier = statements.filter(({ end }) => end <= start);
    if (earlier.some((statement) => this.assigns(statement))) return false;
    const holder = statements[earlier.length];
    const inside = holder ? this.into(holder) : unclear;
    return inside && (earlier.some((statement) => this.mayTouch(statement)) ? unclear : inside);
  }

  private into(statement: Statement): Truth {
    const { start } = this.assignment;
    switch (statement.kind) {
      case "block":
        return this.through(statement.statements);
      case "expression":
        return !this.mayTouch({ start: statement.start, end: start }) || unclear;
      case "loop":
      case "foreach":
        // The first copy of an unrolled body may initialise it; a real loop never does.
        return start >= statement.body.start && !this.isUnrolled() ? false : unclear;
      case "if": {
        const { condition, whenTrue, whenFalse } = statement;
        if (start < whenTrue.start || this.mayTouch(condition)) return unclear;
        return this.through(statementsOf(whenFalse && start >= whenFalse.start ? whenFalse : whenTrue));
      }
      default:
        return unclear;
    }
  }

  private isUnrolled(): boolean {
    return this.scope.label() !== enclosingFunction(this.scope)?.scope.label();
  }

  /** Whether it writes the variable on every path. Calling another constructor initialises every field. */
  private assigns(statement: Statement | undefined): boolean {
    if (statement?.kind === "block") return statement.statements.some((inner) => this.assigns(inner));
    if (statement?.kind === "if") return this.assigns(statement.whenTrue) && this.assigns(statement.whenFalse);
    const expression = statement?.kind === "expression" ? statement.expression : undefined;
    if (expression?.kind === "call") return isThis(expression.callee);
    return expression?.kind === "assign" && variableNamed(expression.left, this.scope) === this.variable;
  }

  /** Passing a field by reference counts as a write, and so does a label, to which control may return. */
  private mayTouch(span: Span): boolean {
    const text = writtenText(span, this.scope);
    return spellingsOf(this.variable.name, text).length > 0 || /\b(this\s*\(|mixin\b|tupleof\b)|^\w+\s*:/.test(text);
  }
}

/** In a constructor, the first assignment to a field builds it, and calls no `opAssign`. */
export function isFirstAssignment(assignment: AssignExpression, scope: Scope): Truth {
  const maker = enclosingFunction(scope);
  const { role, body } = maker?.declaration ?? {};
  if (!maker || !body || (role !== "constructor" && role !== "staticConstructor")) return false;
  if (assignment.left.kind === "traits" || assignment.left.kind === "intrinsic") return unclear;
  const variable = variableHolding(assignment.left, scope);
  if (!variable || !initialises(maker, variable)) return false;
  if (scope.mixin !== maker.scope.mixin) return unclear;
  return new Approach(assignment, variable, scope).through(maker.scope.file.block(body).statements);
}
