import type { Expression } from "../../syntax/ast/index.js";
import { expressionHolds } from "../compile-time/conditions.js";
import { constantOf } from "../compile-time/constants.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { returnOf } from "../declarations/functions.js";
import { isCopyable } from "../declarations/type-facts.js";
import { isBuiltFrom } from "../expressions/construction.js";
import {
  asOperand,
  evaluate,
  evaluateSymbolic,
  evaluateValue,
  evaluateValues,
  noted,
} from "../expressions/evaluate.js";
import { evaluateCondition } from "../expressions/logic.js";
import type { MemberTable } from "../lookup/member-table.js";
import { type Context, contextWith, executing } from "../model/context.js";
import { Flag } from "../model/flags.js";
import { isUnknownConstant, type Meaning } from "../model/meanings.js";
import { both, failure, isProblem, missingModule, type Truth } from "../model/problems.js";
import { enclosingFunction } from "../model/scope.js";
import type { FunctionSymbol, VariableSymbol } from "../model/symbols.js";
import { isMutable, type Type } from "../model/types.js";
import { yieldedTypes } from "../operations/iteration.js";
import { recordInitialisation, recordTransfer } from "../operations/transfers.js";
import type { CallArgument } from "../overloads/arguments.js";
import type { Obligation } from "./layout.js";

function require(truth: Truth, reason: string, { trial }: Context): void {
  if (truth !== true) trial?.note(truth || failure(reason));
}

/** Converting also tells a function literal its parameter types, so it is done for those even outside a trial. */
function initialise(type: Type, value: Meaning, context: Context): void {
  if (value.kind !== "lambda" && (value.kind !== "value" || !context.trial)) return;
  require(fits(valueFit(value, type)) || isBuiltFrom(type, value, context), "the value has the wrong type", context);
}

export function evaluateVariable(symbol: VariableSymbol, context: Context): void {
  const { type, initializer } = symbol.declaration ?? {};
  const isCompileTime = symbol.role === "constant" || Boolean(symbol.attributes.flags & Flag.static);
  if (type) evaluateSymbolic(type, context);
  const isVoid = initializer?.kind === "basicType";
  const value =
    initializer && !isVoid
      ? evaluateValues(initializer, isCompileTime && context.trial ? executing(context) : context)
      : undefined;
  const mayConstruct = value && context.recorder && (type || (value.kind === "value" && value.type.kind !== "basic"));
  if (!context.trial && value?.kind !== "lambda" && !mayConstruct) return;
  const variable = noted(symbol.meaning(), context);
  if (variable.kind !== "value" || !value || !initializer) return;
  if (mayConstruct && symbol.declaration) {
    const { nameStart: offset } = symbol.declaration;
    const given = { value: asOperand(value), written: initializer };
    if (symbol.attributes.flags & Flag.ref) recordTransfer(given, variable.type, "reference", context);
    else recordInitialisation(variable.type, given, { offset, span: { start: offset, end: initializer.end } }, context);
  }
  if (!context.trial && value.kind !== "lambda") return;
  if (type) initialise(variable.type, value, context);
  if (value.kind !== "value") return;
  if (value.lvalue) require(isCopyable(variable.type), "the value cannot be copied", context);
  const constant = isCompileTime ? constantOf(value) : undefined;
  const isRuntime =
    value.constant === undefined &&
    value.symbol?.role !== "constant" &&
    value.symbol !== undefined &&
    isMutable(value.type);
  if (isUnknownConstant(constant)) require(!isRuntime && constant, "the value is not a constant", context);
}

/** A local is built in the caller's place, and so is not copied. */
function recordResult(enclosing: FunctionSymbol, given: CallArgument, context: Context): void {
  const { value } = given;
  if (value.kind !== "value" || (value.type.kind !== "aggregate" && value.form?.kind !== "overloaded")) return;
  const { type, byReference } = returnOf(enclosing);
  const { symbol } = value;
  const isLocal =
    symbol?.role === "variable" &&
    symbol.scope.owner === enclosing &&
    !(symbol.attributes.flags & (Flag.static | Flag.ref));
  if (!isProblem(type)) recordTransfer(given, type, byReference || isLocal ? "reference" : "value", context);
}

function evaluateReturn(expression: Expression, context: Context): void {
  const value = evaluateValue(expression, context);
  const enclosing = enclosingFunction(context.scope);
  if (enclosing && context.recorder) recordResult(enclosing, { value, written: expression }, context);
  if (!enclosing || (!context.trial && (value.kind !== "lambda" || !enclosing.declaration.returnType))) return;
  const { type, byReference } = returnOf(enclosing);
  if (isProblem(type) || isProblem(value)) return;
  const isLvalue = value.kind === "value" && value.lvalue;
  const converts = !enclosing.declaration.returnType || fits(valueFit(value, type));
  require(both(converts, !byReference || isLvalue), "the value cannot be returned", context);
}

function noteMissingImports({ index, scope }: MemberTable, { trial }: Context): void {
  for (const { module } of index.imports.map(({ declaration }) => declaration)) {
    if (!scope.module.program.findModule(module, scope.file)) trial?.note(missingModule(module));
  }
}

/** Evaluates an obligation's expressions. A trial also learns whether they suit their places. */
export function fulfil(obligation: Obligation, context: Context): void {
  switch (obligation.kind) {
    case "effect":
      evaluate(obligation.what, context.trial ? context : contextWith(context, { discarded: obligation.what }));
      break;
    case "expression":
      evaluate(obligation.what, context);
      break;
    case "condition":
      evaluateCondition(obligation.what, context);
      break;
    case "constant":
      if (context.recorder) evaluate(obligation.what, executing(context));
      break;
    case "assertion":
      if (context.trial) require(expressionHolds(obligation.what, context), "a static assert fails", context);
      else evaluate(obligation.what, context);
      break;
    case "return":
      if (obligation.what) evaluateReturn(obligation.what, context);
      break;
    case "variable":
      evaluateVariable(obligation.what, context);
      break;
    case "iteration": {
      const { what: header } = obligation;
      for (const { type } of header.variables) if (type) evaluate(type, context);
      const source = evaluate(header.source, context);
      if (header.upTo) evaluate(header.upTo, context);
      const isChecked = context.trial || (context.recorder && !header.upTo);
      const types = isChecked ? yieldedTypes(header, source, obligation.span, context) : [];
      if ("kind" in types) noted(types, context);
      break;
    }
    case "declarations":
      // A literal on trial may be there to ask whether a module exists. Elsewhere the code is taken to compile.
      if (enclosingFunction(context.scope)?.declaration.role === "literal")
        noteMissingImports(obligation.what, context);
      break;
    case "gap":
      noted(obligation.what, context);
      break;
  }
}
