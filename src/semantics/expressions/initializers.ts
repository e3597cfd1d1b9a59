import type { Expression, StructInitializer } from "../../syntax/ast/index.js";
import { constantOf, listConstant, notConstant } from "../compile-time/constants.js";
import { structConstant } from "../compile-time/initial-values.js";
import { fieldsOf } from "../declarations/aggregates.js";
import type { Context } from "../model/context.js";
import type { Meaning } from "../model/meanings.js";
import { rvalue } from "../model/meanings.js";
import { failure } from "../model/problems.js";
import type { AggregateType, Type } from "../model/types.js";
import { isArrayLike } from "../model/types.js";
import { asOperand, evaluateValues } from "./evaluate.js";

function holdsStructInitializer(expression: Expression): boolean {
  return (
    expression.kind === "structInitializer" ||
    (expression.kind === "array" && expression.elements.some(({ value }) => holdsStructInitializer(value)))
  );
}

function structValue({ fields: written }: StructInitializer, type: AggregateType, context: Context): Meaning {
  const fields = fieldsOf(type.symbol);
  if ("kind" in fields) return rvalue(type, fields);
  let position = -1;
  const given = written.map(({ name, value }) => {
    position = name ? fields.findIndex(({ symbol }) => symbol.name === name) : position + 1;
    const field = fields[position]?.value.type;
    return {
      name,
      value: field ? asOperand(evaluateInitializer(value, field, context)) : failure("there is no such field"),
    };
  });
  return rvalue(type, structConstant(type, { arguments: given }));
}

/** Like `evaluateValues`, but `{ a, b }` takes its type from the variable. */
export function evaluateInitializer(initializer: Expression, type: Type, context: Context): Meaning {
  if (initializer.kind === "structInitializer" && type.kind === "aggregate")
    return structValue(initializer, type, context);
  if (initializer.kind !== "array" || !isArrayLike(type) || !holdsStructInitializer(initializer))
    return evaluateValues(initializer, context);
  const constants = initializer.elements.map(({ key, value }) => {
    const element = evaluateInitializer(value, type.element, context);
    return element.kind === "value" && !key ? constantOf(element) : notConstant;
  });
  return rvalue(type, listConstant(constants, type.element));
}
