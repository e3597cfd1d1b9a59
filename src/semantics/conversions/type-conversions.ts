import { derivesFrom } from "../declarations/aggregates.js";
import { enumBase } from "../declarations/enums.js";
import { hasMutableReferences, hasWritableReferences } from "../declarations/type-facts.js";
import { forwardsOf } from "../expressions/alias-this.js";
import { basicFacts } from "../model/basic-types.js";
import { Flag, passingFlags, promiseFlags } from "../model/flags.js";
import type { Value } from "../model/meanings.js";
import { lvalue } from "../model/meanings.js";
import { asUnknown, both, dependent, every, isProblem, not, type Truth, unknown } from "../model/problems.js";
import {
  type AggregateType,
  type BasicType,
  type ContainerType,
  type FunctionType,
  hasElement,
  isArrayLike,
  isBasic,
  isClassType,
  isScoped,
  mayCoincide,
  type ParameterType,
  qualified,
  sameType,
  type Type,
  unqualified,
} from "../model/types.js";
import { type Fit, fitIf, fits, Level, orElse, worse } from "./levels.js";
import { qualifiersConvert } from "./qualifiers.js";

function basicFit(from: BasicType, to: BasicType): Fit {
  if (from.name === to.name) {
    const changesSharing = (from.qualifiers ^ to.qualifiers) & Flag.shared;
    return changesSharing && !qualifiersConvert(from.qualifiers, to.qualifiers) ? Level.convert : Level.const;
  }
  const [source, target] = [basicFacts[from.name], basicFacts[to.name]];
  if (source.family === "void" || to.name === "bool") return Level.none;
  if (target.family === "integer")
    return fitIf(source.family === "integer" && source.size <= target.size, Level.convert);
  return fitIf(
    source.family === target.family || (source.family === "integer" && target.family === "real"),
    Level.convert,
  );
}

export const inferredPromises = unknown("it depends on attributes that the compiler infers");

export function keepsPromises(from: Pick<FunctionType, "flags" | "inferred">, to: FunctionType): Truth {
  const withSafety = (flags: number): number => (flags & Flag["@trusted"] ? flags | Flag["@safe"] : flags);
  const missing = withSafety(to.flags) & promiseFlags & ~withSafety(from.flags);
  return !missing || (from.inferred && inferredPromises);
}

export function sameParameters(from: Pick<FunctionType, "parameters" | "variadic">, to: FunctionType): Truth {
  if (from.parameters.length !== to.parameters.length || from.variadic !== to.variadic) return false;
  return every(from.parameters, (own, position) => {
    const given = to.parameters[position];
    if (!given || (own.flags & passingFlags) !== (given.flags & passingFlags)) return false;
    const isCopiedHead = !(own.flags & passingFlags) && given.type.kind === own.type.kind;
    return fits(
      isCopiedHead && hasElement(given.type) && hasElement(own.type) && own.type.kind !== "staticArray"
        ? viewFit(given.type.element, own.type.element)
        : viewFit(given.type, own.type),
    );
  });
}

function keepsScope(from: FunctionType, to: FunctionType): boolean {
  const mayEscape = ({ flags, mayBeScope }: ParameterType): boolean => !(flags & Flag.scope) && !mayBeScope;
  return !to.parameters.some((wanted, at) => isScoped(wanted) && mayEscape(from.parameters[at] ?? wanted));
}

/** Whether a function can stand where one of another type is expected. */
export function isCovariant(from: FunctionType, to: FunctionType): Truth {
  if (from.linkage !== to.linkage || (from.flags & Flag.ref) !== (to.flags & Flag.ref)) return false;
  if (!keepsScope(from, to)) return false;
  const isReference = isClassType(from.returns) || from.returns.kind === "noreturn" || from.returns.kind === "null";
  const returns = fits((isReference ? typeFit : viewFit)(from.returns, to.returns));
  return both(both(returns, sameParameters(from, to)), keepsPromises(from, to));
}

/** How well the same bits can be viewed as another type, as through a pointer or a `ref` parameter. */
export function viewFit(from: Type, to: Type): Fit {
  if (from.key === to.key) return Level.exact;
  // The compiler looks only at the keys and values of an associative array, not at its own qualifiers.
  if (from.kind === "map" && to.kind === "map" && from.element.key === to.element.key && from.qualifiers === Flag.const)
    return worse(Level.const, viewFit(from.index, to.index));
  if (from.kind !== to.kind || !qualifiersConvert(from.qualifiers, to.qualifiers)) return Level.none;
  if (hasElement(from) && hasElement(to)) {
    if (from.kind === "staticArray" && to.kind === "staticArray" && from.length !== to.length) return Level.none;
    if (from.element.kind === "function") return worse(Level.const, viewFit(from.element, to.element));
    const isSafe = Boolean(to.qualifiers & Flag.const) || from.element.key === to.element.key;
    const index = from.kind === "map" && to.kind === "map" ? viewFit(from.index, to.index) : Level.exact;
    if (mayCoincide(from, to)) return dependent;
    return isSafe ? worse(Level.const, worse(index, viewFit(from.element, to.element))) : Level.none;
  }
  if (from.kind === "function" && to.kind === "function") return fitIf(isCovariant(from, to), Level.const);
  if (from.kind === "delegate" && to.kind === "delegate")
    return worse(Level.const, viewFit(from.signature, to.signature));
  const same = sameType(unqualified(from), unqualified(to));
  if (same === false && from.kind === "aggregate" && to.kind === "aggregate" && to.qualifiers & Flag.const) {
    // A reference to an interface points into the middle of an object.
    const isSameAddress = to.symbol.declaration.keyword === from.symbol.declaration.keyword;
    return fitIf(isSameAddress && derivesFrom(from.symbol, to.symbol), Level.convert);
  }
  return fitIf(same, Level.const);
}

function elementFit(from: ContainerType, to: ContainerType): Fit {
  if (isBasic(to.element, "void") && !isBasic(from.element, "void")) {
    return fitIf(qualifiersConvert(from.element.qualifiers, to.element.qualifiers), Level.convert);
  }
  if (from.element.kind === "noreturn") return Level.convert;
  return worse(Level.const, viewFit(from.element, to.element));
}

const vectorFit = fitIf(unknown("compilers differ in how vectors convert"), Level.convert);

function containerFit(from: ContainerType, to: Type): Fit {
  if (to.kind === "vector") return isArrayLike(from) ? vectorFit : Level.none;
  if (from.kind === "staticArray" && to.kind === "array") return worse(Level.convert, elementFit(from, to));
  if (from.kind === "staticArray" && to.kind === "staticArray") {
    const fit = from.length === to.length ? typeFit(from.element, to.element) : Level.none;
    return fit === Level.convert ? Level.none : fit;
  }
  if (from.kind === "map" && to.kind === "map") return worse(viewFit(from.index, to.index), elementFit(from, to));
  return from.kind === to.kind && hasElement(to) ? elementFit(from, to) : Level.none;
}

function aggregateFit(from: AggregateType, to: Type): Fit {
  if (to.kind !== "aggregate") return Level.none;
  const isViewable = qualifiersConvert(from.qualifiers, to.qualifiers);
  if (from.symbol !== to.symbol) {
    if (mayCoincide(unqualified(from), unqualified(to))) return dependent;
    if (!from.symbol.isClass || !to.symbol.isClass || !isViewable) return Level.none;
    return fitIf(derivesFrom(from.symbol, to.symbol), Level.convert);
  }
  if (isViewable || from.symbol.isClass) return fitIf(isViewable, Level.const);
  const dropsConst = from.qualifiers & (Flag.const | Flag.inout | Flag.immutable) && !(to.qualifiers & Flag.immutable);
  const isShared = (from.qualifiers | to.qualifiers) & Flag.shared;
  const test = dropsConst && !isShared ? hasWritableReferences : hasMutableReferences;
  return fitIf(
    not(test(unqualified(from))),
    (from.qualifiers ^ to.qualifiers) & Flag.shared ? Level.convert : Level.const,
  );
}

/** How well a type converts without the help of `alias this`. */
export function directFit(from: Type, to: Type): Fit {
  if (from.key === to.key) return Level.exact;
  switch (from.kind) {
    case "basic":
      return to.kind === "basic" ? basicFit(from, to) : to.kind === "vector" ? vectorFit : Level.none;
    case "vector":
      if (to.kind === "vector" && to.name === from.name) return Level.const;
      return to.kind === "vector" || isArrayLike(to) ? vectorFit : Level.none;
    case "noreturn":
      return Level.convert;
    case "null":
      if (to.kind === "staticArray") return Level.none;
      if (to.kind === "enum") {
        const base = enumBase(to.symbol);
        return isProblem(base) ? asUnknown(base) : directFit(from, base);
      }
      return fitIf(hasElement(to) || isClassType(to) || to.kind === "delegate" || to.kind === "null", Level.const);
    case "enum": {
      if (to.kind === "enum" && to.symbol === from.symbol) return Level.const;
      const base = enumBase(from.symbol);
      return isProblem(base) ? asUnknown(base) : worse(Level.convert, typeFit(qualified(base, from.qualifiers), to));
    }
    case "aggregate":
      return aggregateFit(from, to);
    case "delegate":
      if (to.kind !== "delegate") return Level.none;
      return worse(
        from.signature.key === to.signature.key ? Level.const : Level.convert,
        viewFit(from.signature, to.signature),
      );
    case "function":
    case "placeholder":
      return viewFit(from, to);
    default:
      return containerFit(from, to);
  }
}

/** How well any value of one type converts to another. `alias this` costs no level. */
export function typeFit(from: Type, to: Type): Fit {
  const fit = directFit(from, to);
  if (from.kind !== "aggregate") return fit;
  return orElse(fit, () => forwardedFit(lvalue(from), ({ type }) => directFit(type, to)));
}

/** The fit of the first thing behind an object's `alias this` that fits. */
export function forwardedFit(object: Value, fitOf: (value: Value) => Fit): Fit {
  let fit: Fit = Level.none;
  for (const { meaning } of forwardsOf(object)) {
    fit = orElse(fit, () =>
      isProblem(meaning) ? asUnknown(meaning) : meaning.kind === "value" ? fitOf(meaning) : Level.none,
    );
    if (typeof fit === "number" && fit > Level.none) break;
  }
  return fit;
}
