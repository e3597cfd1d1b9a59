import type { Candidate, SearchStep } from "../bindings.js";
import { hasAliasThis, Link } from "../expressions/alias-this.js";
import { memberStops } from "../expressions/member-search.js";
import { thisValue } from "../expressions/members.js";
import type { Reference } from "../expressions/resolution.js";
import { applyAt } from "../expressions/resolution.js";
import { foundOf, notFound, reachedThrough } from "../lookup/found.js";
import { findMember, hiddenMembers } from "../lookup/member-lookup.js";
import { type Level, visitLevels } from "../lookup/scope-lookup.js";
import { findInMixins } from "../lookup/table-lookup.js";
import { visibleFrom } from "../lookup/visibility.js";
import { contextIn } from "../model/context.js";
import type { Meaning } from "../model/meanings.js";
import { meaningName, qualifiedName } from "../model/names.js";
import type { Scope } from "../model/scope.js";
import type { DSymbol, SymbolGroup } from "../model/symbols.js";
import type { Way } from "../operations/ways.js";
import { levelOf, referenceOf, waysBy } from "../operations/ways.js";
import { attemptsOf } from "../overloads/choose.js";
import type { Implied, Use } from "./recorder.js";
import { outcomeOf, targetsOfAttempt } from "./resolutions.js";
import { leavesOf, targetsOf } from "./targets.js";
import { judgeAttempt, judgeLevel } from "./verdicts.js";

function kindOfScope(scope: Scope | undefined): SearchStep["scope"] {
  if (!scope || scope.kind === "with") return scope ? "with" : "aggregate";
  const { kind } = scope.owner;
  return kind === "instance" ? "template" : kind === "enum" ? "aggregate" : kind;
}

function describe({ scope, holder }: Level): string {
  if (!scope || scope.kind === "with") {
    const subject = holder?.kind === "value" ? ({ kind: "type", type: holder.type } as const) : holder;
    return `${scope ? "with " : ""}${subject ? meaningName(subject, "qualified") : "?"}`;
  }
  const { owner } = scope;
  return `${owner.kind === "aggregate" ? owner.declaration.keyword : kindOfScope(scope)} ${qualifiedName(owner)}`;
}

/** A level, and behind it the mixed-in and inherited members that its own hide. */
function withHidden(level: Level, name: string, viewer: Scope): Level[] {
  const { scope, holder, phase } = level;
  const held = holder?.kind === "value" || holder?.kind === "type" ? holder.type : undefined;
  const type = held?.kind === "pointer" ? held.element : held;
  const searched = scope?.kind === "aggregate" && scope.owner.kind === "aggregate" ? scope.owner : undefined;
  const aggregate = type?.kind === "aggregate" ? type.symbol : searched;
  if (!level.found.groups.length || phase === "imports" || phase === "opDispatch") return [level];
  const hidden = aggregate ? hiddenMembers(aggregate, name) : scope?.table ? [findInMixins(scope.table, name)] : [];
  const isNew = (group: SymbolGroup): boolean =>
    !level.found.groups.some(({ symbols }) => symbols[0] === group.symbols[0]);
  const hop = level.found.groups[0]?.route.find(({ kind }) => kind === "with" || kind === "alias-this");
  const behind = hidden.map((found) => reachedThrough(visibleFrom(foundOf(found.groups.filter(isNew)), viewer), hop));
  return [level, ...behind.filter(({ groups }) => groups.length).map((found) => ({ ...level, found }))];
}

/** A place that is searched, and the use as it is tried there. */
interface Stop {
  readonly level: Level;
  readonly reference: Reference;
}

function stopsOfOperation({ ways, taken }: Implied, { scope, lookup, reference }: Use): Stop[] {
  const stopOf = (way: Way): Stop => {
    const level = levelOf(way);
    return { level, reference: referenceOf(way, level, scope) };
  };
  const stops = [...(ways?.() ?? []), ...(taken ? [taken] : [])].map(stopOf);
  if (lookup.level) stops.push({ level: lookup.level, reference });
  const isRepeat = ({ level }: Stop, at: number): boolean =>
    level.found.groups.length > 0 && stops.findIndex((other) => firstOf(other.level) === firstOf(level)) < at;
  return stops.filter((stop, at) => !isRepeat(stop, at));
}

function stopsOfName({ reference, scope, lookup }: Use): Stop[] {
  const { name, holder, ufcs } = reference;
  const levels: Level[] = [];
  const addMembers = (object: Meaning): void => {
    for (const stop of memberStops(object, name, scope, true)) if (stop.phase !== "builtin") levels.push(stop);
  };
  if (name === "this") return lookup.level ? [{ level: lookup.level, reference }] : [];
  if (holder) addMembers(holder);
  if (!holder || ufcs)
    visitLevels(reference.scope, name, holder !== undefined, (level) => levels.push(level) < 0, true);
  // In a method, what `alias this` offers comes after everything else.
  const object = holder ? undefined : thisValue(reference.scope);
  const searched = levels.length;
  if (object && hasAliasThis(object)) addMembers(object);
  return levels.filter(({ phase }, at) => at < searched || phase !== "members").map((level) => ({ level, reference }));
}

function allStops(use: Use): Stop[] {
  return (use.implied?.ways ? stopsOfOperation(use.implied, use) : stopsOfName(use)).flatMap(({ level, reference }) =>
    withHidden(level, reference.name, use.scope).map((each) => ({ level: each, reference })),
  );
}

function firstOf(level: Level | undefined): DSymbol | undefined {
  return level?.found.groups[0]?.symbols[0];
}

/** A block's declarations each have a scope of their own, which a reader sees as one. */
function withoutEmptyRepeats(steps: readonly SearchStep[]): SearchStep[] {
  const key = ({ phase, description }: SearchStep): string => `${phase} ${description}`;
  const filled = new Set(steps.filter(({ candidates }) => candidates.length).map(key));
  return steps.filter((step) => step.candidates.length || (!filled.has(key(step)) && filled.add(key(step))));
}

/** The constructors or `opCall` overloads that the name led to. */
function implicitStep({ applied: { implicit, choice } }: Use, route: Candidate["route"]): SearchStep[] {
  if (!implicit || !choice) return [];
  const { receiver, name } = implicit;
  const leaves = receiver ? leavesOf(findMember(receiver, name, undefined).groups) : [];
  const candidates = attemptsOf(choice).flatMap((attempt) =>
    targetsOfAttempt(attempt).map((target) => {
      const own = leaves.find(({ symbol }) => symbol === attempt.overload.symbol)?.route ?? [];
      return { target, route: [...route, ...own], ...judgeAttempt(attempt, choice) };
    }),
  );
  return [
    {
      phase: "members",
      scope: "aggregate",
      description: describe({ phase: "members", found: notFound, holder: receiver }),
      candidates,
    },
  ];
}

/** A struct's constructors put its static `opCall` out of reach. */
function displacedStep({ applied: { implicit, call }, scope }: Use): SearchStep[] {
  const holder = implicit?.name === "this" && call && !call.allocating ? implicit.receiver : undefined;
  return (holder && call ? waysBy(new Link(holder), "opCall", call.arguments) : []).flatMap((way) => {
    const level = levelOf(way);
    if (!level.found.groups.length) return [];
    const tried = applyAt(level, referenceOf(way, level, scope), contextIn(scope, { speculative: true }), true);
    const candidates = judgeLevel(leavesOf(level.found.groups), tried).map(
      (each): Candidate => ({ ...each, verdict: "hidden", reason: "the struct has a constructor" }),
    );
    return [{ phase: "members", scope: "aggregate", description: describe(level), candidates }];
  });
}

/** A member on another of an operation's ways than the one that is taken. */
function passedOver(candidate: Candidate, isLater: boolean, isBeside: boolean, { operation }: Implied): Candidate {
  if (candidate.viable === false) return candidate;
  const isRival = isBeside && (operation === "binary" || operation === "equality" || operation === "ordering");
  if (isRival) return { ...candidate, verdict: "worse", reason: "the other operand's method matches better" };
  if (isLater) return { ...candidate, verdict: "hidden", reason: "the language tries another way first" };
  return { ...candidate, verdict: "worse", reason: "it only leads to what serves the operation" };
}

/** The whole search for a site's name, going on past the winner to all that it hides. */
export function searchSteps(use: Use): readonly SearchStep[] {
  const { scope, lookup } = use;
  const implied = use.implied?.ways ? use.implied : undefined;
  scope.module.program.renewAllowance();
  const isUndecided = outcomeOf(use).status === "undecided" && (lookup.open ?? lookup.doubt);
  let isPast = Boolean(use.builtin && !implied);
  const steps = allStops(use).flatMap(({ level, reference }): SearchStep[] => {
    const { found, phase } = level;
    const isWinner =
      !isPast &&
      found.groups.length > 0 &&
      firstOf(level) === firstOf(lookup.level) &&
      (implied !== undefined || phase === lookup.level?.phase);
    const isAlternative = isUndecided && lookup.alternatives.some((other) => firstOf(other) === firstOf(level));
    let candidates = found.groups.length
      ? judgeLevel(
          leavesOf(found.groups),
          isWinner ? use : applyAt(level, reference, contextIn(scope, { speculative: true }), true),
        )
      : [];
    if (implied && !isWinner)
      candidates = candidates.map((each) => passedOver(each, isPast, phase === lookup.level?.phase, implied));
    else if (isPast && !isAlternative)
      candidates = candidates.map((each) => ({ ...each, verdict: "hidden", reason: "an earlier step has the name" }));
    else if (!isWinner && !isPast)
      candidates = candidates.map((each) => ({
        ...each,
        verdict: "mismatch",
        viable: false,
        reason: "it does not compile for this name",
      }));
    else if (isUndecided)
      candidates = candidates.map((each) =>
        each.verdict === "chosen" ? { ...each, verdict: "unknown", reason: isUndecided.reason } : each,
      );
    const invisible = leavesOf(found.invisible ?? []).flatMap(({ symbol, route }) =>
      targetsOf(symbol).map(
        (target): Candidate => ({
          target,
          route,
          verdict: "invisible",
          viable: undefined,
          reason: "it is not visible from here",
        }),
      ),
    );
    isPast ||= isWinner;
    const step = {
      phase,
      scope: kindOfScope(level.scope),
      description: describe(level),
      candidates: [...candidates, ...invisible],
    };
    return isWinner ? [step, ...implicitStep(use, candidates[0]?.route ?? []), ...displacedStep(use)] : [step];
  });
  return withoutEmptyRepeats(steps);
}
