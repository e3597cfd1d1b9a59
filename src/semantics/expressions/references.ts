import type { Expression, MemberExpression, NameExpression, Span, TraitsExpression } from "../../syntax/ast/index.js";
import type { Resolution } from "../bindings.js";
import { heldBy, nameIn } from "../compile-time/traits/members.js";
import { type Lookup, nearbySymbol } from "../lookup/scope-lookup.js";
import { meaningOfSymbol } from "../lookup/symbol-meanings.js";
import type { Context } from "../model/context.js";
import { contextIn, executing } from "../model/context.js";
import type { Meaning } from "../model/meanings.js";
import { failure, isProblem } from "../model/problems.js";
import { moduleScopeOf, type Scope } from "../model/scope.js";
import type { SymbolGroup } from "../model/symbols.js";
import { recordDefaults } from "../operations/default-arguments.js";
import { recordArguments, recordConversion } from "../operations/transfers.js";
import type { Applied, Usage } from "./application.js";
import { callWith } from "./call-arguments.js";
import { evaluate, evaluateSymbolic, onlyItemOf } from "./evaluate.js";
import { throughThis } from "./members.js";
import type { Reference, Resolved } from "./resolution.js";
import { resolveMember, resolveName } from "./resolution.js";
import { evaluateInstanceArguments } from "./template-arguments.js";

const describesSymbol = new Set(["stringof", "mangleof"]);

function referenceTo(expression: NameExpression | MemberExpression, usage: Usage, context: Context): Reference {
  const name = expression.name === "__ctor" ? "this" : expression.name;
  const templateArguments =
    expression.templateArguments && evaluateInstanceArguments(expression.templateArguments, context);
  if (expression.kind === "name") {
    return {
      name,
      usage,
      templateArguments,
      holder: undefined,
      ufcs: undefined,
      scope: expression.leadingDot ? moduleScopeOf(context.scope) : context.scope,
    };
  }
  const { object } = expression;
  const holder = (describesSymbol.has(name) ? evaluateSymbolic : evaluate)(object, context);
  const isArgument =
    holder.kind === "value" ||
    holder.kind === "lambda" ||
    isProblem(holder) ||
    (holder.kind === "sequence" && holder.items.every(({ kind }) => kind === "value"));
  // In `a.f` the receiver is one argument even if we do not know it; a sequence there is too rare to pay for.
  const ufcs = isArgument
    ? { arguments: callWith(object, holder, contextIn(context.scope)).arguments, uncounted: undefined }
    : undefined;
  return { name, usage, templateArguments, holder, ufcs, scope: context.scope };
}

function formOf(
  expression: NameExpression | MemberExpression,
  { ufcs }: Reference,
  { level }: Lookup,
): Resolution["form"] {
  if (expression.kind === "name") return expression.leadingDot ? "qualified" : "plain";
  if (!ufcs) return "qualified";
  return level && !level.holder ? "ufcs" : "member";
}

/** The short way for a variable or a type close by, whose use is not recorded. */
function plainMeaning(
  { name, leadingDot, templateArguments }: NameExpression,
  { scope, recorder }: Context,
): Meaning | undefined {
  const symbol = leadingDot || templateArguments || recorder?.wantsLocals ? undefined : nearbySymbol(scope, name);
  const meaning = symbol && meaningOfSymbol(symbol);
  return meaning?.kind === "overloads" ? undefined : meaning && throughThis(meaning, scope);
}

/** The calls that bring the arguments to the function, and the receiver to the member. */
function recordOperands(
  expression: NameExpression | MemberExpression,
  { holder }: Reference,
  resolved: Resolved,
  context: Context,
): void {
  recordArguments(resolved.applied, context);
  recordDefaults(resolved.applied, { offset: expression.nameStart, span: expression }, context);
  const { level } = resolved.lookup;
  const owner = level?.phase === "alias-this" && level.holder?.kind === "value" ? level.holder.type : undefined;
  if (owner && holder?.kind === "value" && expression.kind === "member")
    recordConversion(
      holder,
      expression.object,
      context,
      ({ type }) => (type.kind === "pointer" ? type.element : type).key === owner.key,
    );
}

/** What names a declaration: `a`, `a.b` or `__traits(getMember, a, "b")`. */
type Naming = NameExpression | MemberExpression | TraitsExpression;

export function isReference(expression: Expression): expression is Naming {
  const { kind } = expression;
  return kind === "name" || kind === "member" || (kind === "traits" && expression.trait === "getMember");
}

function asSingle(meaning: Meaning): Meaning {
  return onlyItemOf(meaning) ?? meaning;
}

/** Unlike a dot, the trait sees private members and does not try UFCS. */
function useMemberTrait(expression: TraitsExpression, usage: Usage, context: Context, whole: Span): Applied {
  const { scope, recorder } = context;
  const [object, written] =
    expression.arguments.length === 2
      ? expression.arguments.map((each, at) =>
          asSingle(at ? evaluate(each, executing(context)) : evaluateSymbolic(each, context)),
        )
      : evaluateInstanceArguments(expression.arguments, context);
  const [holder, name] = [object && heldBy(object, context), nameIn(written)];
  if (typeof name !== "string" || !holder) {
    const result = typeof name === "string" ? failure("a type is needed") : name;
    if (result.kind === "unknown") recorder?.unexpanded(expression, scope);
    return { result };
  }
  if (holder.kind === "failure") return { result: holder };
  const reference = { name, usage, templateArguments: undefined, holder, scope };
  const resolved = resolveMember(reference, holder, context, undefined);
  const { applied } = resolved;
  const form = holder.kind === "value" ? "member" : "qualified";
  if (recorder?.wants(name))
    recorder.record(resolved, { reference, scope, offset: expression.start, span: whole, form });
  recordArguments(applied, context);
  return applied;
}

/** Looks a name up, uses what it finds, and records the site. `whole` is the call around it, if any. */
export function useReference(expression: Naming, usage: Usage, context: Context, whole: Span = expression): Applied {
  if (expression.kind === "traits") return useMemberTrait(expression, usage, context, whole);
  const plain = expression.kind === "name" && usage.kind !== "call" ? plainMeaning(expression, context) : undefined;
  if (plain) return { result: plain };
  const reference = referenceTo(expression, usage, context);
  const { holder } = reference;
  const failed =
    context.trial &&
    (holder?.kind === "failure" ? holder : reference.templateArguments?.find(({ kind }) => kind === "failure"));
  if (failed) return { result: failed };
  const resolved = holder ? resolveMember(reference, holder, context, context.scope) : resolveName(reference, context);
  const { lookup, applied } = resolved;
  const { recorder, scope } = context;
  const writtenName = reference.name === expression.name ? undefined : expression.name;
  if (recorder) recordOperands(expression, reference, resolved, context);
  if (recorder?.wants(reference.name) || (applied.implicit && recorder?.wants(applied.implicit.name)))
    recorder.record(resolved, {
      reference,
      writtenName,
      scope,
      offset: expression.nameStart,
      span: whole,
      form: formOf(expression, reference, lookup),
    });
  return applied;
}

/** The symbols that an alias's target names directly. */
export function groupsNamedBy(expression: Expression, scope: Scope): readonly SymbolGroup[] {
  if (expression.kind !== "name" && expression.kind !== "member") return [];
  if (expression.templateArguments) return [];
  const context = contextIn(scope, { speculative: true });
  const reference = referenceTo(expression, { kind: "symbol" }, context);
  const { lookup } = reference.holder
    ? resolveMember({ ...reference, ufcs: undefined }, reference.holder, context, scope)
    : resolveName(reference, context);
  return lookup.level?.found.groups ?? [];
}
