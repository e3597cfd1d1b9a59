import { constantOf, lengthOfConstant, sameConstant } from "../compile-time/constants.js";
import { enumMembers } from "../declarations/enums.js";
import { evaluationLimits } from "../limits.js";
import { meaningOfSymbol } from "../lookup/symbol-meanings.js";
import { isCharacter, isIntegral } from "../model/basic-types.js";
import type { Value } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import type { DSymbol } from "../model/symbols.js";
import { isArrayLike, isBasic } from "../model/types.js";
import { abandon, sure, sureValue } from "./abandon.js";
import { elementsOf } from "./cells.js";
export function textOfValue(value: Value): string {
  const constant = sure(constantOf(value));
  const { type } = value;
  if (type.kind === "enum") {
    const isNamed = ([, member]: readonly [string, DSymbol]): boolean =>
      sameConstant(sure(constantOf(sureValue(meaningOfSymbol(member)))), constant);
    return [...enumMembers(type.symbol)].find(isNamed)?.[0] ?? abandon();
  }
  if (typeof constant === "string") return constant;
  if (isArrayLike(type) && isCharacter(type.element) && lengthOfConstant(constant) === 0n) return "";
  if (typeof constant !== "bigint") return abandon();
  if (isBasic(type, "bool")) return String(constant === 1n);
  return isCharacter(type) ? String.fromCodePoint(Number(constant)) : String(constant);
}

const radixes: Readonly<Partial<Record<string, number>>> = { d: 10, x: 16, X: 16, o: 8, b: 2 };

function converted(value: Value, conversion: string): string {
  if (conversion === "s" || conversion === "c") return textOfValue(value);
  const constant = constantOf(value);
  const radix = radixes[conversion];
  if (!radix || typeof constant !== "bigint" || (constant < 0n && radix !== 10)) return abandon();
  const digits = constant.toString(radix);
  return conversion === "X" ? digits.toUpperCase() : digits;
}

/** `%-(%s, %)`: what follows the last specifier, or `%|`, stands only between the elements. */
function formatList(inner: string, isPlain: boolean, list: Value, scope: Scope): string {
  const [, each = "", between = ""] =
    /^(.*)%\|(.*)$/s.exec(inner) ?? /^(.*%[\d$]*[a-zA-Z])(.*)$/s.exec(inner) ?? abandon();
  const elements = elementsOf(list, scope);
  // Without the dash, text is quoted and escaped.
  if (!isPlain && !elements.every(({ type }) => isIntegral(type) && !isCharacter(type))) abandon();
  return elements.map((element) => formatted(each, [element], scope)).join(between.replaceAll("%%", "%"));
}

const specifier = /%(?:(\d+)\$)?(-?)(0?)(\d*)(?:\((.*?)%\)|(.))/gs;

/** The common specifiers of `std.format`. */
export function formatted(format: string, values: readonly Value[], scope: Scope): string {
  let next = 0;
  return format.replace(
    specifier,
    (_, position?: string, dash?: string, zero?: string, width?: string, inner?: string, conversion = "") => {
      if (conversion === "%") return "%";
      next = position ? Number(position) : next + 1;
      const value = sureValue(values[next - 1]);
      if (inner !== undefined) return formatList(inner, Boolean(dash), value, scope);
      const text = converted(value, conversion);
      if (Number(width) > evaluationLimits.constantLength || (zero && text.startsWith("-"))) abandon();
      return dash ? text.padEnd(Number(width)) : text.padStart(Number(width), zero ? "0" : " ");
    },
  );
}
