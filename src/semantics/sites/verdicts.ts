import type { Candidate, Target } from "../bindings.js";
import type { Applied } from "../expressions/application.js";
import type { Resolved } from "../expressions/resolution.js";
import type { Attempt, Match } from "../overloads/attempts.js";
import type { Choice } from "../overloads/choose.js";
import { attemptsOf } from "../overloads/choose.js";
import { targetsOfAttempt } from "./resolutions.js";
import { type Leaf, sameTarget, targetsOf } from "./targets.js";

type Judgement = Pick<Candidate, "verdict" | "viable" | "reason">;

function whyWorse({ overload, level, templateLevel }: Match, winner: Match | undefined): string {
  if (winner?.overload.symbol.kind === "function" && overload.symbol.kind === "template")
    return "a function that matches wins over a template";
  const isCloser = winner && (winner.templateLevel > templateLevel || winner.level > level);
  return isCloser ? "another matches the arguments more closely" : "another is more specialised";
}

/** For a declaration that overload resolution has not judged. */
function judgeName({ meaning, applied: { call, result } }: Omit<Resolved, "lookup">, hasRivals: boolean): Judgement {
  if (meaning.kind === "failure" && hasRivals)
    return { verdict: "tied", viable: true, reason: "another import has the same name" };
  if (result.kind === "failure") return { verdict: "mismatch", viable: false, reason: result.reason };
  const viable = result.kind === "unknown" && call ? undefined : true;
  return { verdict: "chosen", viable, reason: "it is the nearest declaration of the name" };
}

export function judgeAttempt(attempt: Attempt, { status, left }: Choice): Judgement {
  if (attempt.kind === "failure") return { verdict: "mismatch", viable: false, reason: attempt.reason };
  const viable = attempt.doubt ? undefined : true;
  if (!left.some(({ symbol, overload }) => symbol === attempt.symbol && overload.symbol === attempt.overload.symbol)) {
    const [winner] = left;
    return { verdict: "worse", viable, reason: whyWorse(attempt, winner) };
  }
  if (status === "chosen") return { verdict: "chosen", viable, reason: "it is the best match for the arguments" };
  return status === "ambiguous"
    ? { verdict: "tied", viable, reason: "another matches equally well" }
    : { verdict: "unknown", viable, reason: attempt.doubt?.reason ?? "it could not be ranked" };
}

/** A getter that returns a reference would take the assignment if no setter did. */
function displacedGetters({ getter }: Applied): (Judgement & { readonly target: Target })[] {
  const { result, choice } = getter?.() ?? {};
  const winner = result?.kind === "value" && result.lvalue && choice?.status === "chosen" ? choice.left : [];
  const reason = "a setter goes before a getter that returns a reference";
  return winner.flatMap(targetsOfAttempt).map((target) => ({ target, verdict: "worse", viable: true, reason }));
}

/** The candidates of one level, judged as if the search had stopped there. */
export function judgeLevel(leaves: readonly Leaf[], { meaning, applied }: Omit<Resolved, "lookup">): Candidate[] {
  const { choice, implicit } = applied;
  const declared = leaves.flatMap(({ symbol, route }) => targetsOf(symbol).map((target) => ({ target, route })));
  const routeTo = (target: Target): Candidate["route"] =>
    (declared.find((each) => sameTarget(each.target, target)) ?? declared[0])?.route ?? [];
  const tried = (implicit || !choice ? [] : attemptsOf(choice)).flatMap((attempt) =>
    choice
      ? targetsOfAttempt(attempt).map((target) => ({
          target,
          route: routeTo(target),
          ...judgeAttempt(attempt, choice),
        }))
      : [],
  );

  tried.push(...displacedGetters(applied).map((each) => ({ ...each, route: routeTo(each.target) })));
  const rest: Judgement = tried.length
    ? { verdict: "mismatch", viable: false, reason: "its template arguments do not fit" }
    : judgeName({ meaning, applied }, declared.length > 1);
  // The best comes first, which is all that shows it once the level is marked as hidden.
  const rank = ({ verdict, viable }: Judgement): number => Number(verdict === "worse") + 2 * Number(viable === false);
  const all = [...tried.sort((a, b) => rank(a) - rank(b)), ...declared.map((each) => ({ ...each, ...rest }))];
  return all.filter(({ target }, at) => all.findIndex((other) => sameTarget(other.target, target)) === at);
}
