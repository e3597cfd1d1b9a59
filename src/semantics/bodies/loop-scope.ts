import type { ForeachHeader } from "../../syntax/ast/index.js";
import { asTypes, localSymbol } from "../declarations/variables.js";
import { lazy } from "../engine/query.js";
import { evaluate } from "../expressions/evaluate.js";
import { contextIn } from "../model/context.js";
import { flagsOf } from "../model/flags.js";
import type { Meaning } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import { notIterable, yieldedTypes } from "../operations/iteration.js";

export function loopScope(header: ForeachHeader, outer: Scope): Scope {
  const scope = outer.nest("local", { opensBlock: true });
  const yielded = lazy(() =>
    yieldedTypes(header, evaluate(header.source, contextIn(outer)), header.source, contextIn(outer)),
  );
  for (const [position, { name = "", nameStart, start, type, keywords }] of header.variables.entries()) {
    const source = (): Meaning => {
      if (type) return asTypes(type, outer);
      const types = yielded();
      const own = "kind" in types ? undefined : types[position];
      return own ? { kind: "type", type: own } : "kind" in types ? types : notIterable;
    };
    scope.declare(
      localSymbol({ name, offset: nameStart ?? start, flags: flagsOf(keywords) }, "variable", outer, source),
    );
  }
  return scope;
}
