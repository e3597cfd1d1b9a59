import type { IndexExpression, Subscript } from "../../syntax/ast/index.js";
import { elementOfConstant, integerOf, sliceOfConstant } from "../compile-time/constants.js";
import { elementOfMap } from "../compile-time/maps.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { forceConstant } from "../declarations/variables.js";
import { storeElement, storeSlice } from "../interpreter/array-stores.js";
import { type Context, contextWith, executing, unrecorded } from "../model/context.js";
import { Flag } from "../model/flags.js";
import {
  lvalue,
  type Meaning,
  type Operand,
  type Sequence,
  sequence,
  typeMeaning,
  type Value,
  valueOfType,
  valueWith,
} from "../model/meanings.js";
import { failure, isProblem } from "../model/problems.js";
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
import { isOverloadable, OperationSite } from "../operations/operation-site.js";
import { placeOfBracket } from "../operations/places.js";
import type { Bounds, Change } from "../operations/subscripts.js";
import { argumentsOfBounds, elementWays, evaluateSubscripts, indexedLink } from "../operations/subscripts.js";
import type { Way } from "../operations/ways.js";
import { linkOf, waysAlong } from "../operations/ways.js";
import { Link } from "./alias-this.js";
import { asOperand, evaluate, evaluateValue } from "./evaluate.js";
import { hasStaticMember } from "./members.js";

function indexSequence(items: Sequence, subscript: Subscript | undefined, outer: Context): Meaning {
  if (!subscript) return items;
  const context = contextWith(executing(outer), { indexed: items });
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
  return valueOfType(whole, {
    constant,
    store: isStored ? (next) => storeSlice(object, start, end, next) : undefined,
    form: object.form?.kind === "string" && typeof constant === "string" ? object.form : counted,
  });
}

function elementOf(object: Value, type: ContainerType, index: Operand, context: Context): Meaning {
  const accepted = context.trial
    ? fits(valueFit(index, type.kind === "map" ? qualified(type.index, Flag.const) : sizeType))
    : true;
  if (accepted === false) return failure("the index has the wrong type");
  if (accepted !== true) context.trial?.note(accepted);
  if (type.kind === "map" && context.execute) return elementOfMap(object, type, index).element;
  const element: Value = lvalue(type.element);
  if (type.kind === "map") return element;
  const position = integerOf(index);
  if (!context.execute && (object.constant === undefined || typeof position !== "number")) return element;
  const { constant: whole, store } = forceConstant(object);
  const constant = elementOfConstant(whole, position);

  const isStored = store && typeof position === "number";
  return valueWith(element, { constant, store: isStored ? (next) => storeElement(object, position, next) : undefined });
}

function indexValue(object: Meaning, subscripts: readonly Bounds[], context: Context): Meaning {
  if (object.kind !== "value") return isProblem(object) ? object : failure("it cannot be indexed");
  const base = baseTypeOf(object.type);
  if (isProblem(base)) return base;
  const type = base.kind === "vector" ? base.array : base;
  if (!hasElement(type) || (!isArrayLike(type) && subscripts.length > 1)) return failure("it cannot be indexed");
  const [first] = subscripts;
  if (first && !first.to) return elementOf(object, type, first.from.value, context);
  return sliceOf(object, type, first?.to ? [first.from.value, first.to.value] : [], context);
}

/** An element, or with `isChanged` the result of the one call that has both found and changed it. */
interface Access {
  readonly result: Meaning;
  readonly isChanged: boolean;
}

function accessObject(object: Meaning, expression: IndexExpression, context: Context, change?: Change): Access {
  const start = linkOf(object);
  const [subscript] = expression.subscripts;
  const place = placeOfBracket(expression, change?.whole ?? expression, context.scope);
  const indexed = indexedLink(start);
  if (indexed.meaning.kind === "sequence") {
    new OperationSite("index", place, [object], context).builtIn(indexed);
    return { result: indexSequence(indexed.meaning, subscript, context), isChanged: false };
  }
  const subscripts = evaluateSubscripts(
    object,
    expression,
    object.kind === "value" ? context : contextWith(context, { trial: undefined }),
  );
  const reads = (link: Link): Iterable<Way> => elementWays(link, subscripts, context);
  const changes = (link: Link): Iterable<Way> => (change ? elementWays(link, subscripts, context, change) : []);
  const given = [...subscripts.flatMap(argumentsOfBounds), ...(change?.given ?? [])].map(({ value }) => value);
  const site = new OperationSite("index", place, [object, ...given], context, () => [
    ...[...start].flatMap((link) => [...changes(link)]),
    ...waysAlong(start, reads),
  ]);
  const changed = change && site.along(start, changes);
  if (changed && !(changed instanceof Link)) return { result: changed.accept(), isChanged: true };
  const end = site.along(start, reads);
  if (!(end instanceof Link)) return { result: end.accept(), isChanged: false };
  const { meaning } = end;
  const result =
    meaning.kind === "sequence"
      ? indexSequence(meaning, subscript, unrecorded(context))
      : indexValue(meaning, subscripts, context);
  if (result.kind === "failure") site.refuse(result);
  else site.builtIn(end);
  return { result, isChanged: false };
}

/** `a[i]`, on its own or as what an operator is about to `change`. */
export function accessElement(object: Meaning, expression: IndexExpression, context: Context, change?: Change): Access {
  if (isOverloadable(object)) return accessObject(object, expression, context, change);
  const [subscript] = expression.subscripts;
  if (object.kind === "sequence") return { result: indexSequence(object, subscript, context), isChanged: false };
  if (object.kind === "type") return { result: indexType(object.type, subscript, context), isChanged: false };
  const subscripts = evaluateSubscripts(
    object,
    expression,
    object.kind === "value" ? context : contextWith(context, { trial: undefined }),
  );
  return { result: indexValue(object, subscripts, context), isChanged: false };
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
  if (calls || object.kind !== "unknown")
    return accessElement(isStaticCall ? lvalue(object.type) : object, expression, context).result;
  // What stands where a type may, and is not known, is no operand.
  evaluateSubscripts(object, expression, contextWith(context, { trial: undefined }));
  return object;
}
