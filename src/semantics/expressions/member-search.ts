import type { Hop } from "../bindings.js";
import { enumBase } from "../declarations/enums.js";
import { evaluationLimits } from "../limits.js";
import { type Found, reachedThrough } from "../lookup/found.js";
import { findMember } from "../lookup/member-lookup.js";
import type { Level } from "../lookup/scope-lookup.js";
import { lvalue, type Meaning } from "../model/meanings.js";
import { asUnknown, isProblem } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { qualified } from "../model/types.js";
import { aliasThisOf } from "./alias-this.js";
import { builtinProperty } from "./properties.js";

export type MemberStop = Level | { readonly phase: "builtin"; readonly meaning: Meaning };

/** What a name is looked for in next: an enum's base type, or the target of `alias this`. */
function behind(holder: Meaning): { readonly meaning: Meaning; readonly hop?: Hop } | undefined {
  if (holder.kind !== "value" && holder.kind !== "type") return undefined;
  const { type } = holder;
  if (type.kind === "enum") {
    const base = enumBase(type.symbol);
    return { meaning: isProblem(base) ? base : { ...holder, type: qualified(base, type.qualifiers) } };
  }
  if (holder.kind === "value") return aliasThisOf(holder);
  const next = aliasThisOf(lvalue(type));
  return next?.meaning.kind === "value" ? { ...next, meaning: { kind: "type", type: next.meaning.type } } : next;
}

const pointerProperties = new Set(["init", "sizeof", "alignof", "offsetof", "mangleof", "stringof"]);

function dereferenced(holder: Meaning, name: string): Meaning {
  if (holder.kind !== "value" || holder.type.kind !== "pointer" || pointerProperties.has(name)) return holder;
  return holder.type.element.kind === "function" ? holder : lvalue(holder.type.element);
}

/** The places that `holder.name` is looked for before UFCS, in the compiler's order. */
export function* memberStops(
  start: Meaning,
  name: string,
  viewer: Scope | undefined,
  all = false,
): Generator<MemberStop> {
  let holder = dereferenced(start, name);
  const hops: Hop[] = [];
  const routed = (found: Found): Found => hops.reduceRight((inner, hop) => reachedThrough(inner, hop), found);
  for (let step = 0; step < evaluationLimits.aliasThisChain; step++) {
    const phase = hops.length ? "alias-this" : "members";
    const found = isProblem(holder) ? { groups: [], open: asUnknown(holder) } : findMember(holder, name, viewer);
    yield { phase, found: routed(found), holder };
    const builtin = builtinProperty(holder, name);
    if (builtin) yield { phase: "builtin", meaning: builtin };
    if (holder.kind === "value" || holder.kind === "type") {
      const dispatchers = findMember(holder, "opDispatch", viewer);
      if (dispatchers.groups.length && !name.startsWith("__")) {
        yield { phase: "opDispatch", found: routed(dispatchers), holder };
        if (!all) return;
      }
    }
    const next = behind(holder);
    if (!next) return;
    holder = dereferenced(next.meaning, name);
    if (next.hop) hops.push(next.hop);
  }
}
