import type { FunctionDeclaration } from "../../syntax/ast/index.js";
import { query, queryByName } from "../engine/query.js";
import { indexOf } from "../lookup/declaration-index.js";
import type { Context } from "../model/context.js";
import { merged, noItems } from "../model/lists.js";
import { type Meaning, type Overload, type Overloads, overloadsOf, withReceiver } from "../model/meanings.js";
import { failure, isProblem, type Problem, type Unknown, unknown } from "../model/problems.js";
import type { Instance, TemplateSymbol } from "../model/symbols.js";
import { noteInstance } from "../sites/witness.js";
import { listKey } from "./argument-keys.js";
import { instanceBehind } from "./deduction.js";
import { constraintHolds, instanceOf, meaningOfInstance, membersOfTemplate } from "./instances.js";
import { compareTemplates } from "./ordering.js";
import { matchParameters } from "./parameter-matching.js";

/** The functions from whose parameters a call can deduce the template's arguments. */
export const eponymousFunctions: (template: TemplateSymbol) => readonly FunctionDeclaration[] = query((template) => {
  const { declaration, name, scope } = template;
  if (declaration.kind !== "template") return declaration.kind === "function" ? [declaration] : [];
  const entries = indexOf(membersOfTemplate(template), scope.file).named.get(name) ?? [];
  const functions = entries.flatMap(({ declaration: member, guard }) =>
    member.kind === "function" && !member.template && !guard ? [member] : [],
  );
  return functions.length === entries.length ? functions : [];
});

export interface TemplateMatch {
  readonly kind: "match";
  readonly instance: Instance;
  readonly level: number;
  readonly doubt: Unknown | undefined;
}

function matchAnew(template: TemplateSymbol, written: readonly Meaning[]): TemplateMatch | Problem {
  const match = matchParameters(template.header.parameters, template.scope, written);
  const meanings = match.complete();
  if (!meanings) return match.failure ?? failure("the template arguments do not fit");
  return { kind: "match", instance: instanceOf(template, meanings), level: match.level, doubt: match.doubt };
}

const matchesByKey = queryByName((template: TemplateSymbol, _key: string, written: readonly Meaning[]) =>
  matchAnew(template, written),
);

/** Matches written arguments alone, leaving the constraint to the caller. */
export function matchTemplate(template: TemplateSymbol, written: readonly Meaning[]): TemplateMatch | Problem {
  const areTypes = written.every((meaning) => meaning.kind === "type" && !meaning.type.vague);
  return areTypes ? matchesByKey(template, listKey(written), written) : matchAnew(template, written);
}

function beats(first: TemplateMatch, second: TemplateMatch): boolean {
  if (first.level !== second.level) return first.level > second.level;
  const order = compareTemplates(first.instance.template, second.instance.template);
  return typeof order === "number" && order > 0;
}

function meetingConstraints(matches: readonly TemplateMatch[]): TemplateMatch[] {
  const left: TemplateMatch[] = [];
  for (const match of matches) {
    const holds = constraintHolds(match.instance);
    if (holds) left.push(holds === true || match.doubt ? match : { ...match, doubt: holds });
  }
  return left;
}

/** Chooses among the templates of one name. Unless `thorough`, the only one that fits needs no constraint. */
export function chooseInstance(overloads: Overloads, thorough: boolean): Instance | Problem {
  let matches: TemplateMatch[] = [];
  for (const { symbol, templateArguments, doubt } of merged(overloads.sets)) {
    const match = symbol.kind === "template" ? matchTemplate(symbol, templateArguments ?? noItems()) : undefined;
    if (match?.kind === "match") matches.push(doubt ? { ...match, doubt } : match);
  }
  if (thorough || matches.length > 1) matches = meetingConstraints(matches);
  const only = matches[0];
  if (only && matches.length === 1) return (thorough && only.doubt) || only.instance;
  const left = matches.filter(
    (match) => !matches.some((rival) => rival !== match && !rival.doubt && beats(rival, match)),
  );
  const [first] = left;
  if (!first) return overloads.open ?? failure(`no template ${overloads.name} takes these arguments`);
  const doubt = left.find((match) => match.doubt)?.doubt;
  if (left.every(({ instance }) => instance === first.instance)) return (thorough && doubt) || first.instance;
  return doubt ?? unknown(`several templates ${overloads.name} take these arguments`);
}

function instantiate(overloads: Overloads, context: Context | undefined): Meaning {
  const checked = context?.trial !== undefined;
  const instance = chooseInstance(overloads, checked);
  if (isProblem(instance)) return instance;
  noteInstance(instance, context);
  const meaning = meaningOfInstance(instance, checked);
  const { receiver } = overloads;
  if (!receiver) return meaning;
  if (meaning.kind === "overloads") return withReceiver(meaning, receiver);
  return meaning.kind === "instance" ? { kind: "instance", instance: meaning.instance, receiver } : meaning;
}

/** Instantiates a function template that was waiting for a call, where none is coming. */
export function instantiatePending(meaning: Meaning, context?: Context): Meaning {
  const isPending =
    meaning.kind === "overloads" && meaning.sets.some((set) => set.some((each) => each.templateArguments));
  return isPending ? instantiate(meaning, context) : meaning;
}

function asTemplates(meaning: Meaning): Overloads | undefined {
  if (meaning.kind === "lambda") return overloadsOf(meaning.symbol);
  if (meaning.kind === "overloads") return meaning;
  const instance = instanceBehind(meaning);
  return instance && overloadsOf(instance.template);
}

/** `meaning!written`. A function template waits, as a call may deduce more arguments. */
export function applyTemplateArguments(meaning: Meaning, written: readonly Meaning[], context: Context): Meaning {
  if (isProblem(meaning)) return meaning;
  const overloads = asTemplates(instantiatePending(meaning, context));
  if (!overloads) return failure("it is not a template");
  const sets = overloads.sets.map((set) =>
    set.map((overload): Overload => ({ symbol: overload.symbol, templateArguments: written, doubt: overload.doubt })),
  );
  const { name, open, receiver } = overloads;
  const pending: Overloads = { kind: "overloads", name, sets, open, receiver };
  const waits = sets.some((set) =>
    set.some(({ symbol }) => symbol.kind === "function" || eponymousFunctions(symbol).length),
  );
  return waits ? pending : instantiate(pending, context);
}
