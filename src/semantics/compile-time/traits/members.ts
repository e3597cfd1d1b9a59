import type { FunctionRole } from "../../../syntax/ast/index.js";
import { declaredNames } from "../../../syntax/summary/declared-names.js";
import { anyName } from "../../../syntax/summary/mentions.js";
import { basesOf, fieldsOf, tableOfAggregate } from "../../declarations/aggregates.js";
import { enumMembers } from "../../declarations/enums.js";
import { declaresSpecialMember, hasSpecialMember } from "../../declarations/type-facts.js";
import { declaredAliasThis } from "../../expressions/alias-this.js";
import { settle } from "../../expressions/application.js";
import { throughObject } from "../../expressions/members.js";
import type { Resolved } from "../../expressions/resolution.js";
import { resolveMember } from "../../expressions/resolution.js";
import type { MemberTable } from "../../lookup/member-table.js";
import { forEachMixin, tableOfModule } from "../../lookup/table-lookup.js";
import type { Context } from "../../model/context.js";
import { contextIn } from "../../model/context.js";
import { merged } from "../../model/lists.js";
import {
  isUnknownConstant,
  knownConstant,
  type Meaning,
  sequence,
  stringValue,
  truthValue,
} from "../../model/meanings.js";
import { failure, isProblem, type Problem, some, type Truth, type Unknown, unknown } from "../../model/problems.js";
import type { AggregateSymbol } from "../../model/symbols.js";
import { constantOf } from "../constants.js";
import type { Trait } from "./index.js";
import { isVirtual } from "./symbols.js";

export function nameIn(operand: Meaning | undefined): string | Problem {
  if (operand && isProblem(operand)) return operand;
  const constant = operand?.kind === "value" ? constantOf(operand) : undefined;
  if (typeof constant === "string") return constant === "__ctor" ? "this" : constant;
  return isUnknownConstant(constant) ? constant : failure("a member's name is needed");
}

/** Traits see private members, and do not try UFCS. */
function memberOfHolder(holder: Meaning, name: string, { scope }: Context): Resolved {
  const reference = { name, usage: { kind: "symbol" }, templateArguments: undefined, holder, scope } as const;
  return resolveMember(reference, holder, contextIn(scope, { speculative: true }), undefined);
}

/** A function that is asked for a member stands for its result. */
export function heldBy(holder: Meaning, { scope }: Context): Meaning {
  const called = settle(holder, contextIn(scope, { speculative: true }));
  return called.kind === "value" ? called : holder;
}

function withMember(
  answer: (holder: Meaning, name: string, context: Context, rest: readonly Meaning[]) => Meaning,
): Trait {
  return ([holder, written, ...rest], context) => {
    const name = nameIn(written);
    if (typeof name !== "string") return name;
    return holder ? answer(heldBy(holder, context), name, context, rest) : failure("a type is needed");
  };
}

function hasMember(holder: Meaning, name: string, context: Context): Truth {
  const special = /^__x?(dtor|postblit)$/.exec(name)?.[1];
  if (special) {
    if (holder.kind !== "type" || holder.type.kind !== "aggregate") return false;
    const role = special === "dtor" ? "destructor" : "postblit";
    if (name.startsWith("__x") && !holder.type.symbol.isClass) return hasSpecialMember(holder.type, role);
    return declaresSpecialMember(tableOfAggregate(holder.type.symbol), role);
  }
  const { lookup, builtin } = memberOfHolder(holder, name, context);
  return builtin ?? (lookup.level ? (lookup.doubt ?? true) : (lookup.open ?? false));
}

function overloadsNamed(holder: Meaning, name: string, context: Context, [withTemplates]: readonly Meaning[]): Meaning {
  const { meaning } = memberOfHolder(holder, name, context);
  if (meaning.kind !== "overloads") return isProblem(meaning) ? meaning : sequence([]);
  const all = merged(meaning.sets);
  const wanted = all.filter(
    ({ symbol }) => symbol.kind === "function" || (withTemplates && knownConstant(withTemplates) === 1n),
  );
  return (
    meaning.open ??
    all.find(({ doubt }) => doubt)?.doubt ??
    sequence(wanted.map((overload) => ({ ...meaning, sets: [[overload]] })))
  );
}

function virtualMethodsNamed(holder: Meaning, name: string, context: Context): Meaning {
  const all = overloadsNamed(holder, name, context, []);
  const isWanted = (item: Meaning): boolean =>
    item.kind === "overloads" && merged(item.sets).every(({ symbol }) => isVirtual(symbol));
  return all.kind === "sequence" ? sequence(all.items.filter(isWanted)) : all;
}

const hidden = unknown("a member did not parse");

function addNames(table: MemberTable, names: Set<string>): Unknown | undefined {
  let problem: Unknown | undefined;
  table.scope.module.program.readName(table.scope.file, anyName);
  const open = table.inOrder(
    ({ declaration, guard }, holder) => {
      const holds = holder.holds(guard);
      if (holds !== true) problem ??= holds || undefined;
      else if (declaration.kind === "unparsed") problem ??= hidden;
      else if (declaration.kind !== "import") {
        for (const name of declaredNames(declaration)) names.add(name === "this" ? "__ctor" : name);
      }
    },
    () => true,
  );
  const mixedIn = forEachMixin(table, (mixin) => {
    problem ??= addNames(mixin.table, names);
  });
  return problem ?? open ?? mixedIn;
}

/** The members that the compiler writes for a destructor or a postblit, own or a field's. */
function addGenerated(symbol: AggregateSymbol, names: Set<string>): Unknown | undefined {
  const fields = fieldsOf(symbol);
  if ("kind" in fields) return fields;
  const inFields = (role: FunctionRole): Truth =>
    symbol.declaration.keyword !== "union" &&
    some(fields, ({ value, union }) => union === undefined && hasSpecialMember(value.type, role));
  const destroys = names.has("__dtor") || inFields("destructor");
  const copies = !symbol.isClass && (names.has("__postblit") || inFields("postblit"));
  if (destroys === true) names.add("__xdtor");
  if (copies === true) names.add("__xpostblit");
  if (!symbol.isClass && (destroys === true || copies === true)) names.add("opAssign");
  return [destroys, copies].find((truth) => typeof truth === "object");
}

function addMembers(symbol: AggregateSymbol, names: Set<string>, inherited: boolean, depth = 0): Unknown | undefined {
  let problem = addNames(tableOfAggregate(symbol), names);
  problem ??= addGenerated(symbol, names);
  if (!inherited || depth > 64) return problem;
  const { bases, open } = basesOf(symbol);
  for (const base of bases) problem ??= addMembers(base.symbol, names, true, depth + 1);
  return problem ?? open;
}

function memberNames(inherited: boolean): Trait {
  return ([holder], { scope }) => {
    const names = new Set<string>();
    const type = holder?.kind === "type" ? holder.type : undefined;
    const module =
      holder?.kind === "package"
        ? (holder.module ?? scope.module.program.findModule(holder.name, scope.file))
        : undefined;
    let problem: Problem | undefined;
    if (type?.kind === "enum") for (const name of enumMembers(type.symbol).keys()) names.add(name);
    else if (type?.kind === "aggregate") problem = addMembers(type.symbol, names, inherited);
    else if (module) problem = addNames(tableOfModule(module), names);
    else
      problem = holder?.kind === "instance" ? addNames(holder.instance.table(), names) : failure("it has no members");
    return problem ?? sequence(Array.from(names, (name) => stringValue(name)));
  };
}

const aliasThisNames: Trait = ([holder]) => {
  const declared =
    holder?.kind === "type" && holder.type.kind === "aggregate" ? declaredAliasThis(holder.type.symbol) : undefined;
  return declared?.kind === "unknown" ? declared : sequence(declared ? [stringValue(declared.name)] : []);
};

/** The traits that ask about an aggregate's members. */
export const memberTraits: ReadonlyMap<string, Trait> = new Map<string, Trait>([
  ["hasMember", withMember((holder, name, context) => truthValue(hasMember(holder, name, context)))],
  ["getOverloads", withMember(overloadsNamed)],
  ["getVirtualMethods", withMember(virtualMethodsNamed)],
  ["getVirtualFunctions", withMember(virtualMethodsNamed)],
  ["allMembers", memberNames(true)],
  ["derivedMembers", memberNames(false)],
  ["getAliasThis", aliasThisNames],
  [
    "child",
    ([object, member]) =>
      object?.kind === "value" && member
        ? throughObject(member, object)
        : unknown("a child of a type is not evaluated"),
  ],
]);
