import { isAscii } from "../compile-time/code-units.js";
import { constantOf } from "../compile-time/constants.js";
import { returnOf } from "../declarations/functions.js";
import { isCharacter, isIntegral } from "../model/basic-types.js";
import type { Constant, Value } from "../model/meanings.js";
import { knownConstant, stringValue } from "../model/meanings.js";
import { unqualified } from "../model/types.js";
import { abandon, sure, sureType, sureValue } from "./abandon.js";
import { appendTo } from "./appender-models.js";
import { formatted, textOfValue } from "./formatting.js";
import type { Model, ModelCall } from "./model-call.js";
import { firstTemplateArgument, usesEquality } from "./model-call.js";

/** Positions and case agree with D's only in ASCII. */
function asciiText(value: Value | undefined): string {
  const text = textOfValue(sureValue(value));
  return value?.type.kind !== "enum" && isAscii(text) ? text : abandon();
}

function onText(count: number, compute: (...texts: string[]) => Constant): Model {
  return ({ given }) => (given.length === count ? compute(...given.map(asciiText)) : abandon());
}

function changeCase(change: (text: string) => string): Model {
  return ({ given: [value] }) => {
    const text = change(asciiText(value));
    return value && isCharacter(value.type) ? BigInt(text.charCodeAt(0)) : text;
  };
}

const to: Model = ({ symbol, given: [source, ...rest] }) => {
  const value = rest.length ? abandon() : sureValue(source);
  const type = sureType(returnOf(symbol).type);
  if (unqualified(type).key === unqualified(value.type).key) return sure(constantOf(value));
  if (type.kind === "array" && isCharacter(type.element)) return textOfValue(value);
  const digits = isIntegral(type) && !isCharacter(type) ? textOfValue(value) : "";
  return /^-?\d+$/.test(digits) ? BigInt(digits) : abandon();
};

function formatArguments({ symbol, given }: ModelCall): string {
  const written = firstTemplateArgument(symbol);
  const [format, ...values] = written?.kind === "value" ? [written, ...given] : given;
  return formatted(textOfValue(sureValue(format)), values, symbol.scope);
}

/** Without a buffer, the result is a struct that holds the digits at the end of its own. */
const digitsOf: Model = ({ symbol, given: [number, buffer] }) => {
  const radix = firstTemplateArgument(symbol);
  if (radix && knownConstant(radix) !== 10n) abandon();
  const digits = textOfValue(sureValue(number));
  if (buffer) return digits;
  const padded = digits.padStart(20);
  return {
    kind: "struct",
    fields: new Map<string, Constant>([
      ["_buf", padded],
      ["_len", BigInt(digits.length)],
    ]),
  };
};

const split: Model = ({ given: [source, separator, ...rest] }) => {
  const text = asciiText(source);
  if (!separator) return text.split(/\s+/).filter(Boolean);
  return text && !rest.length ? text.split(asciiText(separator) || abandon()) : [];
};

/** Functions of Phobos that make text, by qualified name. They stand in for code that is missing, slow or low-level. */
export const textModels: Readonly<Record<string, Model>> = {
  "std.conv.to": to,
  "core.internal.string.unsignedToTempString": digitsOf,
  "core.internal.string.signedToTempString": digitsOf,
  "std.conv.text": ({ given }) => given.map(textOfValue).join(""),
  "std.format.format": formatArguments,
  "std.format.write.formattedWrite": ({ symbol, given: [writer, ...given], receiver }) => {
    appendTo(writer, stringValue(formatArguments({ symbol, given, receiver })));
    return BigInt(given.length);
  },
  "std.array.replace": onText(3, (text, from, to) => (from ? text.split(from).join(to) : text)),
  "std.array.split": (call) => (firstTemplateArgument(call.symbol)?.kind === "type" ? split(call) : abandon()),
  "std.algorithm.iteration.splitter": (call) => (usesEquality(call.symbol) ? split(call) : abandon()),
  "std.string.strip": onText(1, (text) => text.trim()),
  "std.string.stripLeft": onText(1, (text) => text.trimStart()),
  "std.string.stripRight": onText(1, (text) => text.trimEnd()),
  "std.string.capitalize": onText(1, (text) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase()),
  "std.string.indexOf": onText(2, (text, part) => BigInt(text.indexOf(part))),
  "std.string.lastIndexOf": onText(2, (text, part) => BigInt(text.lastIndexOf(part))),
  "std.string.chomp": onText(2, (text, end) => (end && text.endsWith(end) ? text.slice(0, -end.length) : text)),
  "std.string.chompPrefix": onText(2, (text, start) => (text.startsWith(start) ? text.slice(start.length) : text)),
  "std.uni.toUpper": changeCase((text) => text.toUpperCase()),
  "std.uni.toLower": changeCase((text) => text.toLowerCase()),
};
