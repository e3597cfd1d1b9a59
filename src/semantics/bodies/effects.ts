import type { AssignExpression, BinaryExpression, Expression, UnaryExpression } from "../../syntax/ast/index.js";
import { ancestorsOf, fieldsOf } from "../declarations/aggregates.js";
import { baseTypeOf } from "../declarations/enums.js";
import { isPlainOldData } from "../declarations/type-facts.js";
import { hasAliasThis } from "../expressions/alias-this.js";
import { isComparison } from "../expressions/comparison.js";
import { evaluate, evaluateSymbolic } from "../expressions/evaluate.js";
import { isArithmetic } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { contextIn, effectsOf } from "../model/context.js";
import { Flag, promiseFlags } from "../model/flags.js";
import type { Meaning, Value } from "../model/meanings.js";
import { lvalue } from "../model/meanings.js";
import { qualifiedName } from "../model/names.js";
import { isProblem } from "../model/problems.js";
import { memberOf, realOwner } from "../model/scope.js";
import type { VariableSymbol } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { hasElement, isMutable } from "../model/types.js";

const safe = Flag["@safe"];
const nogc = Flag["@nogc"];

/** Which of `pure`, `nothrow`, `@safe` and `@nogc` some code breaks, and of which we cannot tell. It keeps the rest. */
export class Effects {
  broken = 0;
  unsure = 0;

  /** A call of something that promises only these. */
  call(flags: number, unsure = 0): void {
    const kept = flags & Flag["@trusted"] ? flags | safe : flags;
    this.broken |= promiseFlags & ~kept & ~unsure;
    this.unsure |= unsure;
  }

  /** Members that the compiler calls unseen, such as a destructor, may do anything. */
  hold(type: Type): void {
    const base = baseTypeOf(type);
    if (isProblem(base)) this.unsure = promiseFlags;
    else if (hasElement(base)) this.hold(base.element);
    else if (base.kind === "aggregate" && (isPlainOldData(base) !== true || hasAliasThis(lvalue(base))))
      this.unsure = promiseFlags;
  }

  private variable(symbol: VariableSymbol, { type }: Value): void {
    const { attributes, role, scope } = symbol;
    const isStatic = attributes.flags & (Flag.static | Flag.__gshared) || realOwner(scope).kind === "module";
    if (role !== "variable") return;
    if (attributes.flags & Flag["@system"] || isOverlapped(symbol)) this.unsure |= safe;
    if (!isStatic) return;
    if (isMutable(type)) this.broken |= Flag.pure;
    else if (!(type.qualifiers & Flag.immutable)) this.unsure |= Flag.pure;
    if (attributes.flags & Flag.__gshared) this.unsure |= safe;
  }

  /** What an expression does apart from its operands and its calls. `typeOf` gives an operand's type. */
  expression(expression: Expression, result: Meaning, typeOf: (operand: Expression) => Type | undefined): void {
    if (result.kind === "lambda") this.unsure |= nogc;
    if (result.kind === "sequence") this.unsure = promiseFlags;
    if (result.kind !== "value") return;
    this.hold(result.type);
    if (result.symbol) this.variable(result.symbol, result);
    if (result.symbol && result.symbol.attributes.flags & Flag.lazy) this.unsure = promiseFlags;
    if (result.type.kind === "staticArray") this.unsure |= safe;
    // A constant array is allocated anew wherever it is used.
    if (result.symbol?.role === "constant" && hasElement(result.type) && result.form?.kind !== "string")
      this.unsure |= nogc;
    switch (expression.kind) {
      case "member":
        if (expression.name === "ptr" || expression.name === "funcptr" || expression.name === "init")
          this.unsure |= safe;
        break;
      case "new":
        this.broken |= nogc;
        break;
      case "array":
        this.unsure |= nogc;
        break;
      case "anonymousClass":
        this.unsure = promiseFlags;
        break;
      case "cast":
        if (!isArithmetic(result.type)) this.unsure |= safe;
        break;
      case "index":
        this.element(typeOf(expression.object));
        break;
      case "unary":
        this.unary(expression, result, typeOf);
        break;
      case "binary":
      case "assign":
        this.operator(expression, result, typeOf(expression.left));
        break;
    }
  }

  private element(indexed: Type | undefined): void {
    if (indexed?.kind === "pointer") this.unsure |= safe;
    if (indexed?.kind === "map") this.unsure |= isArithmetic(indexed.index) ? nogc : promiseFlags;
  }

  private unary(
    { operator, operand }: UnaryExpression,
    result: Value,
    typeOf: (operand: Expression) => Type | undefined,
  ): void {
    if (operator === "&") this.unsure |= safe | nogc;
    else if (operator === "delete") this.unsure = promiseFlags;
    else if ((operator === "++" || operator === "--") && result.type.kind === "pointer") this.unsure |= safe;
    else if (operator === "throw") {
      const thrown = typeOf(operand);
      const names = thrown?.kind === "aggregate" ? ancestorsOf(thrown.symbol).map(qualifiedName) : [];
      if (names.includes("object.Exception")) this.broken |= Flag.nothrow;
      else if (!names.includes("object.Error")) this.unsure |= Flag.nothrow;
    }
  }

  private operator(expression: BinaryExpression | AssignExpression, result: Value, left: Type | undefined): void {
    const { operator } = expression;
    const isAssignment = expression.kind === "assign";
    if (isAssignment && expression.left.kind === "member" && expression.left.name === "length") this.unsure |= nogc;
    if (operator === "~" && result.type.kind === "array") {
      if (isAssignment) this.broken |= nogc;
      else this.unsure |= nogc;
    } else if ((operator === "+" || operator === "-") && result.type.kind === "pointer") this.unsure |= safe;
    else if (!left || operator === "in" || operator === "!in" || operator === "^^") this.unsure = promiseFlags;
    else if (!isAssignment && operator && isComparison(operator) && !operator.endsWith("is")) {
      const compared = hasElement(left) ? left.element : left;
      if (compared.kind !== "basic" && compared.kind !== "enum") this.unsure = promiseFlags;
    }
  }
}

function isOverlapped(symbol: VariableSymbol): boolean {
  const owner = memberOf(symbol);
  const fields = owner && fieldsOf(owner);
  if (!owner || !fields) return false;
  return (
    "kind" in fields ||
    owner.declaration.keyword === "union" ||
    symbol.attributes.isAligned ||
    fields.some(({ union }) => union !== undefined)
  );
}

export function addEffects(expression: Expression, result: Meaning, context: Context): void {
  const typeOf = (operand: Expression): Type | undefined => {
    const value = evaluate(operand, contextIn(context.scope, { indexed: context.indexed, speculative: true }));
    const type = value.kind === "value" ? baseTypeOf(value.type) : undefined;
    return type && !isProblem(type) ? type : undefined;
  };
  const effects = effectsOf(context);
  effects?.expression(expression, result, typeOf);
  // What is assigned, or whose address is taken, is not read.
  const place =
    expression.kind === "assign" ? expression.left : expression.kind === "unary" ? expression.operand : undefined;
  if (!effects || !place) return;
  effects.expression(place, evaluateSymbolic(place, contextIn(context.scope, { speculative: true })), typeOf);
}
