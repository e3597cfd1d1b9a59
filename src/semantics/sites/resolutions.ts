import type { Resolution, Target } from "../bindings.js";
import { builtInTarget } from "../built-in-target.js";
import { symbolBehind } from "../compile-time/traits/symbols.js";
import { query } from "../engine/query.js";
import { inThisWorld } from "../engine/world.js";
import type { Resolved } from "../expressions/resolution.js";
import { applyAt } from "../expressions/resolution.js";
import type { Level } from "../lookup/scope-lookup.js";
import { contextIn } from "../model/context.js";
import { merged } from "../model/lists.js";
import type { Meaning } from "../model/meanings.js";
import { typeName } from "../model/names.js";
import { isProblem, type Unknown, unknown } from "../model/problems.js";
import type { Attempt } from "../overloads/attempts.js";
import type { Choice } from "../overloads/choose.js";
import { attemptsOf } from "../overloads/choose.js";
import { callDetailsOf } from "./call-details.js";
import { isProbe } from "./probes.js";
import type { Use } from "./recorder.js";
import { searchSteps } from "./search-steps.js";
import { distinctTargets, leavesOf, targetOf, targetsOf } from "./targets.js";

type Outcome = Pick<Resolution, "status" | "targets" | "open" | "failure"> & { readonly doubt: Unknown | undefined };

function outcome(status: Outcome["status"], targets: readonly Target[], rest: Partial<Outcome> = {}): Outcome {
  return { status, targets: distinctTargets(targets), open: false, failure: undefined, doubt: undefined, ...rest };
}

export function targetsOfAttempt(attempt: Attempt): Target[] {
  const symbol = attempt.kind === "match" ? (attempt.symbol ?? symbolBehind(attempt.callee)) : undefined;
  if (symbol) return [targetOf(symbol)];
  const all = targetsOf(attempt.overload.symbol);
  const tried = attempt.kind === "failure" ? all.filter(({ offset }) => offset === attempt.offset) : [];
  return tried.length ? tried : all;
}

function outcomeOfChoice(choice: Choice): Outcome {
  const { status, left, doubt, open } = choice;
  if (status === "mismatch")
    return outcome("failed", attemptsOf(choice).flatMap(targetsOfAttempt), { failure: "mismatch" });
  const targets = distinctTargets(left.flatMap(targetsOfAttempt));
  if (status === "ambiguous") return outcome("failed", targets, { failure: "ambiguous" });
  const isOpen = open !== undefined || left.some(({ callee }) => callee && isProblem(callee));
  return outcome(targets.length === 1 && !isOpen ? "resolved" : "undecided", targets, { open: isOpen, doubt });
}

function namedTargets(meaning: Meaning, level: Level, isCall: boolean): Outcome {
  const leaves = leavesOf(level.found.groups).map(({ symbol }) => symbol);
  const [first] = leaves;
  const isInstance = leaves.some(({ kind }) => kind === "template") || (isCall && first?.kind === "alias");
  const behind = isInstance && meaning.kind !== "overloads" ? symbolBehind(meaning) : undefined;
  if (behind && (isCall || leaves.some(({ name }) => name === behind.name)))
    return outcome("resolved", [targetOf(behind)]);
  const meant =
    meaning.kind === "overloads" && first?.kind !== "alias" ? merged(meaning.sets).map(({ symbol }) => symbol) : leaves;
  // Unless it is called, a template is itself the target, whatever its instance stands for.
  const symbols = isCall || meant.every(({ name }) => name === first?.name) || !isInstance ? meant : leaves;
  const targets = distinctTargets(symbols.flatMap(targetsOf));
  const doubt = meaning.kind === "unknown" ? meaning : undefined;
  if (meaning.kind === "failure" && level.found.groups.length > 1)
    return outcome("failed", targets, { failure: "ambiguous" });
  if (meaning.kind === "failure" && isInstance) return outcome("failed", targets, { failure: "mismatch" });
  const open =
    isProblem(meaning) &&
    leaves.some(
      (leaf) => (leaf.kind === "alias" && (isCall || leaf.role === "import")) || (leaf.kind === "template" && isCall),
    );
  return outcome(targets.length === 1 && !open ? "resolved" : "undecided", targets, {
    open,
    doubt: doubt ?? (targets.length > 1 ? severalMeant : undefined),
  });
}

const severalMeant = unknown("it names several declarations");

function outcomeAt(level: Level, { meaning, applied }: Omit<Resolved, "lookup">): Outcome {
  const { choice, call, result } = applied;
  if (choice) return outcomeOfChoice(choice);
  if (applied.address) {
    const { symbols, doubt } = applied.address.left();
    return outcome(doubt ? "undecided" : "resolved", symbols.map(targetOf), { doubt });
  }
  const named = namedTargets(meaning, level, call !== undefined);
  const isUncallable = call && result.kind === "failure" && !isProblem(meaning) && named.status === "resolved";
  return isUncallable ? { ...named, status: "failed", failure: "mismatch" } : named;
}

function computeOutcome(use: Use): Outcome {
  const { lookup, reference, scope, builtin } = use;
  const { level, open, doubt, alternatives } = lookup;
  if (builtin) return outcome("builtin", [builtInTarget(scope.file, use.offset)]);
  if (!level)
    return open
      ? outcome("undecided", [], { open: true, doubt: open })
      : outcome("failed", [], { failure: "undefined" });
  if (use.isShadowing)
    return outcome(
      "failed",
      leavesOf(level.found.groups).flatMap(({ symbol }) => targetsOf(symbol)),
      { failure: "ambiguous" },
    );
  const own = outcomeAt(level, use);
  if (!open && !alternatives.length) return own;
  const others = alternatives.map((other) =>
    outcomeAt(other, applyAt(other, reference, contextIn(scope, { speculative: true }), true)),
  );
  const possible = [own, ...others].filter(({ status }) => status !== "failed");
  const [only] = possible;
  if (!open && possible.length <= 1) return only ?? own;
  const targets = distinctTargets(possible.flatMap((each) => each.targets));
  const isOpen = open !== undefined || possible.some((each) => each.open);
  return outcome(targets.length === 1 && !isOpen ? "resolved" : "undecided", targets, {
    open: isOpen,
    doubt: open ?? doubt,
  });
}

export const outcomeOf: (use: Use) => Outcome = query(computeOutcome);

/** Whether no template argument could change the answer. */
export function isSettled(use: Use): boolean {
  const { status, doubt, targets } = outcomeOf(use);
  if (status !== "resolved") return status === "builtin";
  return !doubt || (!use.applied.call && targets.every(({ kind }) => kind !== "template"));
}

function nameOfType(meaning: Meaning | undefined): string | undefined {
  const isKnown = (meaning?.kind === "value" || meaning?.kind === "type") && !meaning.type.vague;
  return isKnown ? typeName(meaning.type, "qualified") : meaning?.kind === "lambda" ? "function literal" : undefined;
}

function argumentsOf({ reference: { usage }, applied, implied }: Use): readonly Meaning[] {
  if (implied) return implied.operands.slice(1);
  if (usage.kind === "call") return usage.call.arguments.map(({ value }) => value);
  return usage.kind === "assign" && applied.call ? [usage.value] : [];
}

export function resolutionOf(use: Use): Resolution {
  const { reference, scope, form } = use;
  const holder = use.implied ? use.implied.operands[0] : reference.holder;
  const { status, targets, open, failure, doubt } = outcomeOf(use);

  return {
    instance: scope.label(),
    status,
    targets,
    open,
    failure,
    doubt: status === "undecided" ? doubt : undefined,
    form,
    isGenerated: use.implied?.isGenerated ?? false,
    receiverType: () => nameOfType(holder),
    argumentTypes: () => argumentsOf(use).map(nameOfType),
    isProbe: () => isProbe(scope, use.offset),
    details: inThisWorld(() => callDetailsOf(use, argumentsOf(use))),
    search: inThisWorld(() => searchSteps(use)),
  };
}
