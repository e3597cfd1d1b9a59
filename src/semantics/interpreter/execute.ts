import { constantOf, convertConstant, listConstant } from "../compile-time/constants.js";
import { initialConstant } from "../compile-time/initial-values.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import type { ResolvedParameter } from "../declarations/functions.js";
import { parametersOf } from "../declarations/functions.js";
import { forceConstant, needsThis } from "../declarations/variables.js";
import { queryByName } from "../engine/query.js";
import { evaluateValue } from "../expressions/evaluate.js";
import { contextIn } from "../model/context.js";
import { Flag } from "../model/flags.js";
import type { Constant, Meaning, Operand } from "../model/meanings.js";
import { isUnknownConstant, knownConstant, rvalue, sequence } from "../model/meanings.js";
import { constantText, qualifiedName } from "../model/names.js";
import type { Unknown } from "../model/problems.js";
import { circular } from "../model/problems.js";
import { enclosingFunction, Scope } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { isStructType, unqualified } from "../model/types.js";
import type { Call } from "../overloads/arguments.js";
import { placeArguments } from "../overloads/arguments.js";
import { Abandoned, abandon, sure, sureType, sureValue } from "./abandon.js";
import { appenderModels } from "./appender-models.js";
import type { Cell } from "./cells.js";
import { cell, copyInto, referenceCell, withVariable } from "./cells.js";
import type { Model } from "./model-call.js";
import { rangeModels } from "./range-models.js";
import { Run } from "./run.js";
import { textModels } from "./text-models.js";

function argumentCell(
  { type: declared, flags, written }: ResolvedParameter,
  given: Operand | undefined,
  scope: Scope,
): () => Meaning {
  const type = sureType(declared);
  const fallback = written?.defaultValue;
  if (given?.kind === "lambda" || (given?.kind === "value" && given.callee)) return () => given;
  const value = sureValue(given ?? (fallback && evaluateValue(fallback, contextIn(scope, { execute: true }))));
  if (!(flags & (Flag.ref | Flag.out))) return copyInto(type, value);
  const reference = referenceCell(type, value);
  if (flags & Flag.out) (reference().store ?? abandon())(sure(initialConstant(type)));
  return reference;
}

/** The arguments in the order of the parameters, with those of `f(T[] a...)` gathered. */
function orderedArguments(symbol: FunctionSymbol, call: Call): readonly (Operand | undefined)[] {
  const { parameters, variadic, uncounted } = parametersOf(symbol);
  const placed = placeArguments(
    call.arguments,
    parameters.map(({ name }) => name),
  );
  if ("kind" in placed || uncounted || call.uncounted || variadic === "untyped") return abandon();
  const last = parameters.at(-1);
  if (!variadic || !last) return placed;
  const type = sureType(last.type);
  const rest = Array.from(placed.slice(parameters.length - 1), sureValue);
  if (rest.length === 1 && rest.every((only) => fits(valueFit(only, type)) === true)) return placed;
  const element = type.kind === "array" ? type.element : abandon();
  const gathered = listConstant(
    rest.map((each) => convertConstant(each, element)),
    element,
  );
  return [...placed.slice(0, parameters.length - 1), rvalue(type, gathered)];
}

function bindArguments(symbol: FunctionSymbol, given: readonly (Operand | undefined)[], self: Cell | undefined): Scope {
  const { parameters } = parametersOf(symbol);
  let scope = symbol.scope.nest("parameters", { owner: symbol, self });
  for (const written of symbol.declaration.parameters) {
    const own = [...parameters.entries()].filter(([, parameter]) => parameter.written === written);
    const cells = own.map(([position, parameter]) => argumentCell(parameter, given[position], symbol.scope));
    const isSingle = own[0] && !own[0][1].isSpread;
    scope = withVariable(
      scope,
      written.name ?? "",
      (isSingle && cells[0]) || (() => sequence(cells.map((each) => each()))),
    );
  }
  return scope;
}

function objectFor(symbol: FunctionSymbol, { receiver }: Call): Cell | undefined {
  if (!needsThis(symbol)) return undefined;
  if (!receiver || !isStructType(receiver.type)) return abandon();
  if (symbol.declaration.role === "constructor")
    return cell(unqualified(receiver.type), sure(initialConstant(receiver.type)));
  return referenceCell(receiver.type, receiver);
}

function runModel(model: Model, symbol: FunctionSymbol, call: Call): Constant {
  const given = orderedArguments(symbol, call).flatMap((each) => (each ? [sureValue(each)] : []));
  return model({ symbol, given, receiver: call.receiver });
}

function runSource(symbol: FunctionSymbol, call: Call): Constant {
  const given = orderedArguments(symbol, call);
  const {
    declaration: { body, role },
    scope,
  } = symbol;
  scope.module.program.readBody(symbol);
  const self = objectFor(symbol, call);
  const start = bindArguments(symbol, given, self);
  const end = new Run(symbol).sequence(scope.file.block(body ?? abandon()).statements, start);
  if (self && role === "constructor") return sure(constantOf(self()));
  if (end instanceof Scope) return null;
  return end.kind === "return" ? end.constant : abandon();
}

function unlessAbandoned({ module: { program } }: Scope, run: () => Constant): Constant | Unknown {
  const { depth } = program;
  try {
    return run();
  } catch (thrown) {
    if (!(thrown instanceof Abandoned)) throw thrown;
    program.depth = depth;
    return thrown.reason;
  }
}

/** Their sources run in few steps and change nothing, so their models only stand in where there is no source. */
const runsWell = /^std\.(string\.(strip|indexOf|lastIndexOf|chomp)|algorithm\.searching\.|array\.replicate)/;

/** A lexer looks up each of its hundreds of tokens in one list, which by the source takes a million steps. */
function searchesLongList({ arguments: [first] }: Call): boolean {
  const list = first?.value.kind === "value" ? knownConstant(forceConstant(first.value)) : undefined;
  return Array.isArray(list) && list.length > 16;
}

/** Whichever of the source and the model does not give an answer leaves the call to the other. */
function attempt(symbol: FunctionSymbol, call: Call): Constant | Unknown {
  const source = (): Constant | Unknown => unlessAbandoned(symbol.scope, () => runSource(symbol, call));
  const name = qualifiedName(symbol);
  const model = textModels[name] ?? rangeModels[name] ?? appenderModels[name];
  if (!model) return source();
  const modelled = (): Constant | Unknown => unlessAbandoned(symbol.scope, () => runModel(model, symbol, call));
  const [first, second] = runsWell.test(name) && !searchesLongList(call) ? [source, modelled] : [modelled, source];
  const result = first();
  const other = isUnknownConstant(result) ? second() : result;
  return isUnknownConstant(other) ? result : other;
}

const results = queryByName((symbol: FunctionSymbol, _arguments: string, call: Call) => attempt(symbol, call), {
  onCycle: () => circular,
});

/** The result of a call at compile time. This interprets our own model of the code; nothing is ever run natively. */
export function execute(symbol: FunctionSymbol, call: Call): Constant | Unknown {
  const constants = call.arguments.map(({ value }) =>
    value.kind === "value" ? knownConstant(forceConstant(value)) : undefined,
  );
  const isRepeatable =
    !needsThis(symbol) &&
    !enclosingFunction(symbol.scope) &&
    !constants.includes(undefined) &&
    call.arguments.every(({ name, value }) => !name && value.kind === "value") &&
    parametersOf(symbol).parameters.every(({ flags }) => !(flags & (Flag.ref | Flag.out)));
  if (!isRepeatable) return attempt(symbol, call);
  const key = constantText(constants.map((constant) => constant ?? null));
  return results(symbol, key, call);
}
