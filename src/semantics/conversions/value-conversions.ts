import { baseTypeOf } from "../declarations/enums.js";
import { hasMutableReferences } from "../declarations/type-facts.js";
import { basicFacts, isCharacter, isIntegral, type Range, rangeOfType } from "../model/basic-types.js";
import { Flag } from "../model/flags.js";
import { isUnknownConstant, type Operand, type Value } from "../model/meanings.js";
import { asUnknown, isProblem, not, unknown } from "../model/problems.js";
import { hasElement, isArrayLike, isBasic, isMutable, qualified, type Type, unqualified } from "../model/types.js";
import { bestLevel, type Fit, fitIf, fits, Level, orElse, worse, worstOf } from "./levels.js";
import { literalFit } from "./literal-conversions.js";
import { typeFit } from "./type-conversions.js";

/** The values that an integral expression can have, as far as the compiler sees. */
export function rangeOf({ constant, range, type }: Value): Range | undefined {
  if (typeof constant === "bigint") return { min: constant, max: constant };
  const base = baseTypeOf(type);
  return range ?? (isProblem(base) ? undefined : rangeOfType(base));
}

function narrowingFit(value: Value, to: Type): Fit {
  const [range, target] = [rangeOf(value), rangeOfType(to)];
  if (!range || !target) return Level.none;
  const base = baseTypeOf(value.type);
  // A character beyond ASCII has another encoding in a narrower character type.
  const max = isBasic(to, "char") && !isProblem(base) && isCharacter(base) ? 0x7fn : target.max;
  if (range.min >= target.min && range.max <= max) return Level.convert;
  return fitIf(isUnknownConstant(value.constant) && value.constant, Level.convert);
}

function stringFit({ type, constant }: Value, committed: boolean, to: Type): Fit {
  if (!hasElement(type) || !hasElement(to) || to.kind === "map" || !isCharacter(to.element)) return Level.none;
  const isSameWidth = unqualified(type.element).key === unqualified(to.element).key;
  if (!isSameWidth && committed) return Level.none;
  if (to.kind !== "staticArray") return fitIf(!isMutable(to.element), isSameWidth ? Level.const : Level.convert);
  if (typeof constant !== "string") return unknown("the length of a string is not known");
  return fitIf(
    constant.length <= to.length,
    isSameWidth && constant.length === to.length ? Level.exact : Level.convert,
  );
}

function arrayLiteralFit(elements: readonly Operand[], keys: readonly Operand[] | undefined, to: Type): Fit {
  if (to.kind === "map" && keys) {
    const indexes = worstOf(keys, (key) => valueFit(key, to.index));
    return worse(
      indexes,
      worstOf(elements, (element) => valueFit(element, to.element)),
    );
  }
  if (!isArrayLike(to) || keys || (to.kind === "staticArray" && to.length !== elements.length)) return Level.none;
  return elements.length ? worstOf(elements, (element) => valueFit(element, to.element)) : Level.convert;
}

function uniqueFit({ type }: Value, maybe: boolean | undefined, to: Type): Fit {
  const frozen = (each: Type): Type => qualified(each, Flag.immutable);
  const fit = worse(Level.const, typeFit(frozen(type), frozen(to)));
  if (fits(fit) !== true) return fit;
  if (maybe) return fitIf(unknown("it depends on whether a call is pure"), bestLevel(fit));
  return type.kind === "array" ? worse(fit, fitIf(not(hasMutableReferences(type.element)), Level.const)) : fit;
}

function formFit(value: Value, to: Type): Fit {
  const { form, type } = value;
  switch (form?.kind) {
    case "string":
      return stringFit(value, form.committed, to);
    case "array":
      return arrayLiteralFit(form.elements, form.keys, to);
    case "choice":
      return worstOf(form.branches, (branch) => valueFit(branch, to));
    case "overloaded":
      return form.addresses.reduce<Fit>((fit, address) => orElse(fit, () => valueFit(address, to)), Level.none);
    case "slice":
      if (to.kind !== "staticArray" || to.length !== form.length || !hasElement(type)) return Level.none;
      return worse(Level.convert, typeFit(type.element, to.element));
    case "unique":
      return uniqueFit(value, form.maybe, to);
    default:
      return Level.none;
  }
}

/** An integer constant becomes a floating-point one only if no digit is lost. */
function losesDigits({ constant }: Value, to: Type): boolean {
  if (typeof constant !== "bigint" || to.kind !== "basic" || basicFacts[to.name].family !== "real") return false;
  if (to.name === "real") return false;
  return BigInt(to.name === "float" ? Math.fround(Number(constant)) : Number(constant)) !== constant;
}

/** How well an expression converts to a type, which can be better than its type does. */
export function valueFit(operand: Operand, to: Type): Fit {
  if (isProblem(operand)) return asUnknown(operand);
  if (operand.kind === "lambda") return literalFit(operand, to);
  const byType = typeFit(operand.type, to);
  if (byType === Level.convert && losesDigits(operand, to)) return Level.none;
  if (operand.form?.kind === "array" && byType !== Level.exact) return orElse(formFit(operand, to), () => byType);
  return orElse(byType, () =>
    orElse(isIntegral(to) ? narrowingFit(operand, to) : Level.none, () => formFit(operand, to)),
  );
}
