import type { BasicTypeName, Expression, Span } from "../ast/index.js";
import type { CToken } from "./tokens.js";

export function spanOf(tokens: readonly Span[]): Span {
  return { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
}

export function unknownC({ start, end }: Span, reason: string): Expression {
  return { kind: "opaque", start, end, reason };
}

/** C's `long` has the size that the platform gives it, so it is a name, which each C module declares for itself. */
export const longNames = { signed: "c_long", unsigned: "c_ulong" } as const;

export function nameAt(name: string, { start, end }: Span): Expression {
  return { kind: "name", name, nameStart: start, start, end };
}

export function basicTypeAt(name: BasicTypeName, { start, end }: Span): Expression {
  return { kind: "basicType", name, start, end };
}

/** The type that words such as `unsigned long int` make. */
export function basicType(tokens: readonly CToken[]): Expression {
  const count = (word: string): number => tokens.filter(({ text }) => text.replaceAll("__", "") === word).length;
  const span = spanOf(tokens);
  const sized = (signed: BasicTypeName, unsigned: BasicTypeName): Expression =>
    basicTypeAt(count("unsigned") ? unsigned : signed, span);
  if (count("_Complex")) return unknownC(span, "a complex type of C is not read");
  if (count("void")) return basicTypeAt("void", span);
  if (count("_Bool")) return basicTypeAt("bool", span);
  if (count("float")) return basicTypeAt("float", span);
  if (count("double")) return basicTypeAt(count("long") ? "real" : "double", span);
  if (count("char")) return sized(count("signed") ? "byte" : "char", "ubyte");
  if (count("short")) return sized("short", "ushort");
  if (count("long") === 1) return nameAt(longNames[count("unsigned") ? "unsigned" : "signed"], span);
  return count("long") ? sized("long", "ulong") : sized("int", "uint");
}

/** What the standard headers define alike on every 64-bit platform. */
export const standardTypes: ReadonlyMap<string, BasicTypeName> = new Map([
  ["bool", "bool"],
  ["int8_t", "byte"],
  ["uint8_t", "ubyte"],
  ["int16_t", "short"],
  ["uint16_t", "ushort"],
  ["int32_t", "int"],
  ["uint32_t", "uint"],
  ["int64_t", "long"],
  ["uint64_t", "ulong"],
  ["intptr_t", "long"],
  ["uintptr_t", "ulong"],
  ["ptrdiff_t", "long"],
  ["size_t", "ulong"],
]);

/** Those that have the same type in D. One `l` does not say its size, and a large number picks its type otherwise. */
function literal({ kind, text, start, end }: CToken): Expression | undefined {
  if (kind === "string") return /^"[^\\]*"$/.test(text) ? { kind, value: text.slice(1, -1), start, end } : undefined;
  if (/^(?:\d+\.\d+|\d+(?:\.\d+)?e[+-]?\d+)f?$/i.test(text)) return { kind: "float", text, start, end };
  const [, digits, suffix = ""] = /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)(u|u?ll|llu)?$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (value >= (/l/i.test(suffix) ? 2n ** 63n : 2n ** 31n)) return undefined;
  return {
    kind: "integer",
    text: `${value}${/u/i.test(suffix) ? "U" : ""}${/l/i.test(suffix) ? "L" : ""}`,
    start,
    end,
  };
}

/** A literal, or a negated one. */
export function constantOf(tokens: readonly CToken[]): Expression | undefined {
  const [first, second] = tokens;
  if (first && !second) return literal(first);
  const operand = first?.text === "-" && second && tokens.length === 2 ? literal(second) : undefined;
  return operand && { kind: "unary", operator: "-", operand, ...spanOf(tokens) };
}

/** Of an array, a bit field or an enumerator. */
export function sizeOrValue(tokens: readonly CToken[]): Expression {
  const [only] = tokens;
  if (only?.kind === "word" && tokens.length === 1) return nameAt(only.text, only);
  return constantOf(tokens) ?? unknownC(spanOf(tokens), "an expression in C is not evaluated");
}
