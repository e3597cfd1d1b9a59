import { fieldsOf } from "../declarations/aggregates.js";
import { hasMutableReferences } from "../declarations/type-facts.js";
import { basicFacts, isCharacter, isIntegral } from "../model/basic-types.js";
import { Flag } from "../model/flags.js";
import type { Operand, Value } from "../model/meanings.js";
import { asUnknown, isProblem, not, unknown } from "../model/problems.js";
import {
  hasElement,
  isArrayLike,
  isMutable,
  qualified,
  staticArrayOf,
  type Type,
  unqualified,
} from "../model/types.js";
import { type CallArgument, placeArguments } from "../overloads/arguments.js";
import { losesValue, narrowingFit } from "./integer-conversions.js";
import { bestLevel, type Fit, fitIf, fits, Level, orElse, worse, worstOf } from "./levels.js";
import { literalFit } from "./literal-conversions.js";
import { typeFit } from "./type-conversions.js";

function stringFit({ type, constant }: Value, committed: boolean, to: Type): Fit {
  if (!hasElement(type) || !hasElement(to) || to.kind === "map" || !isCharacter(to.element)) return Level.none;
  const isSameWidth = unqualified(type.element).key === unqualified(to.element).key;
  if (committed && (!isSameWidth || to.kind === "pointer")) return Level.none;
  if (to.kind !== "staticArray") {
    const level = type.element.key === to.element.key ? Level.exact : Level.const;
    return fitIf(!isMutable(to.element), isSameWidth ? level : Level.convert);
  }
  if (typeof constant !== "string") return unknown("the length of a string is not known");
  return fitIf(
    constant.length <= to.length,
    isSameWidth && constant.length === to.length ? Level.exact : Level.convert,
  );
}

/** A hex string is also an array of any integers whose size divides its own. */
function bytesFit(bytes: number | "unknown" | undefined, to: Type): Fit {
  if (bytes === undefined || to.kind !== "array" || to.element.kind !== "basic") return Level.none;
  if (!isIntegral(to.element) || isMutable(to.element)) return Level.none;
  const { size } = basicFacts[to.element.name];
  return fitIf(
    bytes === "unknown" ? size === 1 || unknown("an imported file is not read") : bytes % size === 0,
    Level.convert,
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
  return worstOf(elements, (element) => valueFit(element, to.element));
}

function uniqueFit({ type }: Value, maybe: boolean | undefined, to: Type): Fit {
  const frozen = (each: Type): Type => qualified(each, Flag.immutable);
  const fit = worse(Level.const, typeFit(frozen(type), frozen(to)));
  if (fits(fit) !== true) return fit;
  if (maybe) return fitIf(unknown("it depends on whether a call is pure"), bestLevel(fit));
  return fitIf(type.kind !== "array" || not(hasMutableReferences(type.element)), Level.const);
}

/** A literal can take other qualifiers if each field that it sets can. */
function structLiteralFit(type: Type, given: readonly CallArgument[], to: Type): Fit {
  if (to.kind !== "aggregate" || unqualified(type).key !== unqualified(to).key) return Level.none;
  const fields = fieldsOf(to.symbol);
  if ("kind" in fields) return fields;
  const placed = placeArguments(
    given,
    fields.map(({ symbol }) => symbol.name),
  );
  if ("kind" in placed) return Level.none;
  const fit = worstOf([...fields.entries()], ([position, { value }]) => {
    const argument = placed[position];
    return argument ? valueFit(argument, qualified(value.type, to.qualifiers)) : Level.exact;
  });
  return worse(Level.const, fit);
}

function formFit(value: Value, to: Type): Fit {
  const { form, type } = value;
  switch (form?.kind) {
    case "string":
      return orElse(stringFit(value, form.committed, to), () => bytesFit(form.hexBytes, to));
    case "array":
      // Its elements already have their common type.
      if (to.kind === "staticArray" && type.kind === "array" && type.element.key === to.element.key)
        return fitIf(to.length === form.elements.length, Level.exact);
      return arrayLiteralFit(form.elements, form.keys, to);
    case "choice":
      return worstOf(form.branches, (branch) => valueFit(branch, to));
    case "cast":
      return isIntegral(to) || (to.kind === "enum" && form.operand.constant === undefined)
        ? worse(Level.convert, valueFit(form.operand, to))
        : Level.none;
    case "struct":
      return structLiteralFit(type, form.fields, to);
    case "overloaded":
      return form.choice.addresses.reduce<Fit>((fit, address) => orElse(fit, () => valueFit(address, to)), Level.none);
    case "slice":
      if (to.kind !== "staticArray" || to.length !== form.length || !hasElement(type)) return Level.none;
      return worse(Level.convert, typeFit(staticArrayOf(type.element, to.length), to));
    case "unique":
      return uniqueFit(value, form.maybe, to);
    default:
      return Level.none;
  }
}

/** How well an expression converts to a type, which can be better than its type does. */
export function valueFit(operand: Operand, to: Type): Fit {
  if (isProblem(operand)) return asUnknown(operand);
  if (operand.kind === "lambda") return literalFit(operand, to);
  const byType = typeFit(operand.type, to);
  const { constant, form } = operand;
  const isPlainConstant = byType === Level.convert && typeof constant === "bigint" && form?.kind !== "cast";
  if (isPlainConstant && to.kind === "basic" && losesValue(constant, to)) return Level.none;
  const isLiteral = form?.kind === "array" || (form?.kind === "string" && !form.committed);
  if (isLiteral && byType !== Level.exact) return orElse(formFit(operand, to), () => byType);
  return orElse(byType, () =>
    orElse(isIntegral(to) ? narrowingFit(operand, to) : Level.none, () => formFit(operand, to)),
  );
}
