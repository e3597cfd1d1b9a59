import type { Span } from "../../syntax/ast/index.js";
import type { Applied } from "../expressions/application.js";
import { findMember } from "../lookup/member-lookup.js";
import type { Context } from "../model/context.js";
import type { Meaning } from "../model/meanings.js";
import { lvalue } from "../model/meanings.js";
import { OperationSite } from "./operation-site.js";
import type { Way } from "./ways.js";
import { linkOf, objectOf, waysAlong, waysBy } from "./ways.js";

/** Records a call of a constructor or `opCall` that no name leads to, as in `typeof(b)(a)` or `f()(a)`. */
export function recordNamelessCall(callee: Meaning, applied: Applied, span: Span, context: Context): void {
  const { call, implicit } = applied;
  const held = callee.kind === "type" ? lvalue(callee.type) : callee;
  if (!context.recorder || !call || !objectOf(held)) return;
  const start = linkOf(held);
  const ways = (): Iterable<Way> =>
    callee.kind === "type"
      ? ["this", "opCall"].flatMap((name) => waysBy(start, name, call.arguments))
      : waysAlong(start, (link) => waysBy(link, "opCall", call.arguments));
  const operands = [callee, ...call.arguments.map(({ value }) => value)];
  const operation = callee.kind === "type" ? "construction" : "call";
  const site = new OperationSite(operation, { offset: span.start, span }, operands, context, ways);
  if (implicit) {
    const holder = implicit.receiver ?? held;
    const level = { phase: "members", found: findMember(holder, implicit.name, undefined), holder } as const;
    site.adopt(level, implicit, { ...applied, implicit: undefined }, implicit.name);
  } else site.builtIn(callee.kind === "type" ? start : start.last());
}
