import { getOrAdd } from "../../collections.js";
import type { Declaration, TemplateParameter } from "../../syntax/ast/index.js";
import { inFull } from "../../syntax/sketch/lazy-declaration.js";
import { parameterScope } from "../bodies/parameter-scope.js";
import { expressionHolds } from "../compile-time/conditions.js";
import { boundSymbol } from "../declarations/aliases.js";
import type { Answers } from "../engine/answers.js";
import { query } from "../engine/query.js";
import { singleton } from "../lookup/declaration-index.js";
import { MemberTable } from "../lookup/member-table.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { findDeclared } from "../lookup/table-lookup.js";
import { contextIn } from "../model/context.js";
import type { EffectiveAttributes } from "../model/flags.js";
import { attributesWithFlags, Flag, qualifierFlags, safetyFlags } from "../model/flags.js";
import { type Meaning, overloadsOf } from "../model/meanings.js";
import { argumentList } from "../model/names.js";
import { asUnknown, circular, dependent, failure, type Truth } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { spelledNames } from "../model/spelled-names.js";
import { type DSymbol, type Instance, nextId, type TemplateSymbol } from "../model/symbols.js";
import { isGeneric, isVague, listKey } from "./argument-keys.js";
import { functionIn } from "./function-templates.js";

/** Declares the parameters that have arguments so far. */
export function bindParameters(
  scope: Scope,
  parameters: readonly TemplateParameter[],
  meanings: readonly (Meaning | undefined)[],
): Scope {
  for (const [position, { name, nameStart }] of parameters.entries()) {
    const meaning = meanings[position];
    if (meaning) scope.declare(boundSymbol(name, scope, nameStart, meaning));
  }
  return scope;
}

export function membersOfTemplate({ declaration, scope }: TemplateSymbol): readonly Declaration[] {
  return declaration.kind === "template" ? scope.file.members(declaration.body) : singleton(declaration);
}

function createTable(instance: Instance, parent: Scope, mixedIn: EffectiveAttributes | undefined): MemberTable {
  const { template, generic, vague } = instance;
  const { declaration, attributes } = template;

  const outer = parent.nest("parameters", {
    owner: instance,
    file: template.scope.file,
    mixin: template.scope.mixin,
    generic,
    vague,
    describe: generic ? undefined : mixedIn ? describeMixin : describeInstance,
  });
  const scope = bindParameters(outer, template.header.parameters, instance.arguments).nest("template");
  if (declaration.kind !== "template") {
    scope.table = new MemberTable(scope, singleton(declaration), attributes, undefined, declaration);
  } else {
    const flags = attributes.flags & (qualifierFlags | safetyFlags | Flag.static | Flag["@property"]);
    scope.table = new MemberTable(scope, membersOfTemplate(template), mixedIn ?? attributesWithFlags(flags));
  }
  return scope.table;
}

function describeInstance({ owner }: Scope): string {
  return owner.kind === "instance" ? `/${owner.template.name}${argumentList(owner.arguments, "qualified")}` : "";
}

function describeMixin(scope: Scope): string {
  const { owner, module } = scope.parent ?? scope;
  return `/${module.name}:${owner.kind === "instance" ? owner.template.name : owner.name}${describeInstance(scope)}`;
}

/** A mixin's instance lives in the scope that it is mixed into, under the attributes there; any other in that of its template. */
export class TemplateInstance implements Instance {
  readonly kind = "instance";
  readonly id = nextId();
  readonly arguments: readonly Meaning[];
  readonly generic: boolean;
  readonly vague: boolean;
  answers: Answers = undefined;
  private members: MemberTable | undefined = undefined;

  constructor(
    readonly template: TemplateSymbol,
    meanings: readonly Meaning[],
    readonly lvalues: readonly boolean[],
    private readonly parent: Scope,
    private readonly mixedIn?: EffectiveAttributes,
  ) {
    this.arguments = meanings;
    this.generic = meanings.some(isGeneric);
    this.vague = meanings.some(isVague);
  }

  table(): MemberTable {
    this.members ??= createTable(this, this.parent, this.mixedIn);
    return this.members;
  }
}

export const noLvalues: readonly boolean[] = [];

export function instanceOf(template: TemplateSymbol, meanings: readonly Meaning[], lvalues = noLvalues): Instance {
  const key = lvalues.length > 0 ? `${listKey(meanings)}/${lvalues.map(Number).join("")}` : listKey(meanings);
  template.instances ??= new Map();
  return getOrAdd(template.instances, key, () => new TemplateInstance(template, meanings, lvalues, template.scope));
}

/** The instance with every argument unknown, which shows what holds for all. */
export const genericInstance: (template: TemplateSymbol) => Instance = query(createGeneric);

const anyArguments: Meaning = { ...dependent, mayBeSequence: true };

function createGeneric(template: TemplateSymbol): Instance {
  const { declaration, header, scope } = template;
  const isMixin = declaration.kind === "template" && declaration.isMixin;
  const parent = isMixin ? scope.nest("parameters", { generic: true }) : scope;
  if (isMixin) parent.open = dependent;
  return new TemplateInstance(
    template,
    header.parameters.map(({ kind }) => (kind === "sequence" ? anyArguments : dependent)),
    noLvalues,
    parent,
  );
}

function evaluateConstraint(instance: Instance): Truth {
  const { header, declaration } = instance.template;
  const { scope } = instance.table();
  const symbol = declaration.kind === "function" ? functionIn(instance, declaration) : undefined;
  const seen = symbol ? parameterScope(symbol) : (scope.parent ?? scope);
  return !header.constraint || expressionHolds(header.constraint, contextIn(seen, { speculative: true }), true);
}

// The compiler rejects a candidate whose constraint needs that very candidate.
const constraints = query(evaluateConstraint, { onCycle: () => false });

export function constraintHolds(instance: Instance): Truth {
  return !instance.template.header.constraint || constraints(instance);
}

const assertions = query(
  (instance: Instance): Truth => {
    const table = instance.table();
    let result: Truth = true;
    table.collect(
      (index) => index.staticAsserts,
      ({ entry, table: { scope }, doubt }) => {
        const [condition] = entry.declaration.arguments;
        if (condition && !doubt && expressionHolds(condition, contextIn(scope, { speculative: true })) === false)
          result = false;
      },
    );
    return result;
  },
  { onCycle: () => true },
);

/** It names its template again, under a condition that we cannot evaluate and that would have ended the recursion. */
function mayRecurForEver({ kind, doubt, declaration, name }: DSymbol): boolean {
  if (!doubt || !declaration || (kind !== "alias" && kind !== "variable")) return false;
  return spelledNames(inFull(declaration)).has(name);
}

function eponymousMeaning(instance: Instance): Meaning {
  const { name, declaration } = instance.template;
  const literal = !name && declaration.kind === "function" ? functionIn(instance, declaration) : undefined;
  if (literal) return overloadsOf(literal);
  const found = findDeclared(instance.table(), name);
  if (!found.groups.length) return found.open ?? { kind: "instance", instance };
  const endless = found.groups[0]?.symbols.find(mayRecurForEver)?.doubt;
  if (endless) return endless;
  const meaning = meaningOfFound(found, name);
  const isDoubtful = found.groups.every(({ symbols }) => symbols.every(({ doubt }) => doubt));
  const doubt =
    isDoubtful && meaning.kind !== "overloads" && meaning.kind !== "type"
      ? found.groups[0]?.symbols[0]?.doubt
      : undefined;
  if (meaning === circular || !doubt || meaning.kind !== "value")
    return meaning.kind === "failure" && isDoubtful ? asUnknown(meaning) : meaning;
  return found.groups[0]?.symbols.length === 1 ? doubt : meaning;
}

const meanings = query(eponymousMeaning, { onCycle: () => circular });

/** What `name!arguments` stands for: the member with the template's own name, if there is one. */
export function meaningOfInstance(instance: Instance, checked: boolean): Meaning {
  if (checked && assertions(instance) === false) return failure(`a static assert in ${instance.template.name} fails`);
  return meanings(instance);
}
