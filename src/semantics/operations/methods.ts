import type { Operation } from "../bindings.js";
import type { Context } from "../model/context.js";

const elementMethods = ["Index", "Slice"].flatMap((stem) =>
  ["", "Assign", "OpAssign", "Unary"].map((end) => `op${stem}${end}`),
);

/** The members that can serve each operation. The first names a site that none of them serves. */
export const methodsOf: Readonly<Record<Operation, readonly [string, ...string[]]>> = {
  unary: ["opUnary", "opOpAssign"],
  binary: ["opBinary", "opBinaryRight"],
  equality: ["opEquals"],
  ordering: ["opCmp"],
  assignment: ["opAssign", "opOpAssign", "this", "opCall"],
  index: ["opIndex", ...elementMethods],
  interval: ["opSlice"],
  dollar: ["opDollar"],
  cast: ["opCast", "this", "opCall"],
  foreach: ["opApply", "opApplyReverse", "opIndex", "opSlice", "front", "back", "empty", "popFront", "popBack"],
  construction: ["this", "opCall"],
  call: ["opCall", "this"],
  condition: ["opCast"],
  copy: ["this", "__postblit"],
  conversion: ["alias this"],
  default: ["default argument"],
};

export const impliedMethods: ReadonlySet<string> = new Set(Object.values(methodsOf).flat());

export function wantsOperation({ recorder }: Context, operation: Operation): boolean {
  return recorder !== undefined && methodsOf[operation].some((name) => recorder.wants(name));
}
