import { derivesFrom } from "../declarations/aggregates.js";
import { thisQualifiersOf } from "../declarations/functions.js";
import { fieldKey, needsThis } from "../declarations/variables.js";
import { doubtOf } from "../lookup/found.js";
import { findInType, findMember } from "../lookup/member-lookup.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { Flag } from "../model/flags.js";
import {
  isStructConstant,
  isUnknownConstant,
  lvalue,
  type Meaning,
  type Overloads,
  sequence,
  type Value,
  valueOfType,
  valueWith,
  withReceiver,
} from "../model/meanings.js";
import { asUnknown, failure, isProblem, type Unknown, unknown } from "../model/problems.js";
import { memberOf, realOwner, type Scope } from "../model/scope.js";
import type { AggregateSymbol } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { aggregateType, qualified } from "../model/types.js";

/** `this` in a scope; with `wanted`, the nearest enclosing object that has that aggregate's members. */
export function thisValue(scope: Scope, wanted?: AggregateSymbol): Value | undefined {
  for (let owner = realOwner(scope); owner.kind !== "module"; owner = realOwner(owner.scope)) {
    if (owner.kind !== "function" || owner.declaration.role === "literal") continue;
    const aggregate = memberOf(owner);
    if (!aggregate) continue;
    if (!needsThis(owner)) return undefined;
    const outer = wanted && derivesFrom(aggregate, wanted) === false;
    const running = scope.self?.();
    if (running?.type.kind === "aggregate" && running.type.symbol === aggregate) return running;
    const qualifiers = owner.declaration.role === "invariant" ? Flag.const : thisQualifiersOf(owner);
    if (!outer) return valueOfType(aggregateType(aggregate, qualifiers), { lvalue: !aggregate.isClass });
    if (aggregate.isClass && memberOf(aggregate)?.isClass) return lvalue(aggregateType(wanted, qualifiers));
  }
  return undefined;
}

function fieldOf(field: Value, name: string, { constant: whole, store, type: { qualifiers } }: Value): Value {
  const { lvalue, symbol } = field;
  const value: Value = valueOfType(qualified(field.type, qualifiers), { lvalue, symbol, hasObject: true });
  if (!isStructConstant(whole)) return isUnknownConstant(whole) ? valueWith(value, { constant: whole }) : value;
  const { fields } = whole;
  return valueWith(value, {
    constant: fields.has(name) ? fields.get(name) : unknown("a field's value is not known"),
    store: store && ((next) => store({ kind: "struct", fields: new Map(fields).set(name, next) })),
  });
}

/** A member as reached through an object, whose qualifiers its fields take. */
export function throughObject(member: Meaning, holder: Value): Meaning {
  const object = holder.type.kind === "pointer" ? lvalue(holder.type.element) : holder;
  switch (member.kind) {
    case "value":
      return member.symbol && needsThis(member.symbol) ? fieldOf(member, fieldKey(member.symbol), object) : member;
    case "sequence":
      return sequence(member.items.map((item) => throughObject(item, object)));
    case "overloads":
      return withReceiver(member, object);
    case "instance":
      return { ...member, receiver: object };
    default:
      return member;
  }
}

export const needsObject = failure("a field needs an object");

export function isDetachedField(meaning: Meaning): boolean {
  return meaning.kind === "value" && meaning.symbol !== undefined && !meaning.hasObject && needsThis(meaning.symbol);
}

function aggregateNeededBy(meaning: Meaning): AggregateSymbol | undefined {
  if (meaning.kind === "sequence") return meaning.items[0] && aggregateNeededBy(meaning.items[0]);
  if (meaning.kind === "value")
    return meaning.symbol && isDetachedField(meaning) ? memberOf(meaning.symbol) : undefined;
  if (meaning.kind !== "overloads" || meaning.receiver) return undefined;
  const method = meaning.sets[0]?.find(({ symbol }) => needsThis(symbol));
  return method && memberOf(method.symbol);
}

/** A member named without an object belongs to `this`, where there is one. */
export function throughThis(meaning: Meaning, scope: Scope): Meaning {
  const aggregate = aggregateNeededBy(meaning);
  const object = aggregate && thisValue(scope, aggregate);
  return object ? throughObject(meaning, object) : meaning;
}

/** An aggregate's own or inherited functions of a name that the language calls, such as `opCall`. */
export function memberFunctions(
  object: Value,
  name: string,
  viewer: Scope | undefined,
): Overloads | Unknown | undefined {
  if (object.type.kind !== "aggregate") return undefined;
  const found = findMember(object, name, viewer);
  if (!found.groups.length) return found.open;
  const meaning = throughObject(meaningOfFound(found, name), object);
  if (meaning.kind !== "overloads")
    return isProblem(meaning) ? asUnknown(meaning) : unknown(`${name} is not a function`);
  return { ...meaning, open: meaning.open ?? doubtOf(found) };
}

/** With a static operator method, a type's name can stand where an object would, as in `environment["HOME"]`. */
export function hasStaticMember(type: Type, name: string): boolean {
  return findInType(type, name, undefined).groups.some(({ symbols }) =>
    symbols.some((symbol) => symbol.attributes.flags & Flag.static),
  );
}
