import { initialConstant } from "../compile-time/initial-values.js";
import { needsThis } from "../declarations/variables.js";
import { foundOf, isSure } from "../lookup/found.js";
import { absorb, emptyLookup, type Level, type Lookup, lookUp, visitLevels } from "../lookup/scope-lookup.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { type Context, contextIn, onTrial, unrecorded } from "../model/context.js";
import { type Meaning, rvalue, stringValue } from "../model/meanings.js";
import { failure, isProblem, type Unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { boolType, isArrayLike } from "../model/types.js";
import type { Call } from "../overloads/arguments.js";
import { meaningKey } from "../templates/argument-keys.js";
import { applyTemplateArguments } from "../templates/explicit-instances.js";
import { hasAliasThis } from "./alias-this.js";
import { type Applied, apply, type Usage } from "./application.js";
import { noted } from "./evaluate.js";
import { gccBuiltin } from "./gcc-builtins.js";
import { memberStops } from "./member-search.js";
import { thisValue, throughObject, throughThis } from "./members.js";

/** One use of a name, with all that is needed to try it on any level of the search. */
export interface Reference {
  readonly name: string;
  readonly usage: Usage;
  readonly templateArguments: readonly Meaning[] | undefined;
  /** What stands before the dot. */
  readonly holder?: Meaning | undefined;
  /** The holder as the first argument, where UFCS is possible. */
  readonly ufcs?: Call | undefined;
  /** Where a plain name is looked up from. */
  readonly scope: Scope;
}

export interface Resolved {
  readonly lookup: Lookup;
  /** What the name stands for, with its template arguments, before any call. */
  readonly meaning: Meaning;
  readonly applied: Applied;
  readonly builtin?: boolean | undefined;
  /** A `with` statement has the name, and may not hide the local that has it too. */
  readonly isShadowing?: boolean | undefined;
}

function meaningAt(level: Level, reference: Reference, context: Context): Meaning {
  const { holder, phase, found } = level;
  const object = holder?.kind === "value" ? holder : holder?.kind === "instance" ? holder.receiver : undefined;
  const declared = meaningOfFound(found, phase === "opDispatch" ? "opDispatch" : reference.name);
  let meaning = object ? throughObject(declared, object) : throughThis(declared, context.scope);
  if (phase === "opDispatch") meaning = applyTemplateArguments(meaning, [stringValue(reference.name)], context);
  return reference.templateArguments ? applyTemplateArguments(meaning, reference.templateArguments, context) : meaning;
}

/** What the use would come to if the name were found at this level. */
export function applyAt(
  level: Level,
  reference: Reference,
  context: Context,
  thorough: boolean,
): Omit<Resolved, "lookup"> {
  const meaning = meaningAt(level, reference, context);
  const prefix = level.holder ? undefined : reference.ufcs;
  return { meaning, applied: apply(meaning, reference.usage, context, thorough, prefix) };
}

function agreesWithAlternatives(result: Meaning, lookup: Lookup, reference: Reference, context: Context): boolean {
  const keyOf = (meaning: Meaning): string =>
    meaning.kind === "value" && meaning.constant === undefined ? meaning.type.key : meaningKey(meaning);
  return lookup.alternatives.every((level) => {
    const other = applyAt(level, reference, contextIn(context.scope, { speculative: true }), false).applied.result;
    return other.kind === "failure" || keyOf(other) === keyOf(result);
  });
}

function lacksObject({ call, choice }: Applied): boolean {
  const method = choice?.status === "chosen" ? choice.left[0]?.symbol : undefined;
  return method !== undefined && !call?.receiver && needsThis(method);
}

function conclude(lookup: Lookup, reference: Reference, context: Context): Resolved {
  const { level, open, doubt } = lookup;
  const { name, usage } = reference;
  if (!level) {
    const result = open ?? failure(`${name} is not defined`);
    return { lookup, meaning: result, applied: { result, call: usage.kind === "call" ? usage.call : undefined } };
  }
  const unsure: Unknown | undefined = open ?? doubt;
  // What fails on a level that may be the wrong one does not show that the code fails.
  const inner = unsure && context.trial ? onTrial(context) : context;
  const { meaning, applied } = applyAt(level, reference, inner, context.recorder?.wants(name) ?? false);
  if (!unsure && context.trial && !context.typeOnly && level.holder?.kind === "type" && lacksObject(applied)) {
    return { lookup, meaning, applied: { ...applied, result: failure(`${name} needs an object`) } };
  }
  if (!unsure) return { lookup, meaning, applied };
  context.trial?.note(unsure);
  const isOpenMember = open && reference.holder && !level.holder;
  const stands =
    !isOpenMember && !isProblem(applied.result) && agreesWithAlternatives(applied.result, lookup, reference, context);
  return { lookup, meaning, applied: stands ? applied : { ...applied, result: unsure } };
}

/** An `opDispatch` takes a name only if it compiles for it. */
function dispatches(level: Level, reference: Reference, context: Context): boolean | Unknown {
  const attempt = onTrial(unrecorded(context));
  const usage: Usage = reference.usage.kind === "call" ? { ...reference.usage, discarded: false } : reference.usage;
  noted(applyAt(level, { ...reference, usage }, attempt, true).applied.result, attempt);
  return attempt.trial.compiles;
}

/** With parentheses, `a.max(b)` is a UFCS call although the type has such a property. */
function hasNoMethods(holder: Meaning): boolean {
  return (
    holder.kind === "value" && (holder.type.kind === "basic" || holder.type.kind === "null" || isArrayLike(holder.type))
  );
}

export function resolveMember(
  reference: Reference,
  holder: Meaning,
  context: Context,
  viewer: Scope | undefined,
): Resolved {
  const { name, usage, ufcs } = reference;
  const lookup = emptyLookup();
  for (const stop of memberStops(holder, name, viewer)) {
    if (stop.phase === "builtin") {
      if (lookup.level) break;
      if (usage.kind === "call" && ufcs && hasNoMethods(holder)) break;
      const isRun = context.execute && name === "init" && stop.meaning.kind === "value";
      const meaning = isRun ? rvalue(stop.meaning.type, initialConstant(stop.meaning.type)) : stop.meaning;
      return { lookup, meaning, applied: apply(meaning, usage, context, false), builtin: true };
    }
    const takes = stop.phase !== "opDispatch" || dispatches(stop, reference, context);
    if (takes === false) continue;
    const groups = takes === true ? stop.found.groups : stop.found.groups.map((group) => ({ ...group, doubt: takes }));
    if (absorb(lookup, takes === true ? stop : { ...stop, found: foundOf(groups) }))
      return conclude(lookup, reference, context);
  }
  if (ufcs) visitLevels(context.scope, name, true, (level) => absorb(lookup, level));
  return conclude(lookup, reference, context);
}

/** Inside a template its name means the eponymous member, but with arguments it means the template again. */
function lookUpTemplate(scope: Scope, name: string): Lookup {
  const lookup = lookUp(scope, name);
  const [symbol] = lookup.level?.found.groups[0]?.symbols ?? [];
  const owner = symbol?.scope.owner;
  if (!symbol || owner?.kind !== "instance" || owner.template.name !== name) return lookup;
  return symbol.kind === "alias" && symbol.role === "import" ? lookup : lookUp(owner.template.scope, name);
}

/** Only a member of an object may not; that of a type or a module does. */
function hidesLocal({ scope, found, holder }: Level, name: string): boolean {
  if (scope?.kind !== "with" || holder?.kind !== "value" || !scope.parent || !isSure(found)) return false;
  const hidden = lookUp(scope.parent, name).level;
  const [symbol] = hidden?.found.groups[0]?.symbols ?? [];
  return (
    symbol !== undefined &&
    hidden?.phase === "declarations" &&
    hidden.scope?.kind !== "with" &&
    symbol.scope.owner === scope.owner
  );
}

export function resolveName(reference: Reference, context: Context): Resolved {
  const { name, scope } = reference;
  const lookup = reference.templateArguments ? lookUpTemplate(scope, name) : lookUp(scope, name);
  if (lookup.level && hidesLocal(lookup.level, name)) {
    const result = failure(`${name} of the with statement hides a local`);
    const call = reference.usage.kind === "call" ? reference.usage.call : undefined;
    return { lookup, meaning: result, applied: { result, call }, isShadowing: true };
  }
  if (lookup.level) return conclude(lookup, reference, context);
  if (name === "__ctfe") {
    const result = rvalue(boolType, context.execute ? 1n : undefined);
    return { lookup, meaning: result, applied: { result }, builtin: true };
  }
  if (name.startsWith("__builtin_")) {
    const result = gccBuiltin(name, scope);
    return { lookup, meaning: result, applied: { result }, builtin: true };
  }
  const object = lookup.open ? undefined : thisValue(scope);
  return object && hasAliasThis(object)
    ? resolveMember(reference, object, context, scope)
    : conclude(lookup, reference, context);
}
