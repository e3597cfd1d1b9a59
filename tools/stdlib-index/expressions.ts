import type { Expression, Span } from "../../src/syntax/ast/index.js";
import { forEachWritten } from "../syntax-coverage/expand.js";

/** Room for the `"a == b"` of a default template argument, and none for a text or a piece of code. */
const maxStringLength = 16;
const codeKinds = new Set(["functionLiteral", "anonymousClass", "interpolated", "structInitializer", "array"]);
const constantKinds = new Set(
  "integer float character string keyword name member basicType pointerType unary binary cast".split(" "),
);

export function opaque({ start, end }: Span): Expression {
  return { kind: "opaque", start, end };
}

/** A type or a value that is part of a signature. One that holds code is left out. */
export function inSignature(expression: Expression): Expression {
  let holdsCode = false;
  forEachWritten(expression, ({ kind, value }) => {
    holdsCode ||= codeKinds.has(String(kind)) || (typeof value === "string" && value.length > maxStringLength);
  });
  return holdsCode ? opaque(expression) : expression;
}

/** Keeps literals, names and arithmetic on them, such as `O_RDONLY | 2`, which fix a constant's type and value. */
export function ifConstant(expression: Expression): Expression {
  let isConstant = true;
  forEachWritten(expression, ({ kind, templateArguments }) => {
    isConstant &&= constantKinds.has(String(kind)) && !templateArguments;
  });
  return isConstant ? inSignature(expression) : opaque(expression);
}

/** The names that `is(T name == ...)` may declare. */
export function namesDeclaredBy(condition: Expression): string[] {
  const names: string[] = [];
  forEachWritten(condition, ({ kind, name, parameters }) => {
    if (kind !== "is" || !Array.isArray(parameters)) return;
    for (const each of [name, ...parameters.map((parameter) => parameter.name)]) if (each) names.push(each);
  });
  return names;
}
