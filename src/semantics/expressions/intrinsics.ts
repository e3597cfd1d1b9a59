import type { Expression, IntrinsicExpression } from "../../syntax/ast/index.js";
import { parseExpressionMixin } from "../../syntax/mixins.js";
import { truthOf } from "../compile-time/constants.js";
import { mixinText, scopeOfMixin } from "../compile-time/string-mixins.js";
import { runtimeType } from "../declarations/aggregates.js";
import { typeOfFunction } from "../declarations/functions.js";
import { hasRelease } from "../language.js";
import { basicFacts } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { contextWith } from "../model/context.js";
import type { Value } from "../model/meanings.js";
import { type Meaning, rvalue, sequence, stringValue, typeMeaning, valueOfType, valueWith } from "../model/meanings.js";
import { failure, isProblem, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { isClassType, noreturnType, vectorOf, voidType } from "../model/types.js";
import { apply } from "./application.js";
import { evaluate, evaluateSymbolic, evaluateType, evaluateValue } from "./evaluate.js";
import { lambdaValue } from "./function-literals.js";
import { evaluateCondition } from "./logic.js";
import { isReference, useReference } from "./references.js";

/** A template that is not instantiated has the type `void`; overloads have that of the first. */
export function typeOfMeaning(meaning: Meaning): Meaning {
  switch (meaning.kind) {
    case "value":
      return { kind: "type", type: meaning.type };
    case "sequence":
      return sequence(meaning.items.map((item) => (item.kind === "type" ? item : typeOfMeaning(item))));
    case "lambda":
      return meaning.symbol.kind === "template" ? typeMeaning(voidType) : typeOfMeaning(lambdaValue(meaning));
    case "overloads": {
      const symbol = meaning.sets[0]?.[0]?.symbol;
      return typeMeaning(symbol?.kind === "function" ? typeOfFunction(symbol) : voidType);
    }
    case "type":
      return failure("a type is not an expression");
    default:
      return isProblem(meaning) ? meaning : typeMeaning(voidType);
  }
}

function evaluateTypeof(operand: Expression, outer: Context): Meaning {
  const context = contextWith(outer, { execute: false, speculative: true, typeOnly: true });
  if (operand.kind === "keyword" && operand.keyword === "return") return evaluateSymbolic(operand, context);
  const usage = { kind: "typeof" } as const;
  const { result } = isReference(operand)
    ? useReference(operand, usage, context)
    : apply(evaluateSymbolic(operand, context), usage, context, false);
  return typeOfMeaning(result);
}

function evaluateTypeid(operand: Expression, context: Context): Meaning {
  const meaning = evaluate(operand, context);
  const type = meaning.kind === "type" || meaning.kind === "value" ? meaning.type : undefined;
  if (!type) return isProblem(meaning) ? meaning : failure("typeid needs a type or a value");
  const isClass = isClassType(type) && (meaning.kind === "value" || !type.qualifiers);
  const ofValueType = type.kind === "aggregate" && !type.qualifiers ? "TypeInfo_Struct" : "TypeInfo";
  const info = runtimeType(isClass ? "TypeInfo_Class" : ofValueType, context.scope);
  return isProblem(info) ? info : rvalue(info);
}

function evaluateAssert([condition, ...message]: readonly Expression[], context: Context): Meaning {
  const value = condition && evaluateCondition(condition, context);
  if (!context.execute) for (const part of message) evaluate(part, context);
  const truth = value?.kind === "value" && value.constant !== undefined ? truthOf(value) : undefined;
  if (truth === false && !context.execute) return rvalue(noreturnType);
  return rvalue(voidType, context.execute ? (truth === true ? null : unknown("an assertion may fail")) : undefined);
}

/** Since D 2.110 it converts to bytes as a hex string does. */
function importedText(scope: Scope): Value {
  const text = stringValue(unknown("an imported file is not read"));
  return hasRelease(scope, 2110)
    ? valueWith(text, { form: { kind: "string", committed: false, hexBytes: "unknown" } })
    : text;
}

export function evaluateIntrinsic(expression: IntrinsicExpression, context: Context, calls: boolean): Meaning {
  const { keyword, arguments: operands } = expression;
  const [first] = operands;
  if (!first) return unknown(`${keyword} has no argument`);
  switch (keyword) {
    case "typeof":
      return evaluateTypeof(first, context);
    case "typeid":
      return evaluateTypeid(first, context);
    case "assert":
      return evaluateAssert(operands, context);
    case "import":
      evaluate(first, context);
      return importedText(context.scope);
    case "__rvalue": {
      const value = evaluateValue(first, context);
      return value.kind === "value"
        ? valueOfType(value.type, { constant: value.constant, form: value.lvalue ? { kind: "moved" } : value.form })
        : value;
    }
    case "mixin": {
      const text = mixinText(operands, context);
      if (typeof text !== "string") {
        context.recorder?.unexpanded(expression, context.scope);
        return text;
      }
      const inner = contextWith(context, { scope: scopeOfMixin(context.scope, expression, text) });
      return (calls ? evaluate : evaluateSymbolic)(parseExpressionMixin(text), inner);
    }
    case "__vector": {
      const array = evaluateType(first, context);
      if (isProblem(array)) return array;
      if (array.kind !== "staticArray" || array.element.kind !== "basic")
        return failure("a vector needs a static array of numbers");
      // Every x86-64 processor has vectors of 16 bytes. Other sizes depend on the compiler and its flags.
      if (array.length * basicFacts[array.element.name].size !== 16)
        context.trial?.note(unknown("it depends on which vectors the target has"));
      return typeMeaning(vectorOf(array.element, array.length));
    }
  }
}
