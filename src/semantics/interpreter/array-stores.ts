import { elementsOfConstant, knownList } from "../compile-time/constants.js";
import { initialConstant } from "../compile-time/initial-values.js";
import { evaluationLimits } from "../limits.js";
import type { Constant, Value } from "../model/meanings.js";
import type { Type } from "../model/types.js";
import { isArrayLike } from "../model/types.js";
import { abandon, sure } from "./abandon.js";

/** Replaces `count` elements. Another slice may share a dynamic array's elements, unless the variable owns them. */
function splice(
  { type, store, ownsElements, constant }: Value,
  from: number,
  count: number | undefined,
  part: readonly Constant[],
): void {
  const items = elementsOfConstant(constant);
  if (!store || !isArrayLike(type) || (type.kind === "array" && !ownsElements) || "kind" in items) abandon();
  const end = from + (count ?? items.length);
  if (part.length !== end - from || end > items.length) abandon();
  store(knownList([...items.slice(0, from), ...part, ...items.slice(end)], type.element));
}

export function storeElement(array: Value, position: number, element: Constant): void {
  splice(array, position, 1, [element]);
}

export function storeSlice(array: Value, from: number, to: number | undefined, elements: Constant): void {
  const part = elementsOfConstant(elements);
  splice(array, from, to === undefined ? undefined : to - from, "kind" in part ? abandon() : part);
}

export function storeLength({ store, constant }: Value, element: Type, length: number): void {
  const [items, filler] = [elementsOfConstant(constant), initialConstant(element)];
  if ("kind" in items || length > evaluationLimits.constantLength) abandon();
  store?.(
    knownList(
      Array.from({ length }, (_, at) => items[at] ?? sure(filler)),
      element,
    ),
  );
}
