import { parseDeclarationMixin } from "../../syntax/mixins.js";
import type { Generator } from "../lookup/declaration-index.js";
import { MemberTable } from "../lookup/member-table.js";
import { contextIn } from "../model/context.js";
import type { EffectiveAttributes } from "../model/flags.js";
import { asUnknown, type Unknown, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { mixinText, scopeOfMixin } from "./string-mixins.js";
import { genericIteration, unroll } from "./unrolling.js";

/** The declarations that a string mixin or a `static foreach` makes. */
export function expandGenerator(
  generator: Generator,
  scope: Scope,
  attributes: EffectiveAttributes,
  doubt: Unknown | undefined,
): readonly MemberTable[] | Unknown {
  if (generator.kind === "stringMixin") {
    const [first] = generator.arguments;
    // In a C file, this stands for text that only the preprocessor can give.
    if (first?.kind === "opaque" && first.reason) return unknown(`in ${scope.file.path}, ${first.reason}`);
    const text = mixinText(generator.arguments, contextIn(scope));
    if (typeof text !== "string") return asUnknown(text);
    return [new MemberTable(scopeOfMixin(scope, generator, text), parseDeclarationMixin(text), attributes, doubt)];
  }
  const { header, declarations } = generator;
  const iterations = unroll(header, scope, true) ?? [];
  if ("kind" in iterations)
    return [new MemberTable(genericIteration(header, scope, iterations), declarations, attributes, iterations)];
  return iterations.map((inner) => new MemberTable(inner, declarations, attributes, doubt));
}
