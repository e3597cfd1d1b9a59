import type { Parameter } from "../../syntax/ast/index.js";
import { runtimeType } from "../declarations/aggregates.js";
import { parametersOf, type ResolvedParameter } from "../declarations/functions.js";
import { localSymbol } from "../declarations/variables.js";
import { query } from "../engine/query.js";
import { findExported } from "../lookup/imports.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { flagsOf } from "../model/flags.js";
import { type Meaning, sequence, typeMeaning } from "../model/meanings.js";
import { asUnknown, isProblem, missingModule } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { FunctionSymbol, VariableSymbol } from "../model/symbols.js";
import { arrayOf } from "../model/types.js";

function declareParameter(symbol: FunctionSymbol, written: Parameter, name: string, scope: Scope): void {
  const offset = written.nameStart ?? written.start;
  const variable = ({ type, flags }: ResolvedParameter): VariableSymbol =>
    localSymbol({ name, offset, flags }, "parameter", scope, typeMeaning(isProblem(type) ? asUnknown(type) : type));
  const { parameters } = parametersOf(symbol);
  const own = parameters.filter((parameter) => parameter.written === written);
  const [only] = own;
  if (only && !only.isSpread) {
    scope.declare(variable(only));
    return;
  }
  const items = own.map((parameter): Meaning => variable(parameter).meaning());
  const whole = localSymbol({ name, offset, flags: flagsOf(written.keywords) }, "parameter", scope, sequence([]));
  scope.declare({ ...whole, meaning: () => sequence(items) });
}

/** What the compiler gives a function with `...` to read its arguments by. */
function declareVariadics({ offset, attributes }: FunctionSymbol, scope: Scope): void {
  const declare = (name: string, type: () => Meaning): unknown =>
    scope.declare(localSymbol({ name, offset, flags: 0 }, "parameter", scope, type));
  if (attributes.linkage && attributes.linkage !== "D") return;
  declare("_argptr", () => {
    const module = scope.module.program.findModule("core.stdc.stdarg", scope.file);
    return module
      ? meaningOfFound(findExported(module, "va_list", scope), "va_list")
      : missingModule("core.stdc.stdarg");
  });
  declare("_arguments", () => {
    const info = runtimeType("TypeInfo", scope);
    return isProblem(info) ? info : typeMeaning(arrayOf(info));
  });
}

function createScope(symbol: FunctionSymbol): Scope {
  const scope = symbol.scope.nest("parameters", { owner: symbol });
  for (const written of symbol.declaration.parameters)
    if (written.name) declareParameter(symbol, written, written.name, scope);
  if (symbol.declaration.variadic === "untyped") declareVariadics(symbol, scope);
  return scope;
}

/** What a function's body, contracts and constraint see. */
export const parameterScope: (symbol: FunctionSymbol) => Scope = query(createScope, {
  onCycle: (symbol) => symbol.scope.nest("parameters", { owner: symbol }),
  keeps: true,
});
