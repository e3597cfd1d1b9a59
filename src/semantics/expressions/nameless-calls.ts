import type { Span } from "../../syntax/ast/index.js";
import { findMember } from "../lookup/member-lookup.js";
import type { Context } from "../model/context.js";
import type { Overloads } from "../model/meanings.js";
import type { Use } from "../sites/recorder.js";
import type { Applied } from "./application.js";

/** Records a call of a constructor or `opCall` that no name leads to, as in `super(a)`, `typeof(b)(a)` or `f()(a)`. */
export function recordNamelessCall(
  meaning: Overloads | undefined,
  applied: Applied,
  span: Span,
  { recorder, scope }: Context,
  written: Pick<Use, "writtenName" | "form"> = { form: "operator" },
): void {
  const { call } = applied;
  const holder = meaning?.receiver;
  if (!recorder || !holder || !call) return;
  const { name } = meaning;
  const level = { phase: "members", found: findMember(holder, name, undefined), holder } as const;
  recorder.record({
    ...written,
    lookup: { level, open: undefined, doubt: undefined, alternatives: [] },
    meaning,
    applied: { ...applied, implicit: undefined },
    reference: { name, usage: { kind: "call", call }, templateArguments: undefined, holder, scope },
    scope,
    offset: span.start,
    span,
  });
}
