import type { IndexExpression, Subscript } from "../../syntax/ast/index.js";
import { elementOfConstant, integerOf, sliceOfConstant } from "../compile-time/constants.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { forceConstant } from "../declarations/variables.js";
import { storeElement, storeSlice } from "../interpreter/array-stores.js";
import { evaluationLimits } from "../limits.js";
import { type Context, executing, unrecorded } from "../model/context.js";
import { Flag } from "../model/flags.js";
import {
  flatten,
  lvalue,
  type Meaning,
  type Operand,
  rvalue,
  type Sequence,
  sequence,
  sizeValue,
  typeMeaning,
  type Value,
} from "../model/meanings.js";
import { failure, isProblem, unknown } from "../model/problems.js";
import {
  arrayOf,
  type ContainerType,
  hasElement,
  isArrayLike,
  mapOf,
  qualified,
  sizeType,
  staticArrayOf,
  type Type,
} from "../model/types.js";
import { aliasThisOf } from "./alias-this.js";
import { settle } from "./application.js";
import { asOperand, evaluate, evaluateValue } from "./evaluate.js";
import { hasStaticMember } from "./members.js";
import { callOperator, type OperatorUse } from "./operator-overloads.js";

function indexSequence(items: Sequence, subscript: Subscript | undefined, outer: Context): Meaning {
  if (!subscript) return items;
  const context = { ...executing(outer), indexed: items };
  const from = integerOf(evaluateValue(subscript.from, context));
  const to = subscript.to && integerOf(evaluateValue(subscript.to, context));
  if (typeof from !== "number") return from;
  const uncounted = items.items.find((item) => item.kind === "unknown" && item.mayBeSequence);
  if (uncounted) return uncounted;
  if (to === undefined) return items.items[from] ?? failure("the index is beyond the sequence");
  if (typeof to !== "number") return { ...to, ...(to.kind === "unknown" && { mayBeSequence: true }) };
  return from <= to && to <= items.items.length
    ? sequence(items.items.slice(from, to))
    : failure("the slice is beyond the sequence");
}

function indexType(element: Type, subscript: Subscript | undefined, context: Context): Meaning {
  if (!subscript) return typeMeaning(arrayOf(element));
  const index = evaluate(subscript.from, executing(context));
  if (index.kind === "type") return typeMeaning(mapOf(element, index.type));
  const length = integerOf(asOperand(index));
  return typeof length === "number" ? typeMeaning(staticArrayOf(element, length)) : length;
}

/** The bounds of all subscripts, in order. */
function evaluateSubscripts(indexed: Meaning, { subscripts }: IndexExpression, outer: Context): Operand[] {
  const context = { ...outer, indexed };
  const written = subscripts.flatMap(({ from, to }) => (to ? [from, to] : [from]));
  return flatten(written.map((bound) => evaluate(bound, context))).map((bound) => asOperand(settle(bound, context)));
}

/** Calls the method that both indexes and assigns, or applies an operator. The subscripts follow the use's operands. */
export function callElementOperator(
  object: Value,
  element: IndexExpression,
  suffix: "Assign" | "OpAssign" | "Unary",
  use: Omit<OperatorUse, "name">,
  context: Context,
): Meaning | undefined {
  const operands = [...use.operands, ...evaluateSubscripts(object, element, unrecorded(context))];
  const call = (name: string): Meaning | undefined => callOperator(object, { ...use, name, operands }, context);
  const isSlice = element.subscripts.every(({ to }) => to);
  const overloaded = (isSlice ? call(`opSlice${suffix}`) : undefined) ?? call(`opIndex${suffix}`);
  if (overloaded && context.recorder) evaluateSubscripts(object, element, context);
  return overloaded;
}

function sliceOf(object: Value, type: ContainerType, [from, to]: readonly Operand[], context: Context): Meaning {
  if (type.kind === "map" || (type.kind === "pointer" && !from)) return failure("it cannot be sliced");
  const whole = arrayOf(type.element);
  const [start, end] =
    from && to ? [integerOf(from), integerOf(to)] : [0, type.kind === "staticArray" ? type.length : undefined];
  const length = typeof start === "number" && typeof end === "number" ? end - start : undefined;
  const counted = length === undefined ? undefined : ({ kind: "slice", length } as const);
  const isStored = object.store && typeof start === "number" && typeof end !== "object";
  const isFolded = context.execute || (object.constant !== undefined && (!from || length !== undefined));
  const constant = isFolded ? sliceOfConstant(forceConstant(object), start, end) : undefined;
  return {
    ...rvalue(whole, constant),
    store: isStored ? (next) => storeSlice(object, start, end, next) : undefined,
    form: object.form?.kind === "string" && typeof constant === "string" ? object.form : counted,
  };
}

function elementOf(object: Value, type: ContainerType, index: Operand, context: Context): Meaning {
  const accepted = context.trial
    ? fits(valueFit(index, type.kind === "map" ? qualified(type.index, Flag.const) : sizeType))
    : true;
  if (accepted === false) return failure("the index has the wrong type");
  if (accepted !== true) context.trial?.note(accepted);
  const element: Value = { kind: "value", type: type.element, lvalue: true };
  const position = integerOf(index);
  if (!context.execute && (object.constant === undefined || typeof position !== "number")) return element;
  const { constant: whole, store } = forceConstant(object);
  const constant = elementOfConstant(whole, position);

  const isStored = store && typeof position === "number";
  return { ...element, constant, store: isStored ? (next) => storeElement(object, position, next) : undefined };
}

function indexAggregate(
  object: Value,
  expression: IndexExpression,
  context: Context,
  passed: readonly Operand[],
): Meaning {
  const { subscripts } = expression;
  const place = { offset: expression.object.end, span: expression, passed };
  const quiet = { ...context, recorder: undefined };
  const operands = evaluateSubscripts(object, expression, quiet);
  const isSlice = subscripts.every(({ to }) => to);
  let overloaded: Meaning | undefined;
  if (subscripts.some(({ to }) => to)) {
    const slice =
      subscripts.length === 1
        ? callOperator(object, { ...place, name: "opSlice", templateArguments: [sizeValue(0)], operands }, quiet)
        : undefined;
    if (slice || subscripts.length > 1)
      overloaded = callOperator(
        object,
        {
          ...place,
          name: "opIndex",
          operands: [slice ? asOperand(slice) : unknown("a slice of several dimensions is not modelled")],
        },
        context,
      );
  } else overloaded = callOperator(object, { ...place, name: "opIndex", operands }, context);
  if (isSlice) overloaded ??= callOperator(object, { ...place, name: "opSlice", operands }, context);
  const next =
    !overloaded && passed.length < evaluationLimits.aliasThisChain ? aliasThisOf(object)?.meaning : undefined;
  if (next) return indexInto(next, expression, context, [...passed, object]);
  if (context.recorder) evaluateSubscripts(object, expression, context);
  return overloaded ?? failure("it cannot be indexed");
}

export function indexInto(
  object: Meaning,
  expression: IndexExpression,
  context: Context,
  passed: readonly Operand[] = [],
): Meaning {
  const [subscript] = expression.subscripts;
  if (object.kind === "sequence") return indexSequence(object, subscript, context);
  if (object.kind === "type") return indexType(object.type, subscript, context);
  const type = object.kind === "value" ? baseTypeOf(object.type) : undefined;
  if (object.kind === "value" && type?.kind === "aggregate")
    return indexAggregate({ ...object, type }, expression, context, passed);
  const bounds = evaluateSubscripts(
    object,
    expression,
    object.kind === "value" ? context : { ...context, trial: undefined },
  );
  if (object.kind !== "value" || !type) return isProblem(object) ? object : failure("it cannot be indexed");
  if (isProblem(type)) return type;
  const [index] = bounds;
  if (!hasElement(type) || (!isArrayLike(type) && expression.subscripts.length > 1))
    return failure("it cannot be indexed");
  return index && !subscript?.to ? elementOf(object, type, index, context) : sliceOf(object, type, bounds, context);
}

/** Unless it `calls`, it stands where a type may, so `T[n]` is one. */
export function evaluateIndex(expression: IndexExpression, context: Context, calls: boolean): Meaning {
  const object = evaluate(expression.object, context);
  const [subscript] = expression.subscripts;
  const isStaticCall =
    calls &&
    object.kind === "type" &&
    subscript &&
    hasStaticMember(object.type, "opIndex") &&
    evaluate(subscript.from, unrecorded(context)).kind !== "type";
  return indexInto(isStaticCall ? lvalue(object.type) : object, expression, context);
}
