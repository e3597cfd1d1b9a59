import type { KeywordExpression } from "../../syntax/ast/index.js";
import { baseClassOf } from "../declarations/aggregates.js";
import { returnOf } from "../declarations/functions.js";
import type { Context } from "../model/context.js";
import { type Meaning, rvalue, stringValue, truthValue, typeMeaning, valueOfType } from "../model/meanings.js";
import { qualifiedName } from "../model/names.js";
import { failure, isProblem, unknown } from "../model/problems.js";
import { enclosingAggregate, enclosingFunction, type Scope } from "../model/scope.js";
import { aggregateType, basic, intType, nullType } from "../model/types.js";
import { evaluateDollar } from "../operations/subscripts.js";
import { thisValue } from "./members.js";

const varies = unknown("it depends on how the code is built");

/** Where there is no object, as in `typeof(this)` among declarations, `this` still has its type. */
function objectOf(keyword: "this" | "super", scope: Scope): Meaning {
  const aggregate = enclosingAggregate(scope);
  const object =
    thisValue(scope) ?? (aggregate && valueOfType(aggregateType(aggregate), { lvalue: !aggregate.isClass }));
  if (object?.type.kind !== "aggregate")
    return scope.generic ? unknown("it depends on where it is mixed in") : failure(`there is no ${keyword}`);
  if (keyword === "this") return object;
  const base = baseClassOf(object.type.symbol) ?? failure("there is no base class");
  return isProblem(base) ? base : rvalue(aggregateType(base, object.type.qualifiers));
}

export function evaluateKeyword(expression: KeywordExpression, context: Context): Meaning {
  const { keyword, start } = expression;
  const { scope } = context;
  switch (keyword) {
    case "this":
    case "super":
      return objectOf(keyword, scope);
    case "null":
      return rvalue(nullType, null);
    case "true":
    case "false":
      return truthValue(keyword === "true");
    case "$":
      return evaluateDollar(expression, context);
    case "return": {
      const enclosing = enclosingFunction(scope);
      return enclosing ? typeMeaning(returnOf(enclosing).type) : failure("typeof(return) is outside a function");
    }
    // As a default argument each of these is the caller's. An instance is named without them, so lines can move.
    case "__LINE__":
      return rvalue(intType, context.isDefault ? 0n : BigInt(scope.file.position(scope.placeOf(start)).line));
    case "__MODULE__":
      return stringValue(context.isDefault ? varies : scope.module.name);
    case "__FILE__":
      return stringValue(context.isDefault ? "" : scope.file.path);
    case "__FUNCTION__": {
      const enclosing = context.isDefault ? undefined : enclosingFunction(scope);
      return stringValue(enclosing ? qualifiedName(enclosing) : "");
    }
    case "__VERSION__": {
      const languageVersion = scope.module.program.setting("languageVersion");
      return rvalue(basic("long"), languageVersion === undefined ? varies : BigInt(languageVersion));
    }
    default:
      return stringValue(context.isDefault ? "" : varies);
  }
}
