import { memoised } from "../../collections.js";
import type { FunctionDeclaration, FunctionLiteral, Parameter, TemplateParameter } from "../../syntax/ast/index.js";
import { checkBody } from "../bodies/checking.js";
import { withPromises } from "../bodies/inferred-attributes.js";
import { typeOfFunction } from "../declarations/functions.js";
import { needsThis } from "../declarations/variables.js";
import { queryByName } from "../engine/query.js";
import { lookUp } from "../lookup/scope-lookup.js";
import type { Context } from "../model/context.js";
import { contextIn } from "../model/context.js";
import { attributesWithFlags, Flag, flagsOf } from "../model/flags.js";
import { type Lambda, type Meaning, rvalue, type Value } from "../model/meanings.js";
import { failure, isProblem, type Problem } from "../model/problems.js";
import { enclosingFunction, type Scope } from "../model/scope.js";
import { spelledNames } from "../model/spelled-names.js";
import { type DSymbol, type FunctionSymbol, functionSymbol, symbolBase, templateSymbol } from "../model/symbols.js";
import { delegateOf, type ParameterType, pointerTo } from "../model/types.js";
import { noteInstance } from "../sites/witness.js";
import { functionIn } from "../templates/function-templates.js";
import { instanceOf } from "../templates/instances.js";

/** `(a, b) => c` is short for a function template with a type parameter for each of its parameters. */
const templateForm = memoised((declaration: FunctionDeclaration): FunctionDeclaration => {
  const inferred: TemplateParameter[] = [];
  const parameters = declaration.parameters.map((parameter): Parameter => {
    if (parameter.type) return parameter;
    const { start, end } = parameter;
    const spelling = { start, end, name: `__T${inferred.length}`, nameStart: start };
    inferred.push({ kind: "type", ...spelling });
    return { ...parameter, type: { kind: "name", ...spelling } };
  });
  return inferred.length ? { ...declaration, parameters, template: { parameters: inferred } } : declaration;
});

function createLambda(scope: Scope, { declaration: written, keyword, start }: FunctionLiteral): Lambda {
  const declaration = templateForm(written);
  const attributes = attributesWithFlags(flagsOf(declaration.attributes.keywords) | Flag.static);
  const base = symbolBase("", scope, start, attributes, undefined);
  const { template } = declaration;
  return {
    kind: "lambda",
    keyword,
    symbol: template ? templateSymbol(base, declaration, template) : functionSymbol(base, declaration, undefined),
  };
}

const lambdaIn = queryByName(createLambda);

export function evaluateLiteralFunction(literal: FunctionLiteral, { scope, trial, recorder }: Context): Meaning {
  const lambda = lambdaIn(scope, literal);
  const { symbol } = lambda;
  recorder?.enter(symbol);
  const compiles = trial && symbol.kind === "function" ? checkBody(symbol, trial.depth) : true;
  if (compiles === false) return failure("a function literal does not compile");
  if (compiles !== true) trial?.note(compiles);
  return lambda;
}

/** The function that a literal becomes where these parameters are expected. */
export function literalWithParameters({ symbol }: Lambda, wanted: readonly ParameterType[]): FunctionSymbol | Problem {
  if (symbol.kind === "function") return symbol;
  const { declaration, header } = symbol;
  const misfit = failure("a function literal has other parameters");
  if (declaration.kind !== "function" || declaration.parameters.length !== wanted.length) return misfit;
  const isInferred = ({ type }: Parameter): boolean =>
    header.parameters.some(({ name }) => type?.kind === "name" && type.name === name);
  const types = wanted.filter((_, at) => declaration.parameters.slice(at, at + 1).some(isInferred));
  const instance = instanceOf(
    symbol,
    types.map(({ type }): Meaning => ({ kind: "type", type })),
  );
  noteInstance(instance, contextIn(symbol.scope, { speculative: true }));
  return functionIn(instance, declaration) ?? misfit;
}

function livesInFrame(symbol: DSymbol): boolean {
  if (needsThis(symbol)) return true;
  const isStored = symbol.kind === "function" || (symbol.kind === "variable" && symbol.role !== "constant");
  return (
    isStored &&
    !(symbol.attributes.flags & (Flag.static | Flag.__gshared)) &&
    enclosingFunction(symbol.scope) !== undefined
  );
}

/** Whether it uses a variable or the object of the function around it, which makes it a delegate. */
export function needsContext({ symbol: { declaration, scope } }: Lambda): boolean {
  if (!enclosingFunction(scope) || declaration.kind !== "function" || !declaration.body) return false;
  const own = new Set(declaration.parameters.map(({ name }) => name));
  return [...spelledNames(scope.file.block(declaration.body))].some((name) => {
    if (name === "this" || name === "super") return true;
    return !own.has(name) && lookUp(scope, name).level?.found.groups.some(({ symbols }) => symbols.some(livesInFrame));
  });
}

export function lambdaValue(lambda: Lambda): Value | Problem {
  const { symbol, keyword } = lambda;
  if (symbol.kind === "template") return failure("a function literal's parameter types cannot be inferred");
  const written = typeOfFunction(symbol);
  if (isProblem(written)) return written;
  const type = lambda.infers ? withPromises(written, symbol) : written;
  return rvalue((keyword ? keyword === "delegate" : needsContext(lambda)) ? delegateOf(type) : pointerTo(type));
}
