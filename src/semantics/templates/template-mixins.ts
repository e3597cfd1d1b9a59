import type { Expression, TemplateMixinDeclaration } from "../../syntax/ast/index.js";
import { queryByName } from "../engine/query.js";
import { evaluateSymbolic } from "../expressions/evaluate.js";
import { evaluateInstanceArguments } from "../expressions/template-arguments.js";
import { evaluationLimits } from "../limits.js";
import type { Entry } from "../lookup/declaration-index.js";
import type { MemberTable } from "../lookup/member-table.js";
import { contextIn } from "../model/context.js";
import type { EffectiveAttributes } from "../model/flags.js";
import type { Meaning } from "../model/meanings.js";
import { stringValue } from "../model/meanings.js";
import { circular, dependent, isProblem, type Problem, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { Instance } from "../model/symbols.js";
import { chooseInstance } from "./explicit-instances.js";
import { TemplateInstance } from "./instances.js";

function enclosingInstances(scope: Scope): Instance[] {
  const instances: Instance[] = [];
  for (let inner: Scope | undefined = scope; inner; inner = inner.parent) {
    if (inner.kind === "template" && inner.owner.kind === "instance") instances.push(inner.owner);
  }
  return instances;
}

const tooDeep = unknown("template mixins are nested too deeply");

/** A default of `__MODULE__` is the module that mixes the template in. */
function withCallersModule(
  { template, arguments: given }: Instance,
  written: number,
  { module }: Scope,
): readonly Meaning[] {
  return given.map((meaning, at) => {
    const fallback = at < written ? undefined : template.header.parameters[at]?.defaultValue;
    return fallback?.kind === "keyword" && fallback.keyword === "__MODULE__" ? stringValue(module.name) : meaning;
  });
}

function mixIn(target: Expression, scope: Scope, attributes: EffectiveAttributes): Instance | Problem {
  const enclosing = enclosingInstances(scope);
  if (enclosing.length > evaluationLimits.nestedMixins) return tooDeep;
  const isNamed = target.kind === "name" || target.kind === "member";
  const named = evaluateSymbolic(isNamed ? { ...target, templateArguments: undefined } : target, contextIn(scope));
  if (named.kind !== "overloads") return isProblem(named) ? named : unknown("a mixin does not name a template");
  const templateArguments = evaluateInstanceArguments((isNamed && target.templateArguments) || [], contextIn(scope));
  // An argument whose own type is being looked up through this scope will be known the next time.
  if (templateArguments.some((argument) => argument.kind === "unknown" && argument.reason === circular.reason))
    return circular;
  const sets = named.sets.map((set) => set.map((overload) => ({ ...overload, templateArguments })));
  const chosen = chooseInstance({ ...named, sets }, false);
  if (isProblem(chosen)) return chosen;
  // With unknown arguments, nothing would end a recursion.
  if (chosen.vague && enclosing.some(({ template }) => template === chosen.template)) return dependent;
  return new TemplateInstance(
    chosen.template,
    withCallersModule(chosen, templateArguments.length, scope),
    [],
    scope,
    attributes,
  );
}

const mixins = queryByName(
  (table: MemberTable, { target }: TemplateMixinDeclaration, entry: Entry): Instance | Problem | undefined =>
    mixIn(target, table.scope, table.attributesOf(entry)),
  { onCycle: () => undefined, keeps: true },
);

/** Undefined while the mixin's own name and arguments are being looked up. */
export function mixedInInstance(
  entry: Entry<TemplateMixinDeclaration>,
  table: MemberTable,
): Instance | Problem | undefined {
  return mixins(table, entry.declaration, entry);
}
