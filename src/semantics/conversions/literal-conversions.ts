import { checkBody } from "../bodies/checking.js";
import { keepsInferred } from "../bodies/inferred-attributes.js";
import { parametersOf, parameterTypes, returnOf } from "../declarations/functions.js";
import { literalWithParameters, needsContext } from "../expressions/function-literals.js";
import type { Lambda } from "../model/meanings.js";
import { asUnknown, both, isProblem, type Truth, unknown } from "../model/problems.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { type FunctionType, isBasic, signatureBehind, type Type } from "../model/types.js";
import { type Fit, fitIf, fits, Level } from "./levels.js";
import { keepsPromises, sameParameters, typeFit } from "./type-conversions.js";

function returnFits(symbol: FunctionSymbol, wanted: FunctionType): Truth {
  const { type } = returnOf(symbol);
  if (isProblem(type)) return type.kind === "failure" && checkBody(symbol, 0) === false ? false : asUnknown(type);
  const converts = fits(typeFit(type, wanted.returns));
  if (converts !== false || symbol.declaration.returnType || isBasic(type, "void")) return converts;
  // The literal takes its return type from the target, and then its value may convert although its type does not.
  const mayConvert = !isBasic(wanted.returns, "void") && type.kind === wanted.returns.kind;
  return mayConvert && unknown("a function literal's result may convert");
}

/** How well a function literal converts to a delegate or a function pointer. */
export function literalFit(lambda: Lambda, to: Type): Fit {
  const wanted = signatureBehind(to);
  if (!wanted || to.kind === "function") return Level.none;
  const symbol = literalWithParameters(lambda, wanted.parameters);
  if (isProblem(symbol)) return symbol.kind === "failure" ? Level.none : symbol;
  const isDelegate = lambda.keyword ? lambda.keyword === "delegate" : needsContext(lambda);
  if (to.kind === "delegate" ? lambda.keyword === "function" : isDelegate) return Level.none;
  const list = parametersOf(symbol);
  const parameters = parameterTypes(list);
  if ("kind" in parameters) return asUnknown(parameters);
  const accepts = sameParameters({ parameters, variadic: list.variadic }, wanted);
  if (accepts === false) return Level.none;
  const keeps = lambda.infers
    ? keepsInferred(symbol, wanted)
    : keepsPromises({ flags: symbol.attributes.flags, inferred: true }, wanted);
  const { type } = returnOf(symbol);
  const isSameKind = isDelegate === (to.kind === "delegate") && !isProblem(type) && type.key === wanted.returns.key;
  return fitIf(both(accepts, both(returnFits(symbol, wanted), keeps)), isSameKind ? Level.const : Level.convert);
}
