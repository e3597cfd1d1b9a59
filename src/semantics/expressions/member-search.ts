import { pointedTo } from "../compile-time/pointers.js";
import { baseTypeOf, enumBase } from "../declarations/enums.js";
import { mayBeFound, reachedAlong } from "../lookup/found.js";
import { findMember } from "../lookup/member-lookup.js";
import type { Level } from "../lookup/scope-lookup.js";
import { lvalue, type Meaning, typeMeaning } from "../model/meanings.js";
import { asUnknown, circular, isProblem } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { qualified } from "../model/types.js";
import { Link } from "./alias-this.js";
import { builtinProperty } from "./properties.js";

export type MemberStop = Level | { readonly phase: "builtin"; readonly meaning: Meaning };

/** What a name is looked for in next: an enum's base type, or the target of `alias this`. */
function behind(link: Link, holder: Meaning): Link | undefined {
  if (holder.kind !== "value" && holder.kind !== "type") return undefined;
  const { type } = holder;
  if (type.kind === "enum") {
    const base = baseTypeOf(type) === circular ? circular : enumBase(type.symbol);
    return link.as(isProblem(base) ? base : { ...holder, type: qualified(base, type.qualifiers) });
  }
  if (type.kind !== "aggregate") return undefined;
  if (holder.kind === "value") return link.as(holder).next();
  const next = link.as(lvalue(type)).next();
  return next?.meaning.kind === "value" ? next.as(typeMeaning(next.meaning.type)) : next;
}

const pointerProperties = new Set(["init", "sizeof", "alignof", "offsetof", "mangleof", "stringof"]);

function dereferenced(holder: Meaning, name: string): Meaning {
  if (holder.kind !== "value" || holder.type.kind !== "pointer" || pointerProperties.has(name)) return holder;
  return holder.type.element.kind === "function" ? holder : pointedTo(holder, holder.type.element);
}

/** The places that `holder.name` is looked for before UFCS, in the compiler's order. */
export function* memberStops(
  start: Meaning,
  name: string,
  viewer: Scope | undefined,
  all = false,
): Generator<MemberStop> {
  for (let link: Link | undefined = new Link(start); link; ) {
    const { route } = link;
    const holder = dereferenced(link.meaning, name);
    const found = isProblem(holder) ? mayBeFound(asUnknown(holder)) : findMember(holder, name, viewer);
    yield { phase: route.length ? "alias-this" : "members", found: reachedAlong(found, route), holder };
    const builtin = builtinProperty(holder, name);
    if (builtin) yield { phase: "builtin", meaning: builtin };
    if (holder.kind === "value" || holder.kind === "type") {
      const dispatchers = findMember(holder, "opDispatch", viewer);
      if (dispatchers.groups.length && !name.startsWith("__")) {
        yield { phase: "opDispatch", found: reachedAlong(dispatchers, route), holder };
        if (!all) return;
      }
    }
    link = behind(link, holder);
  }
}
