import type { Parameter } from "../../syntax/ast/index.js";
import { parametersOf, type ResolvedParameter } from "../declarations/functions.js";
import { localSymbol } from "../declarations/variables.js";
import { query } from "../engine/query.js";
import { flagsOf } from "../model/flags.js";
import { type Meaning, sequence, typeMeaning } from "../model/meanings.js";
import { asUnknown, isProblem } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { FunctionSymbol, VariableSymbol } from "../model/symbols.js";

function declareParameter(symbol: FunctionSymbol, written: Parameter, name: string, scope: Scope): void {
  const offset = written.nameStart ?? written.start;
  const variable = ({ type, flags }: ResolvedParameter): VariableSymbol =>
    localSymbol({ name, offset, flags }, "parameter", scope, () =>
      typeMeaning(isProblem(type) ? asUnknown(type) : type),
    );
  const { parameters } = parametersOf(symbol);
  const own = parameters.filter((parameter) => parameter.written === written);
  const [only] = own;
  if (only && !only.isSpread) {
    scope.declare(variable(only));
    return;
  }
  const items = own.map((parameter): Meaning => variable(parameter).meaning());
  const whole = localSymbol({ name, offset, flags: flagsOf(written.keywords) }, "parameter", scope, () => sequence([]));
  scope.declare({ ...whole, meaning: () => sequence(items) });
}

function createScope(symbol: FunctionSymbol): Scope {
  const scope = symbol.scope.nest("parameters", { owner: symbol });
  for (const written of symbol.declaration.parameters)
    if (written.name) declareParameter(symbol, written, written.name, scope);
  return scope;
}

/** What a function's body, contracts and constraint see. */
export const parameterScope: (symbol: FunctionSymbol) => Scope = query(createScope, {
  onCycle: (symbol) => symbol.scope.nest("parameters", { owner: symbol }),
  keeps: true,
});
