import type { Meaning, PointerConstant, Value } from "../model/meanings.js";
import { isPointerConstant, valueOfType } from "../model/meanings.js";
import { nextId } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { unqualified } from "../model/types.js";
import { notConstant } from "./constants.js";

export function pointerConstant(read: () => Meaning): PointerConstant {
  return { kind: "pointer", id: nextId(), read };
}

/** What a pointer points to, while a function runs. */
export function pointedTo({ constant }: Value, type: Type): Value {
  const target = isPointerConstant(constant) ? constant.read() : undefined;
  if (target?.kind === "value" && unqualified(target.type).key === unqualified(type).key)
    return valueOfType(type, { lvalue: true, constant: target.constant, store: target.store });
  return valueOfType(type, { lvalue: true, constant: constant === undefined ? undefined : notConstant });
}
