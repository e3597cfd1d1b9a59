import type {
  ArrayLiteral,
  BasicTypeName,
  CharacterLiteral,
  FloatLiteral,
  IntegerLiteral,
  InterpolatedString,
  StringLiteral,
  StructInitializer,
} from "../../syntax/ast/index.js";
import { encodedAs } from "../compile-time/code-units.js";
import { constantOf, convertConstant, listConstant, notConstant } from "../compile-time/constants.js";
import { initialConstant } from "../compile-time/initial-values.js";
import { mapConstant } from "../compile-time/maps.js";
import { commonTypeOfAll } from "../conversions/common-type.js";
import { findExported } from "../lookup/imports.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { basicFacts } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { Flag } from "../model/flags.js";
import type { Constant } from "../model/meanings.js";
import {
  flatten,
  type Meaning,
  type Operand,
  rvalue,
  sequence,
  stringValue,
  type Value,
  valueOfType,
  valueWith,
} from "../model/meanings.js";
import type { Unknown } from "../model/problems.js";
import { asUnknown, isProblem, missingModule, type Problem, unknown } from "../model/problems.js";
import { arrayOf, basic, mapOf, type Type } from "../model/types.js";
import { applyTemplateArguments, instantiatePending } from "../templates/explicit-instances.js";
import { evaluateArguments } from "./call-arguments.js";
import { asType, evaluate } from "./evaluate.js";
import { lambdaValue } from "./function-literals.js";

function integerValue(text: string): Meaning {
  const [, digits = "", suffix = ""] =
    /^(0x[\da-f]+|0b[01]+|\d+)([ul]*)$/.exec(text.replaceAll("_", "").toLowerCase()) ?? [];
  if (!digits) return unknown("a number did not parse");
  const value = BigInt(digits);
  const isDecimal = !/^0[xb]/.test(digits);
  const names = (["int", "uint", "long", "ulong"] as const).filter((name) => {
    if (suffix.includes("l") && !name.endsWith("long")) return false;
    return name.startsWith("u") ? suffix.includes("u") || !isDecimal || name === "ulong" : !suffix.includes("u");
  });
  return rvalue(basic(names.find((name) => value <= (basicFacts[name].range?.max ?? 0n)) ?? "ulong"), value);
}

function floatValue(text: string): Value {
  const [, digits = "", width = "", imaginary = ""] = /^(.*?)([fFL]?)(i?)$/.exec(text.replaceAll("_", "")) ?? [];
  const real = width === "L" ? "real" : width ? "float" : "double";
  const name: BasicTypeName = imaginary ? `i${real}` : real;
  const value = Number(digits);
  return rvalue(basic(name), Number.isNaN(value) || imaginary ? unknown("a floating-point value is not known") : value);
}

function textValue({ value, suffix, hexBytes }: StringLiteral): Value {
  if (hexBytes !== undefined && !suffix)
    return valueWith(stringValue(value), { form: { kind: "string", committed: false, hexBytes } });
  if (!suffix) return stringValue(value);
  const element = basic(suffix === "c" ? "char" : suffix === "w" ? "wchar" : "dchar", Flag.immutable);
  return valueOfType(arrayOf(element), {
    constant: encodedAs(value, element),
    form: { kind: "string", committed: true },
  });
}

function elementType(operands: readonly Operand[]): Type | Problem {
  const values: Value[] = [];
  for (const operand of operands) {
    const value = operand.kind === "lambda" ? lambdaValue(operand) : operand;
    if (isProblem(value)) return value;
    values.push(value);
  }
  return commonTypeOfAll(values);
}

function arrayValue({ elements: written }: ArrayLiteral, context: Context): Meaning {
  const operands = (expressions: readonly ArrayLiteral["elements"][number]["value"][]): Operand[] =>
    evaluateArguments(
      expressions.map((value) => ({ value })),
      context,
    ).arguments.map(({ value }) => value);
  const keys = written.some(({ key }) => key) ? operands(written.flatMap(({ key }) => key ?? [])) : undefined;
  const elements = operands(written.map(({ value }) => value));
  const element = elementType(elements);
  if (isProblem(element)) return element;
  const form = { kind: "array", elements, keys } as const;
  if (keys) {
    const index = elementType(keys);
    const known = (operand: Operand | undefined): Constant | Unknown =>
      operand?.kind === "value" ? constantOf(operand) : notConstant;
    const constant = context.execute
      ? mapConstant(elements.map((value, at) => [known(keys[at]), known(value)]))
      : undefined;
    return isProblem(index) ? index : valueOfType(mapOf(element, index), { constant, form });
  }
  const isConstant = elements.every(
    (each) => each.kind === "value" && (each.constant !== undefined || context.execute),
  );
  const constants = isConstant
    ? elements.flatMap((each) => (each.kind === "value" ? [convertConstant(each, element)] : []))
    : undefined;
  return valueOfType(arrayOf(element), { constant: constants && listConstant(constants, element), form });
}

/** `i"a $(b)"` is a sequence: a header, a marker for each part, the value after its marker, and a footer. */
function interpolatedValues({ parts, expressions }: InterpolatedString, context: Context): Meaning {
  const { scope } = context;
  const values = expressions.map((expression) => evaluate(expression, context));
  const module = scope.module.program.findModule("core.interpolation", scope.file);
  if (!module) return { ...missingModule("core.interpolation"), mayBeSequence: true };
  if (2 * values.length + 1 !== parts.length)
    return { ...unknown("an interpolated string did not parse"), mayBeSequence: true };
  const marker = (name: string, text?: string): Meaning => {
    const declared = meaningOfFound(findExported(module, name, scope), name);
    const named = text === undefined ? declared : applyTemplateArguments(declared, [stringValue(text)], context);
    const type = asType(instantiatePending(named, context));
    return isProblem(type) ? asUnknown(type) : rvalue(type, context.execute ? initialConstant(type) : undefined);
  };
  const inner = parts.flatMap((text, at): readonly Meaning[] => {
    if (at % 2 === 0) return text ? [marker("InterpolatedLiteral", text)] : [];
    return [marker("InterpolatedExpression", text), ...flatten(values.slice(at >> 1, (at >> 1) + 1))];
  });
  return sequence([marker("InterpolationHeader"), ...inner, marker("InterpolationFooter")]);
}

type Literal =
  | IntegerLiteral
  | FloatLiteral
  | CharacterLiteral
  | StringLiteral
  | InterpolatedString
  | ArrayLiteral
  | StructInitializer;

export function evaluateLiteral(literal: Literal, context: Context): Meaning {
  switch (literal.kind) {
    case "integer":
      return integerValue(literal.text);
    case "float":
      return floatValue(literal.text);
    case "character":
      return rvalue(basic(literal.type), BigInt(literal.codePoint));
    case "string":
      return textValue(literal);
    case "array":
      return arrayValue(literal, context);
    case "interpolated":
      return interpolatedValues(literal, context);
    case "structInitializer":
      evaluateArguments(literal.fields, context);
      return unknown("a struct initializer has no type of its own");
  }
}
